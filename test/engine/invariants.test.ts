// Invariants 1 to 6 of docs/security.md.

import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { outcomeOf } from "../random/compare.js";
import { randomOptions, randomSchema, randomValue, seeded } from "../random/generate.js";
import { optionsOf, toJs } from "../random/model.js";
import { inNode } from "../subprocess.js";

const SEEDED = { seed: 20_260, numRuns: 400 };

const anyCodec = fc.nat().map((seed) => {
  const random = seeded(seed);
  const json = randomSchema(random);
  const options = { ...optionsOf(randomOptions(random)), limits: { maxEmptyItems: 100_000 } };
  return { codec: p.codec(p.schemaFromJson(json), options), value: toJs(json, randomValue(random, json)) };
});
const anyBytes = fc.uint8Array({ maxLength: 80 }).chain((all) =>
  fc.constantFrom(
    all,
    all.map((byte) => byte & 0x83),
  ),
);

describe("1: nothing traps or overflows", () => {
  test("any bytes and any value give a result or a PostcardError", () => {
    const anything = fc.anything({ withBigInt: true, withMap: true, withTypedArray: true, withSparseArray: true });
    const property = fc.property(anyCodec, anyBytes, anything, ({ codec }, input, value) => {
      for (const read of [codec.decode, codec.take, codec.decodeAll, codec.accumulator().feed])
        outcomeOf(() => read(input));
      const encoded = outcomeOf(() => codec.encode(value));
      if (!encoded.error) expect(codec.take(encoded).rest.length).toBe(0);
    });
    fc.assert(property, SEEDED);
  });

  test("a schema that never ends or nests absurdly is refused", () => {
    const Itself = p.lazy(() => Itself);
    const endless = () => p.option(p.lazy(() => endless()));
    const tall = Array.from({ length: 100_000 }).reduce((inner) => p.seq(inner), p.u8);
    for (const schema of [Itself, p.option(Itself), endless(), tall])
      expect(failure(() => p.codec(schema)).code).toBe("BadSchema");
    const Infinite = p.tuple([p.lazy(() => Infinite)]);
    expect(failure(() => p.codec(Infinite).decode(bytes(""))).code).toBe("TooDeep");
  });

  test("the tallest schema that is allowed works", () => {
    const levels = Array.from({ length: 500 });
    const codec = p.codec(levels.reduce((inner) => p.seq(inner), p.u8));
    const input = bytes(`${"01".repeat(500)}07`);
    expect(codec.encode(codec.decode(input))).toEqual(input);
  });

  test("bytes left in memory by an earlier message are never read", () => {
    for (const [schema, whole] of [
      [p.u32, "80 80 01"],
      [p.string, "02 41 42"],
      [p.string, "02 c3 a9"],
      [p.seq(p.u16), "02 01 01"],
    ]) {
      const codec = p.codec(schema);
      codec.decode(bytes(whole));
      expect(failure(() => codec.decode(bytes(whole).subarray(0, 2))).code).toBe("UnexpectedEnd");
    }
  });
});

test("2: a claimed length allocates nothing until the input backs it", () => {
  const grown = inNode(() => {
    const claim = Uint8Array.of(0xff, 0xff, 0xff, 0x3f, 1, 1, 1);
    p.codec(p.u8).decode(claim);
    const before = process.memoryUsage();
    for (const schema of [
      p.string,
      p.bytes,
      p.seq(p.u64),
      p.seq(p.string),
      p.asTyped(p.seq(p.f64)),
      p.map(p.u8, p.u8),
      p.array(p.u32, 2 ** 30),
    ]) {
      const accumulator = p.codec(schema).accumulator();
      if ([...accumulator.feed(claim), ...accumulator.end()][0].error.code !== "UnexpectedEnd") return Infinity;
    }
    const after = process.memoryUsage();
    return after.external - before.external + after.heapUsed - before.heapUsed;
  });
  expect(grown).toBeLessThan(4e6);
});

test("3: after any error the codec works as before", () => {
  const property = fc.property(anyCodec, anyBytes, ({ codec, value }, noise) => {
    const before = codec.encode(value);
    outcomeOf(() => codec.decode(noise));
    outcomeOf(() => codec.decode(before.subarray(0, noise.length % (before.length || 1))));
    failure(() => codec.encode(Symbol.iterator));
    deepStrictEqual(codec.decode(before), value);
    deepStrictEqual(codec.encode(value), before);
  });
  fc.assert(property, SEEDED);
});

