// The endpoints and topics that postcard-rpc's macros declare.

import { verdictOn } from "./attributes.js";
import { splitAtCommas } from "./commas.js";
import type { Call, Module } from "./crate.js";
import { isTable } from "./macros/known-macros.js";
import type { Names } from "./names.js";
import { Refusal } from "./refusal.js";
import type { StandIns } from "./stand-ins.js";
import { stringOf } from "./strings.js";
import { Syntax } from "./syntax.js";

interface WrittenRow {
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
export interface Row extends WrittenRow {
  call: Call;
}

/** The rows that are not switched off. */
export function rowsIn(module: Module): Row[] {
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
  { path, cfg, call: { syntax, module, configuration } }: Row,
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

function tableRows(text: string): WrittenRow[] {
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
function singleRow(text: string, typeCount: number): WrittenRow {
  const tokens = text.match(new RegExp(`${STRING}|[^]`, "g")) ?? [];
  const [name, ...rest] = splitAtCommas(tokens).map((cell) => cell.trim());
  return { name, path: rest[typeCount] || `"${name}"`, types: rest.slice(0, typeCount) };
}
