// Text files as editors and shells save them: UTF-8 or UTF-16, with or without a byte-order mark.

import { InputError } from "./input-error.js";

export class TextReader {
  #decoder: TextDecoder | undefined;
  /** The same, but it puts U+FFFD for bad bytes, and so can say what came before them. */
  #lenient: TextDecoder | undefined;
  #head = new Uint8Array(0);
  #line = 1;

  /** Without a chunk, the input is over. Yields the text before any bad bytes, and then throws. */
  *read(chunk?: Uint8Array): Generator<string> {
    if (!this.#decoder || !this.#lenient) {
      const start = Uint8Array.of(...this.#head, ...(chunk?.subarray(0, 2) ?? []));
      if (chunk && start.length < 2) {
        this.#head = start;
        return;
      }
      this.#decoder = new TextDecoder(encodingOf(start), { fatal: true });
      this.#lenient = new TextDecoder(encodingOf(start));
      yield* this.read(this.#head);
      yield* this.read(chunk);
      return;
    }
    const text = this.#lenient.decode(chunk, { stream: !!chunk });
    try {
      this.#decoder.decode(chunk, { stream: !!chunk });
    } catch {
      const good = text.slice(0, text.indexOf("\ufffd"));
      yield good;
      throw new InputError(
        this.#line + linesIn(good),
        `the text is not valid ${this.#decoder.encoding.toUpperCase()}; save it as UTF-8`,
      );
    }
    this.#line += linesIn(text);
    yield text;
  }
}

export function textOf(bytes: Uint8Array): string {
  const reader = new TextReader();
  return [...reader.read(bytes), ...reader.read()].join("");
}

export function linesIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export function withoutColours(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a logger's colours start with an escape
  return text.replace(/\u001b\[[\d;]*m/g, "");
}

/** Without a mark, the first character of any of our formats is ASCII, so a zero beside it means UTF-16. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : "utf-8";
}
