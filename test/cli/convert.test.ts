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
  "--from bson --to json",
  "--from json --to msgpack --deterministic",
  "--to json",
])("%s is wrong usage", (args) => expect(postcard(`convert ${args}`).status).toBe(2));

test("a field that the schema lacks is refused, unless it may be skipped", () => {
  const command = "convert --from msgpack --to json --hex -s examples/capture/firmware.rs -t Mode";
  const fault = "81 a5 46 61 75 6c 74 82 a4 63 6f 64 65 01 a1 78 02";
  expect(postcard(command, fault)).toMatchObject({ status: 1, errors: expect.stringContaining('found "x"') });
  expect(postcard(`${command} --skip-unknown`, fault)).toMatchObject({ status: 0, out: '{"Fault":{"code":1}}\n' });
});

test.for([
  ["c3 49 01 00 00 00 00 00 00 00 00", "-18446744073709551617"],
  ["82 f7 f8 20", '[{"$simple":23},{"$simple":32}]'],
  ["d8 20 a1 64 24 74 61 67 f9 3c 00", '{"$tag":[32,{"$map":[["$tag",1.0]]}]}'],
  ["c1 f9 3e 00", '{"$timestamp":[1,500000000]}'],
])("CBOR's %s is %s, both ways", ([hex, json]) => {
  expect(postcard("convert --from cbor --to json --hex", hex)).toMatchObject({ status: 0, out: `${json}\n` });
  expect(postcard("convert --from json --to cbor --hex", json)).toMatchObject({ status: 0, out: `${hex}\n` });
});

test.for([
  ["--from cbor --to msgpack", "9f c2 41 07 c1 01 f7 ff", "93 07 d6 ff 00 00 00 01 c0"],
  [
    "--from cbor --to cbor --deterministic",
    "bf 62 61 61 c6 18 01 61 7a fa 3f c0 00 00 ff",
    "a2 61 7a f9 3e 00 62 61 61 c6 01",
  ],
  ["--from binc --to simple", "75 b4 01 01 61 f5 c8 aa 65 b0 01", "f1 01 d9 01 61 f9 01 c8 aa\ne9 01 d9 01 61"],
  ["--from cbor --to cbor --deterministic", "82 c1 fa 3f 80 00 00 c0 61 78", "82 c1 f9 3c 00 c0 61 78"],
  ["--from binc --to json", "75 48 24 74 61 67 90", '{"$map":[["$tag",1]]}'],
  ["--from json --to msgpack", '{"$tag":1}', "81 a4 24 74 61 67 01"],
])("%s", ([flags, input, output]) => {
  expect(postcard(`convert ${flags} --hex`, input)).toMatchObject({ status: 0, out: `${output}\n` });
});

test.for([
  ["--from cbor --to msgpack", "c6 00", "found tag 6"],
  ["--from cbor --to binc", "c2 49 01 00 00 00 00 00 00 00 00", "fits i64 or u64"],
  ["--from binc --to msgpack", "f5 c8 aa", "from -128 to 127"],
  ["--from msgpack --to cbor", "d4 01 00", "found an extension of type 1"],
  ["--from json --to binc", '{"$tag":[6,1]}', "has no tags"],
])("%s refuses what the target cannot hold", ([flags, input, words]) => {
  expect(postcard(`convert ${flags} --hex`, input)).toMatchObject({
    status: 1,
    out: "",
    errors: expect.stringContaining(words),
  });
});

test.for(["cbor", "cbor --dialect minicbor", "binc", "simple"])(
  "the capture goes through %s and back unchanged",
  (to) => {
    const capture = readFileSync("examples/capture/readings.bin");
    const converted = postcard(`convert --from postcard --to ${to} ${CAPTURE}`, capture).bytes;
    expect(
      postcard(`convert --from ${to.split(" ")[0]} --to postcard ${CAPTURE}`, converted).bytes.equals(capture),
    ).toBe(true);
  },
);
