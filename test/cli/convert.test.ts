import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { postcard } from "./run.js";

const CAPTURE = "--schema examples/capture/firmware.rs --type Reading --cobs --crc crc32c";

test.for([
  ["ca 3d cc cc cd", "0.10000000149011612", "cb 3f b9 99 99 a0 00 00 00"],
  ["92 cb 3f f0 00 00 00 00 00 00 01", "[1.0,1]"],
  ["cf ff ff ff ff ff ff ff ff", "18446744073709551615"],
  ["cb 7f f8 00 00 00 00 00 01", '{"$float":"NaN:0x7ff8000000000001"}'],
  ["c4 02 00 ff", '{"$bin":"AP8="}'],
  ["d4 05 01", '{"$ext":[5,"AQ=="]}'],
  ["d7 ff 00 00 00 04 00 00 00 02", '{"$timestamp":[2,1]}'],
  ["81 01 c0", '{"$map":[[1,null]]}'],
  ["81 a4 24 62 69 6e 01", '{"$map":[["$bin",1]]}'],
  ["82 a1 61 01 a1 61 02", '{"a":1,"a":2}'],
])("%s is %s, both ways", ([hex, json, back = hex]) => {
  expect(postcard("convert --from msgpack --to json --hex", hex)).toMatchObject({ status: 0, out: `${json}\n` });
  expect(postcard("convert --from json --to msgpack --hex", json)).toMatchObject({ status: 0, out: `${back}\n` });
});

test("what MessagePack cannot hold is an error with its line and path, and the rest is kept", () => {
  const lines = [
    "1",
    '{"a":[18446744073709551616]}',
    "1e999",
    '"\\ud800"',
    '{"$bin":"!"}',
    '{"$timestamp":[1,"2"]}',
    "2",
  ];
  const { status, out, errors } = postcard("convert --from json --to msgpack --hex", lines.join("\n"));
  expect([status, out, errors.match(/line \d: BadValue/g).length]).toEqual([1, "01\n02\n", 5]);
  expect(errors).toContain("line 2: BadValue in a[0]");
  expect(postcard("convert --from msgpack --to json --hex", "01 91 c1")).toMatchObject({
    status: 1,
    out: "1\n",
    errors: expect.stringContaining("at offset 1"),
  });
});

test("the Rust crate's capture goes through MessagePack and back unchanged", () => {
  const capture = readFileSync("examples/capture/readings.bin");
  const packed = postcard(`convert --from postcard --to msgpack --structs map ${CAPTURE}`, capture).bytes;
  expect(postcard(`convert --from msgpack --to postcard ${CAPTURE}`, packed).bytes.equals(capture)).toBe(true);
  const json = postcard(`decode ${CAPTURE}`, capture).out;
  expect(postcard("convert --from msgpack --to json -s examples/capture/firmware.rs -t Reading", packed).out).toBe(
    json,
  );
  expect(postcard(`convert --from json --to postcard ${CAPTURE}`, json).bytes.equals(capture)).toBe(true);
});

test.for([
  "--from json --to json",
  "--from postcard --to json",
  "--from json --to msgpack --structs map",
  "--from cbor --to json",
  "--to json",
])("%s is wrong usage", (args) => expect(postcard(`convert ${args}`).status).toBe(2));

test("a field that the schema lacks is refused, unless it may be skipped", () => {
  const command = "convert --from msgpack --to json --hex -s examples/capture/firmware.rs -t Mode";
  const fault = "81 a5 46 61 75 6c 74 82 a4 63 6f 64 65 01 a1 78 02";
  expect(postcard(command, fault)).toMatchObject({ status: 1, errors: expect.stringContaining('found "x"') });
  expect(postcard(`${command} --skip-unknown`, fault)).toMatchObject({ status: 0, out: '{"Fault":{"code":1}}\n' });
});
