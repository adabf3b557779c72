// A frame is a byte that gives two widths, a key, a sequence number, and a postcard body to its end.

import { byteOf } from "./key.js";
import { sliceOf } from "./slice.js";

export interface Header {
  keyBytes: number;
  sequence: number;
  sequenceBytes: number;
}

export interface Frame extends Header {
  key: Uint8Array;
  body: Uint8Array;
}

/** `key` is shrunk to the header's width. */
export function frameOf({ keyBytes, sequence, sequenceBytes }: Header, key: Uint8Array, body: Uint8Array): Uint8Array {
  const frame = new Uint8Array(1 + keyBytes + sequenceBytes + body.length);
  frame[0] = ((31 - Math.clz32(keyBytes)) << 6) | ((sequenceBytes >> 1) << 4);
  for (let index = 0; index < keyBytes; index++) frame[1 + index] = byteOf(key, keyBytes, index);
  for (let index = 0; index < sequenceBytes; index++) frame[1 + keyBytes + index] = sequence >> (8 * index);
  frame.set(body, 1 + keyBytes + sequenceBytes);
  return frame;
}

/** `undefined` if the header is short, or of a version or width that does not exist. */
export function parseFrame(bytes: Uint8Array): Frame | undefined {
  const keyBytes = 1 << (bytes[0] >> 6);
  const sequenceBytes = 1 << ((bytes[0] >> 4) & 3);
  const start = 1 + keyBytes + sequenceBytes;
  if (bytes.length < start || bytes[0] & 15 || sequenceBytes > 4) return undefined;
  let sequence = 0;
  for (let index = start - 1; index > keyBytes; index--) sequence = 256 * sequence + bytes[index];
  const key = sliceOf(bytes, 1, 1 + keyBytes);
  return { keyBytes, sequence, sequenceBytes, key, body: sliceOf(bytes, start, bytes.length) };
}
