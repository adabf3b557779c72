// The link to a device that `--serial` or `--tcp` names.

import { once } from "node:events";
import { connect as connectTcp } from "node:net";
import { Duplex } from "node:stream";
import { type Client, client } from "../../protocols/rpc/client.js";
import { overBytes } from "../../protocols/rpc/transports/bytes.js";
import { serialPort } from "./serial-port.js";
import { UsageError } from "./terminal.js";

export interface LinkFlags {
  serial?: string;
  baud: number;
  tcp?: string;
  timeout: number;
}

export async function connect(flags: LinkFlags): Promise<Client> {
  const { serial, baud, tcp, timeout } = flags;
  if (!serial === !tcp) throw new UsageError("give either --serial PATH or --tcp HOST:PORT");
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
  // A zero ends whatever half of a frame the device has from before.
  stream.write(Uint8Array.of(0));
  return client(overBytes(Duplex.toWeb(stream)), { timeout });
}

function socketTo(address: string): Duplex {
  const [, host, port] = /^\[?(.+?)\]?:(\d{1,5})$/.exec(address) ?? [];
  if (!host || Number(port) > 65_535) throw new UsageError(`--tcp takes HOST:PORT, and not ${address}`);
  return connectTcp({ host, port: Number(port), noDelay: true });
}
