// Links as their hosts declare them. Checked by tsc and never run.

/// <reference types="w3c-web-serial" />
/// <reference types="w3c-web-usb" />
/// <reference types="web-bluetooth" />

import { createReadStream } from "node:fs";
import type { Socket } from "node:net";
import { Duplex, Readable } from "node:stream";
import * as rpc from "postcard-wasm/rpc";
import type { SerialPort as NodeSerialPort } from "serialport";
import { WebSocket as NodeWebSocket, WebSocketServer } from "ws";
import type { ByteSource } from "../../dist/types/bindings/stream/source.js";

declare const url: string;
declare const socket: Socket;
declare const nodePort: NodeSerialPort;
declare const notify: BluetoothRemoteGATTCharacteristic;
declare const write: BluetoothRemoteGATTCharacteristic;
const port = await navigator.serial.requestPort();

export const transports: rpc.Transport[] = [
  rpc.overWebSocket(new WebSocket(url)),
  rpc.overWebSocket(new NodeWebSocket(url)),
  rpc.overBytes(port, { maxBytes: 1024, maxWrite: 64 }),
  rpc.overBytes(Duplex.toWeb(socket)),
  rpc.overBytes(Duplex.toWeb(nodePort)),
  rpc.overBytes(await new WebTransport(url).createBidirectionalStream()),
  rpc.overUsb(await navigator.usb.requestDevice({ filters: [] })),
  rpc.overBluetooth({ notify, write }, { maxWrite: 244 }),
];
new WebSocketServer({}).on("connection", (accepted) => rpc.server().serve(rpc.overWebSocket(accepted)));

export const sources: ByteSource[] = [
  port,
  socket,
  nodePort,
  process.stdin,
  createReadStream(url),
  Readable.toWeb(socket),
  new Blob([]).stream(),
  [Uint8Array.of(1)],
];

export const reason: rpc.LinkError | undefined = rpc.client(transports[0], { limits: { maxEmptyItems: 0 } }).reason;

// @ts-expect-error: a Node stream needs Duplex.toWeb
rpc.overBytes(socket);
// @ts-expect-error: a port is no socket
rpc.overWebSocket(port);
// @ts-expect-error: a service is no characteristic
rpc.overBluetooth({ notify: notify.service, write });
// @ts-expect-error: a socket has messages, and no stream of bytes
sources.push(new WebSocket(url));
