// What emitted functions, generated entries and joined strings could get wrong. Expected bytes are built here
// from the specification's rules.

import { deepStrictEqual } from "node:assert";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { Random } from "../../bench/random.js";
import { bytes, failure, hex } from "../hex.js";
import { onItsPath } from "../paths.js";

const varint = (value) => (value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))]);
const zigzag = (value) => (value < 0 ? -2 * value - 1 : 2 * value);
const concat = (parts) => new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));
const seq = (items) => concat([varint(items.length), ...items]);
const text = (string) => concat([varint(Buffer.byteLength(string)), Buffer.from(string)]);
const same = (ours, theirs) => expect(Buffer.compare(ours, theirs)).toBe(0);

/** Twice, since a codec's first call makes the entry that its second one uses. */
function bothWays(codec, value, wire) {
  for (let round = 0; round < 2; round++) {
    same(
      onItsPath(() => codec.encode(value)),
      wire,
    );
    deepStrictEqual(
      onItsPath(() => codec.decode(wire)),
      value,
    );
  }
}

describe.for([
  ["u16", p.u16, 16, false],
  ["i16", p.i16, 16, true],
  ["u32", p.u32, 32, false],
  ["i32", p.i32, 32, true],
])("a long run of %s", ([, type, bits, signed]) => {
  const codec = p.codec(p.tuple([p.seq(type), p.u8]));
  const random = new Random(bits + 1);
  const number = () => {
    const edge = 2 ** random.between(0, bits);
    const folded = random.pick([edge - 1, edge % 2 ** bits, random.between(0, edge - 1)]);
    return !signed ? folded : folded % 2 ? -(folded + 1) / 2 : folded / 2;
  };
  const wireOf = (value) => varint(signed ? zigzag(value) : value);

  test("of any length has each number", () => {
    for (const length of [...random.list(140, (index) => index), 5000, 200_000]) {
      const values = random.list(length, number);
      bothWays(codec, [values, 7], concat([seq(values.map(wireOf)), [7]]));
    }
  });

  test("is refused at the one number that is too large, too long or cut short", () => {
    const padded = [...new Array(Math.ceil(bits / 7)).fill(0x80), 0];
    for (let place = 0; place < 90; place++) {
      const items = random.list(90, () => wireOf(number()));
      const offset = 1 + items.slice(0, place).flat().length;
      for (const bad of [varint(2 ** bits), padded, new Array(70).fill(0xff)]) {
        const input = concat([seq(items.with(place, bad)), [7]]);
        expect(failure(() => codec.decode(input))).toMatchObject({ code: "BadVarint", path: [0, place], offset });
      }
      const cut = seq(items).subarray(0, offset);
      expect(failure(() => codec.decode(cut))).toMatchObject({ code: "UnexpectedEnd", path: [0, place], offset });
    }
  });
});

describe("strings", () => {
  const codec = p.codec(p.seq(p.string));
  const LONG = "x".repeat(50);

  test("of every length and alphabet keep their bytes, alone and among others", () => {
    const lengths = [...Array.from({ length: 140 }, (_, index) => index), 2047, 2048, 2049, 5461, 5462, 16_383, 16_384];
    for (const odd of ["a", "\0", "\x80", "é", "\u0100", "\u07ff", "\u0800", "\u8000", "\uffff", "😀"]) {
      const all = lengths.flatMap((length) => {
        const plain = "k".repeat(length);
        return [odd.repeat(length), odd + plain, plain + odd];
      });
      for (const strings of [all, ...all.map((one) => [one])]) bothWays(codec, strings, seq(strings.map(text)));
    }
  });

  test("past the tape that is joined keep their bytes", () => {
    const strings = Array.from({ length: 100_000 }, (_, index) => `${index}é`.padStart(40, "x"));
    bothWays(codec, strings, seq(strings.map(text)));
  });

  test.for([
    [[LONG, "\ud83d", "\ude00"], 1],
    [[LONG, "ok", "\ude00\ud83d"], 2],
    [[`${LONG}\ud83d`], 0],
    [[`${LONG}\ud83d${LONG}`, 5], 0],
    [[LONG, "\udc00\udc00"], 1],
  ])("a lone surrogate is refused where it is, and never pairs with its neighbour's: %j", ([strings, index]) => {
    codec.encode([]);
    const { code, path, message } = failure(() => codec.encode(strings));
    expect([code, path, message]).toEqual(["BadValue", [index], expect.stringContaining("lone surrogate")]);
  });

  test("a bound counts bytes, and not units", () => {
    const bounded = p.codec(p.tuple([p.string, p.bounded(p.string, 4)]));
    bothWays(bounded, [LONG, "éé"], concat([text(LONG), text("éé")]));
    for (const long of ["ééa", "abcde"]) {
      expect(failure(() => bounded.encode([LONG, long]))).toMatchObject({ code: "TooLong", path: [1] });
    }
  });

  test("a bad value is refused even if it is good when it is read again", () => {
    const Drained = p.transform(p.seq(p.string), { decode: (items) => items.values(), encode: (items) => [...items] });
    const once = p.codec(Drained);
    once.encode([].values());
    for (const bad of ["\ud83d", 5]) expect(failure(() => once.encode([LONG, bad].values())).code).toBe("BadValue");
  });
});

test("a good value's getters and transforms run once, whatever its size", () => {
  let reads = 0;
  const Serial = p.transform(p.u8, { decode: (serial) => serial, encode: () => ++reads % 128 });
  for (const options of [{}, { cobs: true, crc: p.CRC_8_SMBUS }]) {
    const codec = p.codec(p.tuple([Serial, p.seq(p.string), Serial]), options);
    for (const count of [1, 1, 3000, 9000, 1, 1, 100_000, 1]) {
      reads = 0;
      const strings = Array.from({ length: count }, (_, index) => `${index}`.padStart(30, "é"));
      expect(codec.decode(codec.encode([0, strings, 0]))).toEqual([1, strings, 2]);
    }
  }
});

