// The link to a device that `--serial`, `--tcp` or `--usb` names.

import { Duplex } from "node:stream";
import type { Transport } from "../../../protocols/link/link.js";
import { type Client, client } from "../../../protocols/rpc/client.js";
import { overBytes } from "../../../protocols/rpc/transports/bytes.js";
import { overUsb } from "../../../protocols/rpc/transports/usb.js";
import { byteStream, type StreamFlags } from "../byte-stream.js";
import { UsageError } from "../terminal.js";
import { usbDevice } from "./usb-device.js";

export interface LinkFlags extends StreamFlags {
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
