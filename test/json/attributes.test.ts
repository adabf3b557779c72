// serde_json's own text for these is in the interop tests.

import * as p from "postcard-wasm";
import * as json from "postcard-wasm/json";
import { expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { failure } from "../hex.js";

const Event = p.struct({ at: p.timestamp, extra: p.field(p.any, { default: { n: 1 }, omitDefault: true }) });

test("a time is RFC 3339 text, and any value is as without a schema", () => {
  const value = { at: new Date(1.7e12 + 500), extra: [Uint8Array.of(255), new Date(0), 2n ** 60n] };
  const text = '{"at":"2023-11-14T22:13:20.500Z","extra":[{"$bin":"/w=="},{"$timestamp":[0,0]},1152921504606846976]}';
  expect([json.stringify(Event, value), json.parse(Event, text)]).toEqual([text, value]);
  expect(json.parse(Event, '{"at":"1970-01-01t01:00:00+01:00"}')).toEqual({ at: new Date(0), extra: { n: 1 } });
  expect(json.stringify(Event, { at: new Date(0), extra: { n: 1 } })).toBe('{"at":"1970-01-01T00:00:00Z"}');
});

test.for(['"2023-02-31T00:00:00Z"', '"2023-02-01T00:00:00"', '"2023-02-01T24:00:00Z"', "5", '{"$bin":""}'])(
  "%s is no time",
  (text) => {
    expect(failure(() => json.parse(Event, `{"at":${text}}`))).toMatchObject({ code: "BadValue", path: ["at"] });
  },
);

test("a default goes through its views and transforms", () => {
  const Sample = p.struct({
    levels: p.field(p.asTyped(p.seq(p.i16)), { default: Int16Array.of(-1), omitDefault: true }),
    mode: p.field(p.asName(p.enum({ A: null, B: null })), { default: "B" }),
  });
  const value = { levels: Int16Array.of(-1), mode: "B" };
  expect([json.parse(Sample, "{}"), json.stringify(Sample, value)]).toEqual([value, '{"mode":"B"}']);
});

test("convert keeps every digit of a time, and the command takes no unknown variant for the other", () => {
  const folder = folderWith({
    "event.json": JSON.stringify(p.schemaToJson(Event)),
    "tool.rs": "enum Tool { Saw, #[serde(other)] Unknown }",
  });
  const [packed, text] = ["91 d7 ff 00 00 00 04 00 00 00 01\n", '{"at":"1970-01-01T00:00:01.000000001Z"}\n'];
  expect(postcard("convert -s event.json --from msgpack --to json --hex", packed, folder).out).toBe(text);
  expect(postcard("convert -s event.json --from json --to msgpack --hex", text, folder).out).toBe(packed);
  expect(postcard("encode -s tool.rs --hex", '"Sow"', folder)).toMatchObject({ status: 1, out: "" });
  expect(postcard("decode -s tool.rs --hex", "07", folder).out).toBe('"Unknown"\n');
  expect(postcard("decode -s event.json --hex", "00", folder).errors).toContain("or use MessagePack");
});
