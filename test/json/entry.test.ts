import * as p from "postcard-wasm";
import * as json from "postcard-wasm/json";
import { expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { failure } from "../hex.js";

const Event = p.struct({
  at: p.u64,
  level: p.f32,
  mode: p.enum({ Idle: null, Run: p.u16 }),
  data: p.bytes,
  counts: p.map(p.u8, p.i128),
  note: p.option(p.string),
});
const VALUE = {
  at: 2n ** 64n - 1n,
  level: 1.5,
  mode: { tag: "Run", value: 7 },
  data: Uint8Array.of(1, 2),
  counts: new Map([[3, -(2n ** 100n)]]),
  note: null,
};
const TEXT =
  '{"at":18446744073709551615,"level":1.5,"mode":{"Run":7},"data":[1,2],"counts":{"3":-1267650600228229401496703205376},"note":null}';
const utf8 = (text) => new TextEncoder().encode(text);

test("stringify and parse take and give the library's own values", () => {
  expect(json.stringify(Event, VALUE)).toBe(TEXT);
  expect(json.parse(Event, TEXT)).toEqual(VALUE);
});

test("the text is the command's", () => {
  const folder = folderWith({ "event.json": JSON.stringify(p.schemaToJson(Event)) });
  expect(postcard("decode -s event.json", p.codec(Event).encode(VALUE), folder).out).toBe(`${TEXT}\n`);
});

test("a transform and a view apply to the values, and not to the text", () => {
  const Stamp = p.transform(p.u32, { decode: (time) => new Date(time), encode: (date) => date.getTime() });
  const Log = p.tuple([Stamp, p.asTyped(p.seq(p.i16))]);
  const value = [new Date(5), Int16Array.of(-1, 2)];
  expect(json.stringify(Log, value)).toBe("[5,[-1,2]]");
  expect(json.parse(Log, "[5,[-1,2]]")).toEqual(value);
});

test.for([
  ["a number out of range", () => json.parse(p.struct({ a: p.u8 }), '{"a":256}'), "BadValue", ["a"]],
  ["a value of another type", () => json.stringify(p.struct({ a: p.u8 }), { a: "1" }), "BadValue", ["a"]],
  ["cut text", () => json.parse(p.seq(p.u8), "[1,"), "UnexpectedEnd", []],
  ["broken text", () => json.parse(p.seq(p.u8), "[1 2]"), "BadEncoding", []],
  ["a second value", () => json.codec(p.u8).decode(utf8("1 2")), "TrailingBytes", []],
  ["bytes that are not UTF-8", () => json.codec(p.string).decode(Uint8Array.of(34, 255, 34)), "BadUtf8", []],
  ["text past maxBytes", () => json.codec(p.string, { limits: { maxBytes: 4 } }).decode(utf8('"abc"')), "TooLarge", []],
])("%s is refused", ([, call, code, path]) => {
  expect(failure(call)).toMatchObject({ code, path });
});

test("a codec's bytes are that text", () => {
  const codec = json.codec(Event);
  const target = new Uint8Array(200);
  expect(codec.encode(VALUE)).toEqual(utf8(TEXT));
  expect(target.subarray(0, codec.encodeInto(VALUE, target))).toEqual(utf8(TEXT));
  expect(codec.size(VALUE)).toBe(TEXT.length);
  expect(codec.take(utf8(`${TEXT}\n1`))).toEqual({ value: VALUE, rest: utf8("1") });
  expect(codec.decodeAll(utf8(`${TEXT}\n${TEXT}`))).toEqual([VALUE, VALUE]);
  expect(codec.safeDecode(utf8("{")).ok).toBe(false);
});

test("an accumulator takes a byte at a time, and goes on after a bad value", () => {
  const { feed, end } = json.codec(p.seq(p.string)).accumulator();
  const results = [...utf8('["é]"]\n[1]\n["b"] [')].flatMap((byte) => feed(Uint8Array.of(byte))).concat(end());
  expect(results.map((received) => received.value ?? received.error.code)).toEqual([
    ["é]"],
    "BadValue",
    ["b"],
    "UnexpectedEnd",
  ]);
});

test.for(['{"a":', '{"a":1', '{"a":[1,'])("the cut line %s costs only itself", (cut) => {
  const { feed, end } = json.codec(p.struct({ a: p.u8 })).accumulator();
  const results = [...feed(utf8(`${cut}\n{"a":1}\n{"a":2}\n{"a":3}\n`)), ...end()];
  expect(results.map(({ value }) => value?.a)).toEqual([undefined, 1, 2, 3]);
});

test("with no schema, a wide integer keeps its digits", () => {
  const text = '{"a":[18446744073709551615,0.5,null]}';
  expect(json.codec().decode(utf8(text))).toEqual({ a: [2n ** 64n - 1n, 0.5, null] });
  expect(json.codec().encode({ a: [2n ** 64n - 1n, 0.5, null] })).toEqual(utf8(text));
});

test("encodeStream writes a line for each value, so that numbers do not run together", async () => {
  const stream = ReadableStream.from([1, 2]).pipeThrough(p.encodeStream(json.codec(p.u8)));
  expect(await new Response(stream).text()).toBe("1\n2\n");
});
