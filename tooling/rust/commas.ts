/** Splits text at the commas that are outside any brackets. It comes as characters, or as longer tokens. */
export function splitAtCommas(tokens: Iterable<string>): string[] {
  const parts = [""];
  let depth = 0;
  for (const token of tokens) {
    depth += Number("<([".includes(token)) - Number(">)]".includes(token));
    if (token === "," && !depth) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}
