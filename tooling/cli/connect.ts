// The link to a device that `--serial`, `--tcp` or `--usb` names.

import { once } from "node:events";
import { connect as connectTcp } from "node:net";
import { Duplex } from "node:stream";
import { type Client, client } from "../../protocols/rpc/client.js";
import type { Transport } from "../../protocols/rpc/link.js";
import { overBytes } from "../../protocols/rpc/transports/bytes.js";
import { overUsb } from "../../protocols/rpc/transports/usb.js";
import { serialPort } from "./serial-port.js";
import { UsageError } from "./terminal.js";
import { usbDevice } from "./usb-device.js";

export interface LinkFlags {
  serial?: string;
  baud: number;
  tcp?: string;
  usb?: string;
  timeout: number;
}

export function linksIn({ serial, tcp, usb }: LinkFlags): string[] {
  return [serial, tcp, usb].flatMap((link) => link || []);
}

export interface Connection {
  client: Client;
  transport: Transport;
}

export async function connect(flags: LinkFlags): Promise<Connection> {
  const { usb, timeout } = flags;
  if (linksIn(flags).length !== 1) throw new UsageError("give one of --serial PATH, --tcp HOST:PORT and --usb VID:PID");
  const transport = usb ? overUsb(await usbDevice(usb)) : overBytes(Duplex.toWeb(await byteStream(flags)));
  // The device may still answer the last run's request.
  const firstSequence = Math.floor(Math.random() * 2 ** 31);
  return { client: client(transport, { timeout, firstSequence }), transport };
}

async function byteStream({ serial, baud, tcp, timeout }: LinkFlags): Promise<Duplex> {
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

function socketTo(address: string): Duplex {
  const [, host, port] = /^\[?(.+?)\]?:(\d{1,5})$/.exec(address) ?? [];
  if (!host || Number(port) > 65_535) throw new UsageError(`--tcp takes HOST:PORT, and not ${address}`);
  return connectTcp({ host, port: Number(port), noDelay: true });
}
