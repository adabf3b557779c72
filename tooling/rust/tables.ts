// The endpoints and topics that postcard-rpc's macros declare.

import { verdictOn } from "./attributes.js";
import type { Call, Module } from "./crate.js";
import { isTable } from "./macros/known-macros.js";
import type { Names } from "./names.js";
import type { StandIns } from "./stand-ins.js";
import { stringOf } from "./strings.js";
import { Refusal, Syntax } from "./syntax.js";

/** As it is written. */
interface Row {
  name: string;
  path: string;
  types: string[];
  cfg?: string;
}

const STRING = String.raw`r##"[^]*?"##|r#"[^]*?"#|r"[^"]*"|"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g");
const ROW = new RegExp(
  String.raw`\|\s*(\w+)\s*\|([^|"]+)\|(?:([^|"]+)\|)?\s*(${STRING})\s*\|(?:\s*(cfg\s*\([^|]*\)))?`,
  "g",
);

/** A row, with the call that it is in. */
export interface Entry extends Row {
  call: Call;
}

/** Those that are not switched off. */
export function rowsIn(module: Module): Entry[] {
  return module.calls
    .filter(({ enabled, name, isExpanded }) => enabled && isTable(name) && !isExpanded)
    .flatMap((call) => {
      const text = (/!\s*[({[](.*)[)}\]]\s*;?$/s.exec(call.syntax.text)?.[1] ?? "").replace(COMMENT, "$1");
      const rows = call.name.endsWith("s") ? tableRows(text) : [singleRow(text, call.name === "topic" ? 1 : 2)];
      return rows.map((row) => ({ ...row, call }));
    })
    .filter(({ cfg, call }) => !cfg || verdictOn(cfg, call.syntax, call.configuration));
}

export function pathOfRow(
  { path, cfg, call: { syntax, module, configuration } }: Entry,
  names: Names,
  standIns: StandIns,
): string {
  if (cfg && verdictOn(cfg, syntax, configuration) !== true)
    throw new Refusal(syntax, `this row depends on ${cfg}`, "set that with --cfg");
  const [assumed] = standIns.named([path.split("::")]);
  if (typeof assumed?.value === "string") {
    standIns.used.add(assumed.key);
    return assumed.value;
  }
  const text = stringOf(Syntax.ofExpansion(`const P: &str = ${path};`, syntax).children[0].after("="), module, names);
  if (text === undefined)
    throw new Refusal(
      syntax,
      `the path \`${path}\` cannot be worked out`,
      /^[\w:]+$/.test(path) ? `give it with --assume ${path}=TEXT` : "use a literal, or a constant that is one",
    );
  return text;
}

function tableRows(text: string): Row[] {
  // The two lines of the heading end at the last run of dashes.
  const rows = text.replace(/^[^"]*-\s*\|/, "").matchAll(ROW);
  return [...rows].map(([, name, first, second, path, cfg]) => ({
    name,
    path,
    types: second ? [first, second] : [first],
    cfg,
  }));
}

/** The path is the name, unless one is given. */
function singleRow(text: string, typeCount: number): Row {
  const cells = [""];
  let depth = 0;
  for (const [token] of text.matchAll(new RegExp(`${STRING}|[^]`, "g"))) {
    depth += Number("<([".includes(token)) - Number(">)]".includes(token));
    if (token === "," && !depth) cells.push("");
    else cells[cells.length - 1] += token;
  }
  const [name, ...rest] = cells.map((cell) => cell.trim());
  return { name, path: rest[typeCount] || `"${name}"`, types: rest.slice(0, typeCount) };
}
