// The endpoints and topics that postcard-rpc's macros declare.

import { badSchema } from "../../bindings/errors.js";
import type { Schema } from "../../bindings/schema/types.js";
import { annotated } from "./attributes.js";
import type { Item, Module } from "./crate.js";
import { Names } from "./names.js";
import type { Reader } from "./reader.js";
import { Refusal, Syntax } from "./syntax.js";

export interface Declared {
  name: string;
  /** Throws `BadSchema`. */
  path(): string;
  /** An endpoint's request and response, or a topic's message. Throws `BadSchema`. */
  schemas(): Schema[];
}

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
        const rows = macro.endsWith("s") ? tableRows(text) : [singleRow(text, macro === "topic" ? 1 : 2)];
        return rows.flatMap((row): Declared[] => {
          const enabled = conditionOf(row, item);
          const path = (): string => {
            try {
              if (enabled === true) return pathOf(row.path, module, new Names(reader.crate.root), item.syntax);
              throw new Refusal(item.syntax, `this row depends on ${row.cfg}`, "set that with --cfg");
            } catch (error) {
              throw error instanceof Refusal ? badSchema(error.message) : error;
            }
          };
          const schemas = (): Schema[] =>
            row.types.map((type) => read(Syntax.ofType(type, item.syntax.place), module.path));
          return enabled ? [{ name: row.name, path, schemas }] : [];
        });
      }),
  );
}

function conditionOf({ cfg }: Row, { configuration }: Item): Item["enabled"] {
  return annotated(Syntax.ofFile(`${cfg ? `#[${cfg}]` : ""} struct S;`, undefined), configuration, () => true)[0]
    .enabled;
}

/** A literal, or a constant that is one. */
function pathOf(expression: string, module: Module, names: Names, at: Syntax): string {
  const isLiteral = (text = ""): boolean => new RegExp(`^(?:${STRING})$`, "s").test(text);
  const written = Syntax.ofFile(`const P: &str = ${expression};`, undefined).children[0].after("=");
  const meaning = written?.kind.endsWith("Identifier") ? names.resolve(written.segments, module, at) : undefined;
  const value = meaning?.kind === "item" && !meaning.rest.length ? meaning.item.syntax.after("=") : written;
  if (value && isLiteral(value.text)) return value.string;
  throw new Refusal(at, `the path \`${expression}\` cannot be worked out`, "use a literal, or a constant that is one");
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
