// What a command's INPUT names: a file, standard input, or a little data typed in its place.

import { createReadStream, existsSync, statSync } from "node:fs";
import { HexReader, looksLikeHex } from "../input/hex.js";
import { InputError } from "../input/input-error.js";
import { TextReader } from "../input/text.js";
import { fileError } from "./files.js";
import { hideBar, progress, remark } from "./terminal.js";

/** A reader that is fed chunks, and then nothing to say that they are over. */
interface Stage<In, Out> {
  read(chunk?: In): Iterable<Out>;
}

const SNIFFED_BYTES = 256;

export async function* through<In, Out>(chunks: AsyncIterable<In>, stage: Stage<In, Out>): AsyncGenerator<Out> {
  for await (const chunk of chunks) yield* stage.read(chunk);
  yield* stage.read();
}

/** `isData` says whether an INPUT that names no file is the data itself. */
export async function* chunksOf(
  input: string | undefined,
  isData?: (input: string) => boolean,
): AsyncGenerator<Uint8Array> {
  const path = input === "-" ? undefined : input;
  if (path !== undefined && !existsSync(path) && isData?.(path)) {
    yield Buffer.from(path);
    return;
  }
  try {
    if (path === undefined && process.stdin.isTTY) remark("reading from the terminal; end with Ctrl-D");
    const report = progress(path === undefined ? undefined : statSync(path).size);
    let done = 0;
    for await (const chunk of path === undefined ? process.stdin : createReadStream(path)) {
      yield chunk;
      done += chunk.length;
      report(done);
    }
  } catch (error) {
    throw fileError("read", path ?? "standard input", error);
  } finally {
    hideBar();
  }
}

export async function* bytesOf(input: string | undefined, isHex: boolean): AsyncGenerator<Uint8Array> {
  if (isHex) {
    const text = through(
      chunksOf(input, (typed) => /^[\da-fx\s,:;[\]{}\\-]+$/i.test(typed)),
      new TextReader(),
    );
    yield* through(refusingDumps(text), new HexReader());
    return;
  }
  let isFirst = true;
  for await (const chunk of chunksOf(input)) {
    if (isFirst && isHexText(chunk)) remark("hint: the input looks like hex text; if it is, add --hex");
    isFirst = false;
    yield chunk;
  }
}

/** The addresses of an `xxd` or `hexdump` listing would be read as bytes. */
async function* refusingDumps(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let start = "";
  for await (const text of texts) {
    start = (start + text).slice(0, 20);
    if (/^(0{7} \w{2,4} |0{8}(: | {2})\w)/.test(start))
      throw new InputError(1, "this is a listing with addresses; for plain hex, use xxd -p");
    yield text;
  }
}

function isHexText(chunk: Uint8Array): boolean {
  try {
    return looksLikeHex([...new TextReader().read(chunk.subarray(0, SNIFFED_BYTES))].join(""));
  } catch {
    return false;
  }
}
