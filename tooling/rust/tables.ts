// The endpoints and topics that postcard-rpc's macros declare.

import type { Schema } from "../../bindings/schema/types.js";
import { annotated } from "./attributes.js";
import type { Item } from "./crate.js";
import type { Reader } from "./reader.js";
import { Refusal, Syntax } from "./syntax.js";

export interface Declared {
  name: string;
  path: string;
  /** An endpoint's request and response, or a topic's message. Throws `BadSchema`. */
  schemas(): Schema[];
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g");
const ROW = new RegExp(
  String.raw`\|\s*(\w+)\s*\|([^|"]+)\|(?:([^|"]+)\|)?\s*(${STRING})\s*\|(?:\s*(cfg\s*\([^|]*\)))?`,
  "g",
);

/** `read` is given each type, with the module that it is written in. */
export function declaredIn(reader: Reader, read: (type: Syntax, modulePath: string[]) => Schema): Declared[] {
  return reader.crate.modules.flatMap((module) =>
    module.others
      .filter(({ enabled }) => enabled)
      .flatMap((item) => {
        const [, macro, body] =
          /^[\w:]*?\b(endpoints?|topics?)\s*!\s*[({[](.*)[)}\]]\s*;?$/s.exec(item.syntax.text) ?? [];
        if (!macro) return [];
        const text = body.replace(COMMENT, "$1");
        const rows = macro.endsWith("s") ? tableRows(text, item) : [singleRow(text, macro === "topic" ? 1 : 2)];
        return rows.map(
          ([name, path, ...types]): Declared => ({
            name,
            path: Syntax.ofFile(`const P: &str = ${path};`, undefined).children[0].after("=")?.string ?? "",
            schemas: () => types.map((type) => read(Syntax.ofType(type, item.syntax.place), module.path)),
          }),
        );
      }),
  );
}

/** Each row is a name, a path's literal, and the types. */
function tableRows(text: string, { configuration, syntax }: Item): string[][] {
  // The two lines of the heading end at the last run of dashes.
  const rows = text.replace(/^[^"]*-\s*\|/, "");
  return [...rows.matchAll(ROW)].flatMap(([, name, first, second, path, cfg]) => {
    const { enabled } = annotated(
      Syntax.ofFile(`${cfg ? `#[${cfg}]` : ""} struct S;`, undefined),
      configuration,
      () => true,
    )[0];
    if (enabled instanceof Refusal)
      throw new Refusal(syntax, `the row of \`${name}\` depends on ${cfg}`, "set that with --cfg");
    return enabled ? [[name, path, first, ...(second ? [second] : [])]] : [];
  });
}

/** The path is the name, unless one is given. */
function singleRow(text: string, typeCount: number): string[] {
  const cells = [""];
  let depth = 0;
  for (const [token] of text.matchAll(new RegExp(`${STRING}|[^]`, "g"))) {
    depth += Number("<([".includes(token)) - Number(">)]".includes(token));
    if (token === "," && !depth) cells.push("");
    else cells[cells.length - 1] += token;
  }
  const [name, ...rest] = cells.map((cell) => cell.trim());
  return [name, rest[typeCount] || `"${name}"`, ...rest.slice(0, typeCount)];
}
