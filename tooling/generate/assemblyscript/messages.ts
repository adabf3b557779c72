// What a class has besides, when its type is a whole message.

import type { CodecOptions } from "../../../bindings/options.js";
import { indent } from "../names.js";

export function digestFunction({ crc }: CodecOptions): string[] {
  if (!crc) return [];
  const [poly, init, xorout] = [crc.poly, crc.init, crc.xorout].map((word) => `0x${word.toString(16)}`);
  return [
    `function digest(): Digest {\n  return Digest.of(${crc.width}, ${poly}, ${init}, ${crc.refin}, ${crc.refout}, ${xorout});\n}`,
  ];
}

export function messageMembers({ cobs, crc }: CodecOptions, maxSize: number | undefined): string[] {
  let [type, flavor] = ["Storage", "storage"];
  if (cobs) [type, flavor] = [`Cobs<${type}>`, `Cobs.around<${type}>(${flavor})`];
  if (crc) [type, flavor] = [`Crc<${type}, Digest>`, `Crc.around<${type}, Digest>(${flavor}, digest())`];
  return [
    ...(maxSize === undefined
      ? []
      : ["/** The size of the largest message, framing included. */", `static readonly MAX_SIZE: i32 = ${maxSize};`]),
    "/** Returns the message's size, or a negated `Status`. */",
    "encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }",
    "size(): i32 { return this.send<Size>(Size.zero()); }",
    `/** Returns the bytes used, or a negated \`Status\`.${cobs ? " The frame is unstuffed where it lies." : ""} */`,
    "decode(start: usize, length: usize): i32 {",
    ...indent([
      "const reader = Reader.over(start, length);",
      cobs && "const next = openFrame(reader);",
      cobs && "if (reader.status !== Status.Ok) return -reader.status;",
      crc && "const payload = reader.cursor;",
      crc && cobs && "const end = reader.end;",
      "this.read(reader);",
      crc && "takeChecksum<Digest>(reader, digest(), payload);",
      crc &&
        cobs &&
        "if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;",
      `return reader.status === Status.Ok ? i32(${cobs ? "next" : "reader.cursor"} - start) : -reader.status;`,
    ]),
    "}",
    "private send<Storage>(storage: Storage): i32 {",
    ...indent([
      `const writer = Writer.into<${type}>(${flavor});`,
      `this.write<${type}>(writer);`,
      "return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;",
    ]),
    "}",
  ];
}

/** Only a module with an unbounded seq or map, or a recursive type, has these. Memory is reused, and never freed. */
export const HEAP_SUPPORT: Record<string, string> = {
  itemAt: `/** The address of an item. At \`list\` are the items' address and their capacity, which grows with the items that exist. */
function itemAt(list: usize, index: usize, stride: usize): usize {
  const had = load<usize>(list, 4);
  if (had <= index) {
    const capacity = max<usize>(2 * had, index + 1);
    if (u64(capacity) * stride > 1 << 29) unreachable();
    const items = had ? heap.realloc(load<usize>(list), capacity * stride) : heap.alloc(capacity * stride);
    memory.fill(items + had * stride, 0, (capacity - had) * stride);
    store<usize>(list, items);
    store<usize>(list, capacity, 4);
  }
  return load<usize>(list) + index * stride;
}`,
  unbox: `/** The levels of a recursive type, kept within a small host's stack. */
const MAX_DEPTH = 64;
let depth = 0;

/** What a pointer leads to. It is made on first use. */
function unbox(pointer: usize, size: usize): usize {
  if (!load<usize>(pointer)) {
    store<usize>(pointer, heap.alloc(size));
    memory.fill(load<usize>(pointer), 0, size);
  }
  return load<usize>(pointer);
}`,
};
