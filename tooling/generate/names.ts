// Names and comments in generated code. They come from someone else's source, and must stay text.

import { printable } from "../../bindings/wording.js";

/** Those of JavaScript and TypeScript. */
export const SCRIPT_KEYWORDS = `abstract any arguments as async await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export extends false finally for function if implements import in infer
  instanceof interface is keyof let namespace never new null number object of package private protected public readonly
  return static string super switch symbol this throw true try type typeof undefined unique unknown var void while with yield`;

/** Hands out identifiers, each once. */
export class Identifiers {
  readonly #taken: Set<string>;
  /** The next one to try for each stem. */
  readonly #suffixes = new Map<string, number>();

  constructor(reserved: string) {
    this.#taken = new Set(reserved.split(/\s+/));
  }

  /** `endings` are those of the names that go with it, such as `_encode`. They are taken too. */
  claim(wish: string, endings: string[] = []): string {
    const stem = stemOf(wish);
    const family = ["", ...endings];
    let name = stem;
    let suffix = this.#suffixes.get(stem) ?? 2;
    while (family.some((ending) => this.#taken.has(name + ending))) name = `${stem}_${suffix++}`;
    this.#suffixes.set(stem, suffix);
    for (const ending of family) this.#taken.add(name + ending);
    return name;
  }
}

/** `Packet<u8, 4>` becomes `Packet_u8_4`. */
export function stemOf(wish: string): string {
  return wish
    .replace(/\W+$/, "")
    .replace(/\W+/g, "_")
    .replace(/^(?=\d|$)/, "_");
}

/** The names of some members, where `default` becomes `default_`. That never takes the name of another. */
export function withoutKeywords(members: { name: string }[], isKeyword: (name: string) => boolean): string[] {
  const stems = members.map(({ name }) => stemOf(name));
  const taken = new Set(stems);
  return stems.map((stem) => {
    if (!isKeyword(stem)) return stem;
    let name = `${stem}_`;
    while (taken.has(name)) name += "_";
    return name;
  });
}

function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

/** In an object literal, only a computed `__proto__` is a property. */
export function key(name: string, inType = false): string {
  if (name === "__proto__" && !inType) return '["__proto__"]';
  return isIdentifier(name) ? name : stringLiteral(name);
}

export function stringLiteral(text: string): string {
  return printable(JSON.stringify(text));
}

/** A line of a comment. An `@` is escaped, since tools take some words after one as orders. */
export function commentText(line: string): string {
  return printable(line.replaceAll("\t", "  "))
    .replaceAll("*/", "*\\/")
    .replace(/@|#(?=__)/g, "\\$&");
}

export function docComment(text: string | undefined): string[] {
  if (!text) return [];
  const lines = text.split("\n").map(commentText);
  return lines.length === 1 ? [`/** ${lines[0]} */`] : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** An entry that is empty, false or undefined is left out. */
export type Lines = (string | false | undefined)[];

export function block(head: string, lines: Lines, tail = ""): string[] {
  return [`${head} {`, ...indent(lines), `}${tail}`];
}

export function indent(lines: Lines): string[] {
  return lines.filter(Boolean).map((line) => `  ${line}`);
}