test("a failure in a large value, after small ones, leaves every codec working", () => {
  const codec = p.codec(p.seq(p.u32));
  const large = new Array(400_000).fill(300);
  for (let round = 0; round < 6; round++) {
    bothWays(codec, [1], bytes("01 01"));
    expect(failure(() => codec.encode([...large, -1])).path).toEqual([large.length]);
  }
});

test("a struct of thousands of optional fields is whole wherever it meets the end of the room", () => {
  const fields = Array.from({ length: 1200 }, (_, index) => (index % 2 ? p.f64 : p.option(p.u8)));
  const codec = p.codec(p.tuple([p.bytes, ...fields]));
  const values = fields.map((_, index) => (index % 2 ? 2 : null));
  const tail = bytes("00 00 00 00 00 00 00 00 40".repeat(600));
  for (const size of [0, 515_000, 0, 518_000, 0, 520_000, 0, 523_000]) {
    const front = new Uint8Array(size).fill(1);
    same(codec.encode([front, ...values]), concat([varint(size), front, tail]));
  }
});

test("a message that is cut anywhere is refused, though the whole one was just read", () => {
  const codec = p.codec(p.tuple(Array.from({ length: 200 }, (_, index) => [p.f64, p.u64, p.option(p.u8)][index % 3])));
  const whole = new Uint8Array(67 * 8 + 67 + 66);
  for (let length = 0; length < whole.length; length++) {
    onItsPath(() => codec.decode(whole));
    expect(failure(() => codec.decode(whole.subarray(0, length))).code).toBe("UnexpectedEnd");
  }
});

test("a count that is padded to ten bytes is read, as in Rust", () => {
  const codec = p.codec(p.tuple([p.string, p.seq(p.string)]));
  const message = "02 c3 a9 81 80 80 80 80 80 80 80 80 00 01 62";
  const value = ["é", ["b"]];
  expect(codec.decode(bytes(message))).toEqual(value);
  expect(codec.decodeAll(bytes(`${message} 01 61 00 ${message}`))).toEqual([value, ["a", []], value]);
});

test("every way of calling takes the path, framed or not", () => {
  const Tree = p.struct({
    id: p.u128,
    kids: p.map(
      p.char,
      p.lazy(() => Tree),
    ),
    data: p.bytes,
  });
  const leaf = { id: 1n, kids: new Map(), data: bytes("") };
  const value = { id: 300n, kids: new Map([["a", leaf]]), data: bytes("07") };
  for (const [options, wire] of [
    [{}, "ac 02 01 01 61 01 00 00 01 07"],
    [{ cobs: true }, "07 ac 02 01 01 61 01 01 03 01 07 00"],
  ]) {
    const codec = p.codec(Tree, options);
    const input = bytes(wire);
    const target = new Uint8Array(input.length);
    bothWays(codec, value, input);
    expect(onItsPath(() => codec.size(value))).toBe(input.length);
    onItsPath(() => codec.encodeInto(value, target));
    expect(hex(target)).toBe(wire);
    expect(onItsPath(() => codec.take(input)).value).toEqual(value);
    expect(onItsPath(() => codec.decodeAll(input))).toEqual([value]);
    expect(onItsPath(() => codec.accumulator().feed(input))).toEqual([{ ok: true, value }]);
  }
});

test("take keeps to maxBytes and leaves the rest, for messages around the size of its first window", () => {
  for (const options of [{}, { exact: true }, { limits: { maxBytes: 600 } }]) {
    const codec = p.codec(p.string, options);
    for (const length of [0, 1, 509, 510, 511, 512, 513, 598, 599, 5000]) {
      const message = text("x".repeat(length));
      const input = concat([message, [1, 2, 3]]);
      if (message.length > options.limits?.maxBytes) expect(failure(() => codec.take(input)).code).toBe("TooLarge");
      else expect(codec.take(input)).toEqual({ value: "x".repeat(length), rest: Uint8Array.of(1, 2, 3) });
    }
  }
});

test("a deep message of a wide recursive type does not overflow the host's stack", () => {
  const lists = Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`V${index}`, p.seq(p.u32)]));
  const Wide = p.enum({ Leaf: null, Node: p.lazy(() => Wide), ...lists });
  const codec = p.codec(Wide);
  expect(onItsPath(() => codec.decode(bytes("01 01 00"))).value.value.tag).toBe("Leaf");
  expect(failure(() => codec.decode(new Uint8Array(500).fill(1))).code).toBe("UnexpectedEnd");
});

test("many empty tables are within maxBytes, though their tape is fifty times as long", () => {
  const Table = p.asColumns(p.seq(p.struct({ a: p.u8, b: p.u8, c: p.u8 })));
  const codec = p.codec(p.seq(Table), { limits: { maxBytes: 20_000 } });
  const none = new Uint8Array(0);
  codec.encode([]);
  same(codec.encode(new Array(15_000).fill({ a: none, b: none, c: none })), seq(new Array(15_000).fill([0])));
});

test("a value that reads differently the second time is refused for its first fault", () => {
  const Pair = p.transform(p.array(p.u8, 2), { decode: (pair) => pair, encode: (items) => [...items] });
  const codec = p.codec(p.struct({ name: p.string, pair: Pair, level: p.u8 }));
  for (let round = 0; round < 2; round++) {
    expect(failure(() => codec.encode({ name: "x".repeat(99), pair: [1, 2].values(), level: 300 })).path).toEqual([
      "level",
    ]);
    codec.encode({ name: "", pair: [1, 2], level: 3 });
  }
});
