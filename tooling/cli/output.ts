// Where a command's messages go: standard output, a port or a socket, as bytes or as text.

import { once } from "node:events";
import { finished } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { toBase64 } from "../json/base64.js";
import { type Output, utf8 } from "../json/output.js";
import { byteStream, hasLink } from "./byte-stream.js";
import { type InputFlags, isText } from "./bytes-input.js";
import { print, UsageError } from "./terminal.js";
import { isPort, makeRaw } from "./tty.js";

export interface Sink {
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

const DIGITS = /* @__PURE__ */ utf8("0123456789abcdef");
const [SPACE, NEWLINE] = /* @__PURE__ */ utf8(" \n");
/** A multiple of three, so that pieces of base64 join. */
const PIECE_BYTES = 3 << 14;
/** A socket that is dropped with data unread may lose what it sent, so the other side gets this long to close it. */
const LINGER_MS = 500;

/** Adds a message to `out`, and yields after each piece, so that a long one can be written as it is made. */
export function* appendMessage(message: Uint8Array, out: Output, flags: InputFlags): Generator<void> {
  for (let start = 0; start < message.length; start += PIECE_BYTES) {
    const piece = message.subarray(start, start + PIECE_BYTES);
    if (flags.base64) out.text(toBase64(piece));
    else if (!isText(flags)) out.append(piece);
    else {
      for (let index = 0; index < piece.length; index++) {
        if (start + index) out.put(SPACE);
        out.put(DIGITS[piece[index] >> 4]);
        out.put(DIGITS[piece[index] & 15]);
      }
    }
    yield;
  }
  if (isText(flags)) out.put(NEWLINE);
}

/** Makes standard output fit for the messages. */
export function prepareOutput(flags: InputFlags): void {
  if (isPort(1)) makeRaw(1, "standard output");
  else if (!isText(flags) && process.stdout.isTTY) {
    throw new UsageError("the output is binary; redirect it, add --hex, or send it to a port with --serial");
  }
}

export async function openSink(flags: InputFlags): Promise<Sink> {
  if (!hasLink(flags)) {
    prepareOutput(flags);
    return { write: print, close: async () => undefined };
  }
  const stream = await byteStream(flags);
  const lost = (error: Error): never => {
    throw new Error(`lost ${flags.serial ?? flags.tcp}: ${error.message}`);
  };
  let failure: Error | undefined;
  stream.on("error", (error) => {
    failure = error;
  });
  // The device's replies are discarded, but a socket only notices that it is closed by reading.
  if (flags.tcp) stream.resume();
  return {
    write: (bytes) =>
      new Promise<void>((resolve, reject) =>
        stream.write(bytes, (error) => (error ? reject(failure ?? error) : resolve())),
      ).catch(lost),
    async close() {
      const closed = once(stream, "close").catch(() => undefined);
      await finished(stream.end(), { readable: false }).catch(lost);
      if (!stream.closed)
        await (flags.tcp ? Promise.race([closed, setTimeout(LINGER_MS, undefined, { ref: false })]) : closed);
      stream.destroy();
      if (failure) lost(failure);
    },
  };
}
