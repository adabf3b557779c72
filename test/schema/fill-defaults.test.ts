// The bytes are postcard's for the older type: each field in order, with no names and no count.

import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";
import { onItsPath } from "../paths.js";
import { receive } from "../random/chunks.js";

const App = p.struct({ id: p.u8, name: p.string, gain: p.option(p.u16) });
const or = (type, value) => p.field(type, { default: value });
const filled = (schema, text, options) => p.codec(schema, { fillDefaults: true, ...options }).decode(bytes(text));

test("an unknown index is the other variant, on every path", () => {
  const codec = p.codec(p.seq(p.asName(p.enum({ Saw: null, Unknown: null, Drill: null }, { other: "Unknown" }))));
  expect(onItsPath(() => codec.decode(bytes("04 00 03 02 ac 02")))).toEqual(["Saw", "Unknown", "Drill", "Unknown"]);
  expect(onItsPath(() => codec.encode(["Unknown"]))).toEqual(bytes("01 01"));
});

test("a default is not used without fillDefaults", () => {
  expect(failure(() => p.codec(App).decode(bytes("01 01 61"))).code).toBe("UnexpectedEnd");
  expect(failure(() => p.codec(p.struct({ a: or(p.u8, 1) })).decode(bytes(""))).code).toBe("UnexpectedEnd");
});

test.for([
  [App, "01 01 61", { id: 1, name: "a", gain: null }],
  [App, "01 01 61 01 07", { id: 1, name: "a", gain: 7 }],
  [p.struct({ a: or(p.u8, 1), b: or(p.option(p.string), "é"), c: p.unit }), "", { a: 1, b: "é", c: null }],
  [p.struct({ app: App, more: or(p.u64, 300) }), "01 00", { app: { id: 1, name: "", gain: null }, more: 300n }],
  [p.struct([p.u8, or(p.bytes, bytes("01 02")), p.rest]), "07", [7, bytes("01 02"), bytes("")]],
  [p.enum({ A: null, B: { x: p.option(p.u8) } }), "01", { tag: "B", value: { x: null } }],
  [p.seq(App), "01 01 00", [{ id: 1, name: "", gain: null }]],
  [p.struct({ a: or(p.asTyped(p.seq(p.i16)), Int16Array.of(-1)) }), "", { a: Int16Array.of(-1) }],
  [p.struct({ a: or(p.transform(p.u8, { decode: String, encode: Number }), "7") }), "", { a: "7" }],
])("case %# is filled", ([schema, text, value]) => {
  expect(filled(schema, text)).toEqual(value);
});

const Optional = p.struct({ x: p.option(p.u8) });

test.for([
  [App, "01 01 61 01", ["gain"], 4],
  [App, "01", ["name"], 1],
  [App, "01 02 61", ["name"], 1],
  [p.struct({ a: p.option(p.u8), b: p.u8 }), "", ["b"], 0],
  [p.struct({ a: p.u8, inner: Optional }), "01", ["inner", "x"], 1],
  [p.struct({ a: p.field(p.option(p.u8), { required: true }) }), "", ["a"], 0],
  [p.seq(Optional), "02 00", [1, "x"], 2],
  [p.map(p.u8, Optional), "01 05", [5, "x"], 2],
  [p.asColumns(p.seq(p.struct({ a: p.u8, b: or(p.u8, 1) }))), "01 05", [0, "b"], 2],
])("case %# is cut short", ([schema, text, path, offset]) => {
  expect(failure(() => filled(schema, text))).toMatchObject({ code: "UnexpectedEnd", path, offset });
});

test("each result has its own copy of a default", () => {
  const given = { list: [1], blob: bytes("01") };
  const codec = p.codec(p.struct({ a: or(p.struct({ list: p.seq(p.u8), blob: p.bytes }), given) }), {
    fillDefaults: true,
  });
  const first = codec.decode(bytes("")).a;
  first.list.push(2);
  first.blob[0] = 9;
  expect([codec.decode(bytes("")).a, given]).toEqual([0, 1].map(() => ({ list: [1], blob: bytes("01") })));
});

test.for([
  { cobs: true },
  { prefix: "u8" },
  { cobs: true, crc: p.CRC_32_ISCSI },
  { prefix: "varint", crc: p.CRC_8_SMBUS },
])("old and new frames mix in one stream, with %j", (framing) => {
  const long = "é".repeat(3000);
  const New = p.struct({ id: p.u8, gain: p.option(p.u16), name: or(p.string, long) });
  const values = Array.from({ length: 300 }, (_, id) => (id % 3 ? { id: id % 256 } : { id: 1, gain: 2, name: "n" }));
  const [older, newer] = [p.struct({ id: p.u8 }), New].map((schema) => p.codec(schema, framing));
  const stream = Buffer.concat(values.map((value) => (value.name ? newer : older).encode(value)));
  const codec = p.codec(New, { ...framing, fillDefaults: true });
  const expected = values.map((value) => ({ gain: null, name: long, ...value }));
  expect(codec.decodeAll(stream)).toEqual(expected);
  expect(receive(codec, stream, () => 5)).toEqual(expected);
  expect(codec.take(older.encode({ id: 1 })).value).toEqual(expected[1]);
});

test("a checksum without a frame is not taken for a field", () => {
  const crc = p.CRC_16_MODBUS;
  const message = p.codec(p.tuple([p.u8, p.string]), { crc }).encode([1, "a"]);
  expect(p.codec(App, { crc, fillDefaults: true }).decode(message)).toEqual({ id: 1, name: "a", gain: null });
});

test("the end of maxBytes is not the end of the message", () => {
  expect(failure(() => filled(App, "01 01 61 01 07", { limits: { maxBytes: 3 } })).code).toBe("TooLarge");
  expect(filled(App, "01 00 00 ff ff ff", { limits: { maxBytes: 4 } }).gain).toBe(null);
});

test("fillDefaults needs a known end", () => {
  const codec = p.codec(App, { fillDefaults: true });
  for (const call of [codec.take, codec.decodeAll, codec.accumulator]) {
    expect(failure(() => call(bytes("01 00 00"))).message).toMatch(/^BadSchema: .*set cobs or prefix, or use decode/);
  }
});

test("a default that does not fit is refused when the codec is made", () => {
  const { message } = failure(() => p.codec(p.struct({ a: or(p.u8, 256) }), { fillDefaults: true }));
  expect(message).toMatch(/^BadSchema: the default of the field "a" does not fit it: .*found 256/);
});

test.for([
  [p.struct({ a: p.field(p.option(p.u8), { omitDefault: true }) }), 'omitDefault leaves out the field "a"'],
  [p.seq(p.enum({ A: null }, { tag: "type" })), 'the tag "type"'],
  [p.option(p.any), "p.any"],
  [p.tuple([p.timestamp]), "p.timestamp"],
])("postcard refuses case %# when the codec is made", ([schema, words]) => {
  expect(failure(() => p.codec(schema))).toMatchObject({ code: "BadSchema", message: expect.stringContaining(words) });
});
