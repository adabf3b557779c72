// Bytes as a string literal, as Python and Rust print them: b'\x01A\n'.

import { quote } from "../../../bindings/wording.js";
import { InputError } from "../input-error.js";

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, "\\": 92 };

/** `undefined` if the text is no such literal. One without a `b` counts only if it has a `\x`. */
export function literalBytes(text: string, line: number): number[] | undefined {
  const [start, mark] = /^(?:byte(?:s|array)\(|\*)?(?:b|(?=['"].*\\x))(['"])/.exec(text) ?? [];
  if (!start) return undefined;
  // Python and C have octal escapes. In Rust's b"\01", a digit follows a zero byte.
  const octal = mark === "'" ? "[0-7]{1,3}" : "0(?![0-7])";
  const bytes: number[] = [];
  for (const { 0: token, index } of text
    .slice(start.length)
    .matchAll(new RegExp(`\\\\(?:x[\\da-fA-F]{2}|${octal}|.)|.`, "gsu"))) {
    if (token === mark) {
      const rest = text.slice(start.length + index + 1).replace(/^[\s),;]*((#|\/\/).*)?/, "");
      const more = rest ? literalBytes(rest, line) : [];
      if (!more) throw new InputError(line, `expected nothing after the closing quote, found ${quote(rest)}`);
      return bytes.concat(more);
    }
    const [, letter] = token;
    const byte =
      token[0] !== "\\"
        ? token.codePointAt(0)
        : /\d/.test(letter)
          ? Number.parseInt(token.slice(1), 8)
          : token.length === 4
            ? Number.parseInt(token.slice(2), 16)
            : ESCAPES[letter];
    const isPlain =
      token[0] !== "\\"
        ? (byte ?? 0) < 0x80
        : mark === "'" ||
          !/^\\\d$/.test(token) ||
          (!/[0-7]/.test(text[start.length + index + 2] ?? "") && letter === "0");
    if (byte === undefined || !(byte < 256) || !isPlain)
      throw new InputError(line, `${quote(token)} is not a byte here; write it as \\x and two hex digits`);
    bytes.push(byte);
  }
  throw new InputError(line, "the quote is not closed");
}
