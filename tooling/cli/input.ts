// What a command reads: a file, standard input, a port, a socket, or a little data typed in place of a file.

import { closeSync, createReadStream, existsSync, statSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import { byteStream, hasLink, type StreamFlags } from "./byte-stream.js";
import { fileError } from "./files.js";
import { hideBar, progress, remark, UsageError } from "./terminal.js";
import { isPort, makeRaw, openWithoutWaiting } from "./tty.js";

/** A reader that is fed chunks, and then nothing to say that they are over. */
interface ChunkReader<In, Out> {
  read(chunk?: In): Iterable<Out>;
}

export async function* readWith<In, Out>(chunks: AsyncIterable<In>, reader: ChunkReader<In, Out>): AsyncGenerator<Out> {
  for await (const chunk of chunks) yield* reader.read(chunk);
  yield* reader.read();
}

/** `isData` says whether an INPUT that names no file is the data itself. */
export async function* chunksOf(
  input: string | undefined,
  link: StreamFlags,
  isData?: (input: string) => boolean,
): AsyncGenerator<Uint8Array> {
  if (hasLink(link)) {
    if (input !== undefined)
      throw new UsageError(`give either ${input} or ${link.serial ? "--serial" : "--tcp"}, not both`);
    yield* fromLink(link);
    return;
  }
  const path = input === "-" ? undefined : input;
  if (path !== undefined && !existsSync(path) && isData?.(path)) {
    yield Buffer.from(path);
    return;
  }
  try {
    const report = progress(path === undefined ? undefined : statSync(path).size);
    let done = 0;
    for await (const chunk of path === undefined ? standardInput() : open(path)) {
      yield chunk;
      done += chunk.length;
      report(done);
    }
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // That is how a terminal device says that its other end has gone.
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EIO" || isFile(input)) throw fileError("read", path ?? "standard input", error);
  } finally {
    hideBar();
  }
}

/** Whether INPUT is all there, so that nothing is gained by showing a part of it early. */
export function isFile(input: string | undefined): boolean {
  return !!statSync(input === undefined || input === "-" ? "/dev/stdin" : input, { throwIfNoEntry: false })?.isFile();
}

export function isDevice(input: string | undefined): boolean {
  return input !== undefined && !!statSync(input, { throwIfNoEntry: false })?.isCharacterDevice();
}

async function* fromLink(link: StreamFlags): AsyncGenerator<Uint8Array> {
  const stream = await byteStream(link);
  try {
    yield* stream.iterator({ destroyOnReturn: false });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ERR_STREAM_PREMATURE_CLOSE") throw new Error(`lost ${link.serial ?? link.tcp}: ${message}`);
  } finally {
    // A serial port lets go of its device when it is ended.
    if (link.serial) stream.end();
    else stream.destroy();
  }
}

function standardInput(): AsyncIterable<Uint8Array> {
  if (isPort(0)) makeRaw(0, "standard input", process.platform === "linux" ? "/dev/stdin" : undefined);
  else if (process.stdin.isTTY) remark("reading from the terminal; end with Ctrl-D");
  return process.stdin;
}

function open(path: string): AsyncIterable<Uint8Array> {
  if (!isDevice(path)) return createReadStream(path);
  const fd = openWithoutWaiting(path);
  if (isPort(fd)) makeRaw(fd, path, path);
  if (isatty(fd)) return new ReadStream(fd);
  closeSync(fd);
  return createReadStream(path);
}
