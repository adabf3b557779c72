// As much of a command's input as `detect` has time for.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { MAX_LINES, WINDOW_BYTES, WINDOWS, type Window, windowStarts, windowsOf } from "../detect/windows.js";
import { concatBytes } from "../input/concat.js";
import { InputError } from "../input/input-error.js";
import { bytesOf, type InputFlags, isText, piecesOf } from "./bytes-input.js";
import { isDevice, isFile } from "./input.js";

export interface Sample {
  windows: Window[];
  /** With `--lines`, the bytes of each. */
  lines?: Uint8Array[] | undefined;
  /** Whether the input has more. */
  isOpen: boolean;
}

/** Counted from the start of the process. */
const READ_UNTIL_MS = 2000;

/** A large file is sampled at several places. A pipe, a port or text is read from its start. */
export async function sampleOf(input: string | undefined, flags: InputFlags): Promise<Sample> {
  const starts = input && input !== "-" && isFile(input) && !isText(flags) ? windowStarts(statSync(input).size) : [];
  if (starts.length > 1) return { windows: windowsIn(input as string, starts), isOpen: false };

  const chunks = flags.lines ? linesOf(input, flags) : bytesOf(input, flags);
  const parts: Uint8Array[] = [];
  const timer = (): Promise<undefined> =>
    setTimeout(Math.max(READ_UNTIL_MS - performance.now(), 500), undefined, { ref: false });
  // A program in a pipe may be slow to start, but a port may be silent for good.
  let late = isDevice(input) ? timer() : undefined;
  let isOpen = true;
  for (let size = 0; size < 4 * WINDOWS * WINDOW_BYTES && !(flags.lines && parts.length === MAX_LINES); ) {
    const next = await (late ? Promise.race([chunks.next(), late]) : chunks.next());
    isOpen = !next?.done;
    if (!next || next.done) break;
    late ??= timer();
    parts.push(next.value);
    size += next.value.length;
  }
  return { windows: windowsOf(concatBytes(parts), !isOpen), lines: flags.lines ? parts : undefined, isOpen };
}

function windowsIn(path: string, starts: number[]): Window[] {
  const file = openSync(path, "r");
  const windows = starts.map((start, index) => {
    const bytes = new Uint8Array(WINDOW_BYTES);
    readSync(file, bytes, 0, bytes.length, start);
    return { bytes, isStart: !index, isEnd: index === starts.length - 1 };
  });
  closeSync(file);
  return windows;
}

/** A line with a mistake in it is one more damaged frame. */
async function* linesOf(input: string | undefined, flags: InputFlags): AsyncGenerator<Uint8Array> {
  for await (const pieces of piecesOf(input, flags))
    yield* pieces.map((piece) => (piece instanceof InputError ? new Uint8Array(0) : piece.bytes));
}