describe("4: a getter or a transform may call any codec", () => {
  test("the same one, in the middle of encoding, even so that memory grows", () => {
    const codec = p.codec(p.struct({ before: p.string, size: p.u32, after: p.string }));
    const value = {
      before: "a",
      get size() {
        return codec.encode({ before: "x".repeat(20e6), size: 0, after: "" }).length - 20e6;
      },
      after: "b",
    };
    expect(hex(codec.encode(value))).toBe("01 61 06 01 62");
  });

  test("the same one, thirty deep, in both directions", () => {
    const Nested = p.transform(p.bytes, {
      decode: (inner) => codec.decode(inner),
      encode: (value) => codec.encode(value),
    });
    const codec = p.codec(p.tuple([p.string, p.option(Nested), p.string]));
    const value = Array.from({ length: 30 }).reduce((inner, _, level) => [`é${level}`, inner, `z${level}`], null);
    expect(codec.decode(codec.encode(value))).toEqual(value);
  });

  test("one that fails there, without harm to the outer call", () => {
    const strict = p.codec(p.bool);
    const lenient = p.transform(p.bytes, {
      decode: (inner) => outcomeOf(() => strict.decode(inner)).error?.code,
      encode: () => bytes(""),
    });
    expect(p.codec(p.tuple([lenient, p.string])).decodeAll(bytes("01 02 01 61 00 01 62"))).toEqual([
      ["BadBool", "a"],
      ["UnexpectedEnd", "b"],
    ]);
  });
});

describe("5: names are data", () => {
  const names = [
    "__proto__",
    "constructor",
    '"]; globalThis.hacked = 1; //',
    "`$" + "{globalThis.hacked = 1}`",
    "*/\\\n\u2028",
    "\ud800",
  ];

  test.for(names)("%j is an own property, a tag and a key", (name) => {
    const codec = p.codec(p.tuple([p.struct({ [name]: p.struct({ x: p.u8 }) }), p.enum({ [name]: { [name]: p.u8 } })]));
    const [record, variant] = codec.decode(bytes("07 00 08"));
    expect(Object.entries(record)).toEqual([[name, { x: 7 }]]);
    expect([variant.tag, Object.entries(variant.value)]).toEqual([name, [[name, 8]]]);
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(hex(codec.encode([record, variant]))).toBe("07 00 08");
    expect(failure(() => codec.encode([{}, variant])).path).toEqual([0, name]);
    expect(globalThis.hacked).toBeUndefined();
  });

  test("__proto__ from the wire is an own key of an object", () => {
    const codec = p.codec(p.asObject(p.map(p.string, p.struct({ x: p.u8 }))));
    const input = bytes(`01 09 ${hex(Buffer.from("__proto__"))} 07`);
    const object = codec.decode(input);
    expect([Object.keys(object), object.x]).toEqual([["__proto__"], undefined]);
    expect(codec.encode(object)).toEqual(input);
  });
});

describe("6: memory is given back", () => {
  test("after a huge message", () => {
    const kept = inNode(async (settled) => {
      const codec = p.codec(p.string);
      const before = await settled();
      codec.decode(codec.encode("x".repeat(60e6)));
      return (await settled()) - before + codec.size("");
    });
    expect(kept).toBeLessThan(4e6);
  });

  test("when codecs are dropped", () => {
    const kept = inNode(async (settled) => {
      const churn = (from, to) => {
        for (let index = from; index < to; index++) {
          const codec = p.codec(p.struct({ [`f${index}`]: p.u32 }), { crc: p.CRC_32_ISCSI });
          codec.decode(codec.encode({ [`f${index}`]: index }));
        }
      };
      churn(0, 1000);
      const before = await settled();
      churn(1000, 4000);
      return (await settled()) - before;
    });
    // A checksum's tables alone would be 48 MB.
    expect(kept).toBeLessThan(4e6);
  });

  test("when one string of a large message is kept", () => {
    const kept = inNode(async (settled) => {
      const codec = p.codec(p.seq(p.string));
      const input = codec.encode(Array.from({ length: 500_000 }, (_, index) => `${index}`.padStart(40, "x")));
      const before = await settled();
      const one = codec.decode(input)[250_000];
      return (await settled()) - before + one.length;
    });
    expect(kept).toBeLessThan(4e6);
  });
});
