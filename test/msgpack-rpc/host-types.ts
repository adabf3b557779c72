// Streams as their hosts declare them. Checked by tsc and never run.

/// <reference types="w3c-web-serial" />

import type { ChildProcessWithoutNullStreams } from "node:child_process";
import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { type Peer, peer } from "postcard-wasm/msgpack-rpc";

declare const child: ChildProcessWithoutNullStreams;
declare const socket: Socket;
declare const port: SerialPort;

export const peers: Peer[] = [
  peer({ readable: child.stdout, writable: child.stdin }, { rawStrings: true }),
  peer({ readable: process.stdin, writable: process.stdout }),
  peer(socket).handle("add", (a: number, b: number) => a + b),
  peer(Duplex.toWeb(socket)),
  peer(new TransformStream<Uint8Array, Uint8Array>()),
  peer(port),
];

// @ts-expect-error: a process is not its streams
peer(child);
// @ts-expect-error: the protocol has no frames
peer(socket, { cobs: true });
