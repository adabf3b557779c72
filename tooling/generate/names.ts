// Names and comments in generated code. They come from someone else's source, and must stay text.

import { printable } from "../../bindings/wording.js";

const KEYWORDS = `abstract any arguments as async await bigint boolean break case catch class const continue debugger declare
  default delete do else enum eval export extends false finally for function if implements import in infer instanceof
  interface is keyof let namespace never new null number object of package private protected public readonly return static
  string super switch symbol this throw true try type typeof undefined unique unknown var void while with yield`;

/** Hands out identifiers, each once. */
export class Identifiers {
  readonly #taken: Set<string>;
  /** The next one to try for each stem. */
  readonly #suffixes = new Map<string, number>();

  /** A keyword is a fine name for a member of a class. */
  constructor(reserved: string, areMembers = false) {
    this.#taken = new Set(`${areMembers ? "" : KEYWORDS} ${reserved}`.split(/\s+/));
  }

  /** `Packet<u8, 4>` becomes `Packet_u8_4`. */
  claim(wish: string): string {
    const stem = wish
      .replace(/\W+$/, "")
      .replace(/\W+/g, "_")
      .replace(/^(?=\d|$)/, "_");
    let name = stem;
    let suffix = this.#suffixes.get(stem) ?? 2;
    while (this.#taken.has(name)) name = `${stem}_${suffix++}`;
    this.#suffixes.set(stem, suffix);
    this.#taken.add(name);
    return name;
  }
}

export function isIdentifier(name: string): boolean {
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
