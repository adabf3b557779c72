// Lengths before messages, written with the host's own integers.

export const PREFIXES = ["u8", "u16le", "u16be", "u32le", "u32be", "varint"];

const varint = (value) => (value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))]);

export function lengthOf(prefix, length) {
  if (prefix === "varint") return Uint8Array.from(varint(length));
  const head = Buffer.alloc(Number.parseInt(prefix.slice(1), 10) / 8);
  head[prefix.endsWith("be") ? "writeUIntBE" : "writeUIntLE"](length, 0, head.length);
  return new Uint8Array(head);
}

export function prefixed(prefix, body) {
  return new Uint8Array(Buffer.concat([lengthOf(prefix, body.length), Uint8Array.from(body)]));
}
