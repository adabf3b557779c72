// binc and simple. The bytes are those that ugorji/go/codec writes, or reads where it writes no such form.

import * as p from "postcard-wasm";
import * as binc from "postcard-wasm/binc";
import * as simple from "postcard-wasm/simple";
import { pool } from "postcard-wasm/worker";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { receive } from "../random/chunks.js";

test.for([
  [[0, 16, 17], "67 07 9f 10 11", "e9 03 08 00 08 10 08 11"],
  [65536, "12 01 00 00", "0a 00 01 00 00"],
  [2 ** 23, "13 00 80 00 00", "0a 00 80 00 00"],
  [[-1, -2, -65536], "67 08 20 02 23 00 01 00 00", "e9 03 0c 01 0c 02 0e 00 01 00 00"],
  [1.5, "3b 02 3f f8", "05 3f f8 00 00 00 00 00 00"],
  [-0, "3b 01 80", "05 80 00 00 00 00 00 00 00"],
  [{ a: "", b: bytes("01") }, "76 45 61 44 45 62 55 01", "f1 02 d9 01 61 d8 d9 01 62 e1 01 01"],
  [new binc.Ext(255, bytes("aa")), "f5 ff aa", "f9 01 ff aa"],
  [new Date(1700000000500), "89 cf 65 53 f1 00 1d cd 65 00", "18 0f 01 00 00 00 0e dc e5 e8 00 1d cd 65 00 ff ff"],
])("value %# goes both ways", ([value, ...texts]) => {
  for (const [index, format] of [binc, simple].entries()) {
    expect(hex(format.encode(value))).toBe(texts[index]);
    expect(format.decode(bytes(texts[index]), { exact: true })).toEqual(value);
  }
});

test.for([
  [binc, "84 a0 01 3e 20", new Date(1000)],
  [simple, "18 0f 01 00 00 00 0e 77 91 f7 01 00 00 00 00 fe 20", new Date(1000)],
  [simple, "18 10 02 00 00 00 0e 77 91 f7 01 00 00 00 00 00 01 05", new Date(1000)],
  [binc, "39 02 3f c0", 1.5],
  [binc, "27 ff ff ff ff ff ff ff ff", 1n - 2n ** 64n],
  [simple, "dc 00 00 00 00 00 00 00 01 61", "a"],
])("other form %# is read", ([format, text, value]) => {
  expect(format.decode(bytes(text), { exact: true })).toEqual(value);
});

test.for([
  [binc, "65 09", "BadEncoding", 1],
  [binc, "18 00", "BadEncoding", 0],
  [binc, "3b 09", "BadEncoding", 0],
  [binc, "82 84 01", "BadEncoding", 0],
  [binc, "85 43 3b 9a ca 00", "BadEncoding", 0],
  [binc, "65 b0 01", "BadEncoding", 1],
  [binc, "63 00 00 00 01 00 00 00 00", "UnexpectedEnd", 0],
  [binc, "45 ff", "BadUtf8", 0],
  [simple, "e9 01 00", "BadEncoding", 2],
  [simple, "dd", "BadEncoding", 0],
  [simple, "18 01 01", "BadEncoding", 0],
  [simple, "e4 00 00 00 01 00 00 00 01 00", "UnexpectedEnd", 0],
])("bad input %# is refused", ([format, text, code, offset]) => {
  expect(failure(() => format.decode(bytes(text)))).toMatchObject({ code, offset });
});

const DEFINES = "75 b4 01 02 69 64 90";
const USES = "75 b0 01 91";
const RENAMES = "76 b0 01 92 b4 01 02 6e 6f 93";
const Row = p.struct({ id: p.option(p.u8), no: p.option(p.u8) });

test("a symbol is the text that its id had at that place, in fields that are skipped or out of order too", () => {
  expect(binc.decode(bytes(`68 ${DEFINES} ${USES} ${RENAMES} ${USES}`))).toEqual([
    { id: 1 },
    { id: 2 },
    { id: 3, no: 4 },
    { no: 2 },
  ]);
  const Outer = p.struct({ b: Row, a: Row });
  expect(binc.codec(Outer).decode(bytes(`77 45 78 ${DEFINES} 45 61 ${RENAMES} 45 62 ${USES}`))).toEqual({
    a: { id: 3, no: 4 },
    b: { id: null, no: 2 },
  });
});

test("symbols last across the messages of one stream, however it is cut, and no further", async () => {
  const stream = bytes(`${DEFINES} ${USES} ${RENAMES} ${USES}`);
  const values = [{ id: 1 }, { id: 2 }, { id: 3, no: 4 }, { no: 2 }];
  const codec = binc.codec();
  for (let size = 1; size <= stream.length; size++) expect(receive(codec, stream, () => size)).toEqual(values);
  expect(codec.decodeAll(stream)).toEqual(values);
  expect(failure(() => codec.decode(bytes(USES))).message).toContain("a string that has come");
  expect(codec.decodeAll(bytes(DEFINES + `${USES}`.repeat(600_000))).at(-1)).toEqual({ id: 2 });

  const bad = bytes(`${DEFINES} 75 b0 01 44`);
  const blamed = { code: "BadValue", path: ["id"], offset: 10 };
  expect(failure(() => binc.codec(Row).decodeAll(bad))).toMatchObject(blamed);
  const workers = pool({ size: 1 });
  try {
    expect(await workers.decodeAll(codec, stream)).toEqual(values);
    await expect(workers.decodeAll(binc.codec(Row), bad)).rejects.toMatchObject(blamed);
  } finally {
    await workers.close();
  }
});

test("after a bad frame no earlier symbol is trusted, since that frame may have defined it anew", () => {
  const options = { prefix: "u8", crc: p.CRC_32_ISCSI };
  const frames = [DEFINES, RENAMES, USES, DEFINES, USES].map((text) => p.codec(p.rest, options).encode(bytes(text)));
  frames[1][7] ^= 1;
  for (const size of [1, Infinity]) {
    const results = receive(binc.codec(undefined, options), Buffer.concat(frames), () => size);
    expect(results).toMatchObject([{ id: 1 }, { code: "BadCrc" }, { code: "BadEncoding" }, { id: 1 }, { id: 2 }]);
  }
});

test("each use of a symbol counts towards maxBytes", () => {
  const message = bytes(`61 07 d1 b4 01 c8 ${"61".repeat(200)} ${"b0 01".repeat(2000)}`);
  expect(binc.decode(message)).toEqual(new Array(2001).fill("a".repeat(200)));
  for (const schema of [undefined, p.seq(p.string)])
    expect(failure(() => binc.codec(schema, { limits: { maxBytes: 100_000 } }).decode(message)).code).toBe("TooLarge");
});
