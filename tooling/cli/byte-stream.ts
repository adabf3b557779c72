// The byte stream that `--serial` or `--tcp` names.

import { once } from "node:events";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { serialPort } from "./serial-port.js";
import { UsageError } from "./terminal.js";

export interface StreamFlags {
  serial?: string;
  baud?: number;
  tcp?: string;
  timeout?: number;
}

export const DEFAULT_BAUD = 115_200;
export const DEFAULT_TIMEOUT_MS = 5000;

export async function byteStream({
  serial,
  baud = DEFAULT_BAUD,
  tcp,
  timeout = DEFAULT_TIMEOUT_MS,
}: StreamFlags): Promise<Duplex> {
  const stream = serial ? await serialPort(serial, baud) : socketTo(tcp as string);
  try {
    await once(stream, serial ? "open" : "connect", { signal: AbortSignal.timeout(timeout) });
  } catch (error) {
    stream.destroy();
    const { name, message, code } = error as NodeJS.ErrnoException;
    throw new Error(
      `cannot open ${serial ?? tcp}: ${name === "AbortError" ? `no answer in ${timeout} ms` : message || code}`,
    );
  }
  return stream;
}

/** Whether the flags name a link. */
export function hasLink({ serial, baud, tcp }: StreamFlags): boolean {
  if (baud && !serial) throw new UsageError("--baud needs --serial, the port's path");
  return !!(serial || tcp);
}

function socketTo(address: string): Duplex {
  const [, host, port] = /^\[?(.+?)\]?:(\d{1,5})$/.exec(address) ?? [];
  if (!host || Number(port) > 65_535) throw new UsageError(`--tcp takes HOST:PORT, not ${address}`);
  return connect({ host, port: Number(port), noDelay: true });
}
