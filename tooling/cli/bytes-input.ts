// The bytes of a command's input, which may be written as text.

import { concatBytes } from "../input/concat.js";
import { HexReader, looksLikeHex, type Piece, Skipped, type TextOptions } from "../input/hex.js";
import type { InputError } from "../input/input-error.js";
import { TextReader } from "../input/text.js";
import type { StreamFlags } from "./byte-stream.js";
import { chunksOf, isFile, readWith } from "./input.js";
import { remark } from "./terminal.js";

export interface InputFlags extends TextOptions, StreamFlags {
  hex?: boolean;
}

const SKIPPED_SHOWN = 3;
const SNIFFED_BYTES = 256;
/** After this long with no input, a line that has not ended is read as far as it goes. */
const QUIET_MS = 200;
/** After this much longer, the user is told if some numbers are waiting for their radix. */
const RADIX_HINT_MS = 1000;

export function isText({ hex, lines, radix, base64 }: InputFlags): boolean {
  return !!(hex || lines || radix || base64);
}

/** Whether an INPUT that names no file is the text itself. */
export function isTypedText(typed: string, flags: InputFlags): boolean {
  return (
    (flags.base64 ? /^[\w+/=\s-]+$/ : /^[\da-fx\s,:;[\]{}\\-]+$|[\s'<[]\S*[\d'>\]]/i).test(typed) &&
    !/\.[a-z]\w*$/i.test(typed)
  );
}

export async function* bytesOf(input: string | undefined, flags: InputFlags): AsyncGenerator<Uint8Array> {
  if (isText(flags)) {
    for await (const pieces of piecesOf(input, { ...flags, lines: false }))
      yield concatBytes(pieces.map((piece) => (piece as Piece).bytes));
    return;
  }
  let isFirst = true;
  for await (const chunk of chunksOf(input, flags)) {
    if (isFirst && isHexText(chunk)) remark("hint: the input looks like hex text; if it is, add --hex");
    isFirst = false;
    yield chunk;
  }
}

/** With `--lines`, each piece is a message, or the mistake in its line. */
export async function* piecesOf(input: string | undefined, flags: InputFlags): AsyncGenerator<(Piece | InputError)[]> {
  const reader = new HexReader(flags);
  let [skipped, hasAsked] = [0, false];

  /** If reading throws, the pieces before the mistake are still yielded. */
  function* batches(read: Iterable<Piece | InputError | Skipped>): Generator<(Piece | InputError)[]> {
    const batch: (Piece | InputError)[] = [];
    try {
      for (const piece of read) {
        if (!(piece instanceof Skipped)) batch.push(piece);
        else if (++skipped <= SKIPPED_SHOWN)
          remark(`line ${piece.line} is passed over, since it has only words or a number`);
        if (batch.length > 1000) yield batch.splice(0);
      }
    } finally {
      if (batch.length) yield batch;
    }
  }

  const texts = readWith(
    chunksOf(input, flags, (typed) => isTypedText(typed, flags)),
    new TextReader(),
  );
  const isLive = !isFile(input);
  try {
    for (let next = texts.next(); ; next = texts.next()) {
      if (isLive && (await isLate(next, QUIET_MS))) {
        yield* batches(reader.readUnfinished());
        if (reader.waitingLine && !hasAsked && (await isLate(next, RADIX_HINT_MS))) {
          hasAsked = true;
          remark(
            `line ${reader.waitingLine}: these numbers could be hex or decimal, so they wait for more; add --radix 16 or --radix 10`,
          );
        }
      }
      const { value } = await next;
      yield* batches(reader.read(value));
      if (value === undefined) return;
    }
  } finally {
    if (skipped > SKIPPED_SHOWN) remark(`${skipped} lines in all were passed over`);
    // Not awaited, since the reader may be waiting for input that never comes.
    void texts.return(undefined);
  }
}

function isLate(promise: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    // `setImmediate` lets input that came while this process was busy settle the promise first.
    const timer = setTimeout(() => setImmediate(resolve, true), milliseconds);
    const settle = (): void => {
      clearTimeout(timer);
      resolve(false);
    };
    promise.then(settle, settle);
  });
}

function isHexText(chunk: Uint8Array): boolean {
  try {
    return looksLikeHex([...new TextReader().read(chunk.subarray(0, SNIFFED_BYTES))].join(""));
  } catch {
    return false;
  }
}
