import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { randomSchema, randomValue, seeded } from "../random/generate.js";
import { toJs } from "../random/model.js";

const Row = p.struct({ id: p.u16, name: p.string, on: p.bool, x: p.f32, time: p.asNumber(p.u64), big: p.i64 });
const codec = p.codec(p.asColumns(p.bounded(p.seq(Row), 2)));
const WIRE = "02 ac 02 01 61 01 00 00 c0 3f 05 01 07 00 00 00 00 00 00 80 01 02";
const columns = () => ({
  id: Uint16Array.of(300, 7),
  name: ["a", ""],
  on: Uint8Array.of(1, 0),
  x: Float32Array.of(1.5, 0),
  time: Float64Array.of(5, 128),
  big: BigInt64Array.of(-1n, 1n),
});

test("each field is a column, and the bytes are those of the rows", () => {
  expect(codec.decode(bytes(WIRE))).toStrictEqual(columns());
  expect(hex(codec.encode(columns()))).toBe(WIRE);
  expect(hex(codec.encode(codec.decode(bytes("00"))))).toBe("00");
  expect(p.codec(p.schemaFromJson(p.schemaToJson(p.asColumns(p.seq(Row))))).decode(bytes(WIRE))).toEqual(columns());
});

test("bad bytes are reported as they are for rows, and a claimed count allocates nothing", () => {
  expect(failure(() => codec.decode(bytes(WIRE.replace("61 01", "61 02"))))).toMatchObject({
    code: "BadBool",
    path: [0, "on"],
    offset: 5,
  });
  expect(failure(() => codec.decode(bytes("03"))).code).toBe("TooLong");
  expect(failure(() => p.codec(p.asColumns(p.seq(Row))).decode(bytes("ff ff ff ff 0f 01")))).toMatchObject({
    code: "UnexpectedEnd",
    path: [0, "name"],
  });
});

test.for([
  [{ id: [300, 7] }, ["id"]],
  [{ x: Float32Array.of(1) }, ["x"]],
  [{ name: undefined }, ["name"]],
  [{ name: ["a", 1] }, [1, "name"]],
  [{ on: Uint8Array.of(1, 2) }, [1, "on"]],
  [{ time: Float64Array.of(0.5, 1) }, [0, "time"]],
])("a wrong column is BadValue: %o", ([change, path]) => {
  expect(failure(() => codec.encode({ ...columns(), ...change }))).toMatchObject({ code: "BadValue", path });
});

test("only a seq of structs with named fields has columns", () => {
  const Tree = p.struct({ id: p.u8, children: p.lazy(() => p.asColumns(p.seq(Tree))) });
  for (const schema of [p.seq(p.u8), p.seq(p.struct({})), p.array(Row, 2)])
    expect(failure(() => p.asColumns(schema)).code).toBe("BadSchema");
  const Forest = p.asColumns(p.seq(p.struct({ id: p.u8, children: p.lazy(() => Forest) })));
  for (const schema of [Tree, Forest]) expect(failure(() => p.codec(schema)).code).toBe("BadSchema");
});

test("any rows come back from their columns, inside other containers too", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = seeded(seed);
    const fields = random.list(random.between(1, 6), () => randomSchema(random)).filter(({ types }) => !types);
    const item = {
      kind: "struct",
      fields: [...fields, { root: "i16" }].map(({ root }, index) => ({ name: `f${index}`, type: root })),
    };
    const schema = (view) => ({
      postcardSchema: 1,
      root: { kind: "array", length: 2, item: { kind: "seq", item, view } },
    });
    const [asRows, asColumns] = [undefined, "columns"].map((view) => p.codec(p.schemaFromJson(schema(view))));
    const lists = toJs(schema(), randomValue(random, schema()));
    const decoded = asColumns.decode(asRows.encode(lists));
    for (const [index, list] of lists.entries()) {
      for (const { name } of item.fields) {
        const expected = list.map((row) =>
          typeof row[name] === "boolean" && ArrayBuffer.isView(decoded[index][name]) ? Number(row[name]) : row[name],
        );
        deepStrictEqual([...decoded[index][name]], expected);
      }
    }
    deepStrictEqual(asColumns.encode(decoded), asRows.encode(lists));
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});
