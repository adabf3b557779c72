// Comments, literals and guards that C and C++ read alike, and without a warning.

import { block, docComment } from "../names.js";

/** Compilers warn of a comment that opens inside another, and of a trigraph. */
export function comment(text: string | undefined): string[] {
  return docComment(text?.replace(/\/(?=\*)/g, "/\\").replace(/\?(?=\?[=/'()!<>-])/g, "?\\"));
}

/** As UTF-8. An octal escape has three digits at most, so it cannot run into what follows. */
export function stringLiteral(text: string): string {
  const spell = (byte: number): string => {
    const character = String.fromCharCode(byte);
    if (/["\\?]/.test(character)) return `\\${character}`;
    return /[ -~]/.test(character) ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  };
  return `"${Array.from(new TextEncoder().encode(text), spell).join("")}"`;
}

/** `undefined` if no integer of 64 bits holds it. */
export function integerLiteral(value: bigint): string | undefined {
  const half = 2n ** 63n;
  if (value < -half || value >= 2n * half) return undefined;
  if (value === -half) return "INT64_MIN";
  return value < 0n ? `(${value})` : `${value}${value >= half ? "u" : ""}`;
}

/** An enum, if every int can hold them. */
export function integerConstants(constants: { name: string; value: bigint }[]): string[] {
  if (constants.every(({ value }) => value === BigInt.asIntN(16, value))) {
    const lines = constants.map(({ name, value }, i) => `${name} = ${value}${i + 1 < constants.length ? "," : ""}`);
    return block("enum", lines, ";");
  }
  return macros(
    constants.flatMap(({ name, value }) => {
      const literal = integerLiteral(value);
      return literal ? { name, literal } : [];
    }),
  );
}

/** A compiler only warns when a macro is defined again, and then uses the new value everywhere. */
export function macros(constants: { name: string; literal: string; doc?: string }[]): string[] {
  if (!constants.length) return [];
  return [
    `#if ${constants.map(({ name }) => `defined(${name})`).join(" || \\\n  ")}`,
    '#error "Another header has a constant with one of these names. Include the two in different source files."',
    "#endif",
    ...constants.flatMap(({ name, literal, doc }) => [...comment(doc), `#define ${name} ${literal}`]),
  ];
}

export function guarded(name: string, code: string): string {
  return `#ifndef POSTCARD_HAS_${name}\n#define POSTCARD_HAS_${name}\n${code}\n#endif`;
}

/** FNV-1a, in eight digits. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
