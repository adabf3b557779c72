import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure } from "../hex.js";

describe("maxBytes", () => {
  const codec = p.codec(p.string, { limits: { maxBytes: 4 } });

  test("holds for the message, and not for what follows it", () => {
    expect(codec.decode(bytes("03 61 62 63 ee ee ee"))).toBe("abc");
    expect(codec.decodeAll(bytes("03 61 62 63 03 61 62 63"))).toEqual(["abc", "abc"]);
    expect(codec.size("abc")).toBe(4);
  });

  test("is TooLarge in both directions", () => {
    for (const read of [codec.decode, codec.take, codec.decodeAll]) {
      expect(failure(() => read(bytes("04 61 62 63 64")))).toMatchObject({ code: "TooLarge", offset: 0 });
    }
    expect(failure(() => codec.encode("abcd")).code).toBe("TooLarge");
    expect(failure(() => p.codec(p.seq(p.option(p.u8))).encode(new Array(2 ** 31))).code).toBe("TooLarge");
  });
});

describe("maxDepth", () => {
  const List = p.struct({ next: p.option(p.lazy(() => List)) });
  const list = (levels) => Array.from({ length: levels }).reduce((next) => ({ next }), null);
  const wire = (levels) => bytes(`${"01".repeat(levels - 1)}00`);

  test("allows 1,024 levels and no more", () => {
    const codec = p.codec(List);
    expect(codec.encode(list(1024))).toEqual(wire(1024));
    expect(JSON.stringify(codec.decode(wire(1024)))).toBe(JSON.stringify(list(1024)));
    expect(failure(() => codec.encode(list(1025))).code).toBe("TooDeep");
    const error = failure(() => codec.decode(wire(1025)));
    expect([error.code, error.path.length, error.offset]).toEqual(["TooDeep", 1024, 1024]);
    expect(error.message.length).toBeLessThan(300);
  });

  test("counts depth and not breadth", () => {
    const Tree = p.seq(p.lazy(() => Tree));
    const codec = p.codec(Tree, { limits: { maxDepth: 2 } });
    expect(codec.decode(codec.encode([[], [], []]))).toEqual([[], [], []]);
    expect(failure(() => codec.encode([[], [[]]]))).toMatchObject({ code: "TooDeep", path: [1, 0] });
    expect(failure(() => codec.decode(bytes("02 00 01 00")))).toMatchObject({ code: "TooDeep", path: [1, 0] });
  });

  test("stops a cyclic value", () => {
    const ring = { next: null };
    ring.next = ring;
    expect(failure(() => p.codec(List).encode(ring)).code).toBe("TooDeep");
  });

  test("is still TooDeep when it is set beyond what the stacks hold", () => {
    const codec = p.codec(List, { limits: { maxDepth: Infinity } });
    for (const levels of [50_000, 500_000]) {
      expect(failure(() => codec.decode(wire(levels))).code).toBe("TooDeep");
      expect(failure(() => codec.encode(list(levels))).code).toBe("TooDeep");
    }
  });
});

describe("maxEmptyItems", () => {
  test("allows 1,048,576 and no more", () => {
    const codec = p.codec(p.seq(p.unit));
    expect(codec.decode(bytes("80 80 40")).length).toBe(2 ** 20);
    expect(failure(() => codec.decode(bytes("81 80 40"))).code).toBe("TooLarge");
    expect(failure(() => codec.decode(bytes("ff ff ff ff ff ff ff ff 7f"))).code).toBe("TooLarge");
    expect(failure(() => codec.encode(new Array(2 ** 20 + 1).fill(null))).code).toBe("TooLarge");
  });

  test("adds up over a message, and starts again with the next", () => {
    const codec = p.codec(p.seq(p.seq(p.struct({}))), { limits: { maxEmptyItems: 4 } });
    expect(codec.decodeAll(bytes("02 02 02 01 04")).length).toBe(2);
    expect(failure(() => codec.decode(bytes("02 02 03")))).toMatchObject({ code: "TooLarge", path: [1], offset: 2 });
  });

  test("covers arrays, maps and types that double at every level", () => {
    const doubled = Array.from({ length: 60 }).reduce((half) => p.tuple([half, half]), p.unit);
    for (const schema of [p.array(p.array(p.unit, 1e5), 1e5), p.map(p.unit, p.unit), doubled]) {
      expect(failure(() => p.codec(schema).decode(bytes("ff ff ff 7f"))).code).toBe("TooLarge");
    }
  });
});

test.for([
  [{ cob: true }],
  [{ cobs: "yes" }],
  [{ limits: { maxbytes: 1 } }],
  [{ limits: { maxDepth: 0 } }],
  [{ limits: { maxBytes: 1.5 } }],
  [{ crc: "CRC_32_ISCSI" }],
  [{ crc: { ...p.CRC_8_SMBUS, width: 7 } }],
  [{ crc: { ...p.CRC_8_SMBUS, poly: 0x107 } }],
  [{ crc: { ...p.CRC_64_XZ, poly: 2 ** 60 } }],
  [{ crc: { ...p.CRC_8_SMBUS, refin: undefined } }],
  [null],
])("a wrong option is BadSchema: %o", ([options]) => {
  expect(failure(() => p.codec(p.u8, options)).code).toBe("BadSchema");
});
