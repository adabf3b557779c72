import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes } from "../hex.js";
import { CLI, folderWith, postcard, typeCheck } from "./run.js";

const POINT = "/// A place.\n#[derive(Serialize)]\npub struct Point { x: u16, on: bool }\n";
const Point = p.struct({ x: p.u16, on: p.bool });

const cwd = folderWith({
  "point.rs": POINT,
  "utf16.rs": Buffer.from(`\ufeff${POINT.replaceAll("\n", "\r\n")}`, "utf16le"),
  "two.rs": "struct Good(u8);\nstruct Bad(Instant);",
  "point.json": JSON.stringify(p.schemaToJson(Point)),
  "point.js": `import * as p from "postcard-wasm";
    export const Point = p.struct({ x: p.transform(p.u16, { decode: String, encode: Number }), on: p.bool }), other = 1;`,
  "crate/Cargo.toml": '[features]\ndefault = ["a"]\na = ["b"]\nb = []',
  "crate/src/lib.rs": "mod wire;",
  "crate/src/wire/mod.rs": '#[derive(Serialize)] pub struct Point { x: u16, #[cfg(feature = "b")] on: bool }',
});
const run = (args, input) => postcard(args, input, cwd);

test.for(["point.rs", "utf16.rs", "point.json", "point.js", "crate", "crate/Cargo.toml", "crate/src/wire/mod.rs"])(
  "--schema takes %s",
  (schema) => {
    expect(run(`decode --schema ${schema}`, bytes("ac 02 01"))).toMatchObject({
      status: 0,
      out: '{"x":300,"on":true}\n',
      errors: "",
    });
  },
);

test("features and unknown types can be given", () => {
  expect(run("size -s crate --no-default-features").out).toBe("3\n");
  expect(run("size -s crate --no-default-features --features b,a").out).toBe("4\n");
  expect(run("size -s two.rs -t Bad --assume Instant=u64 --cobs --crc crc32").out).toBe("16\n");
});

test.for(["CRC_32_ISCSI", "crc-32/iscsi", "Crc32Iscsi", "iscsi", "crc32c"])("--crc takes %s", (name) => {
  expect(run(`encode -s two.rs -t Vec<u8> --hex --crc ${name}`, "[1,0,32,48]").out).toBe(
    "04 01 00 20 30 8e c8 1a 37\n",
  );
});

test.for([
  ["1e3", "00 00 7a 44\n"],
  ["1 -2.0E0", "00 00 80 3f\n00 00 00 c0\n"],
])("the JSON %s can be typed in place of a file", ([json, out]) => {
  expect(run(["encode", "-s", "point.rs", "-t", "f32", "--hex", json])).toMatchObject({ status: 0, out });
});

test.for([
  ["", "Usage"],
  ["frobnicate", "unknown command"],
  ["decode", "--schema"],
  ["decode -s point.rs --wrong", "--wrong"],
  ["decode -s missing.rs", "cannot read missing.rs"],
  ["decode -s point.rs missing.bin", "cannot read missing.bin"],
  ["decode -s point.rs crate", "cannot read crate"],
  ["decode -s .", "src/lib.rs"],
  ["decode -s two.rs", "choose from Good, Bad"],
  ["decode -s two.rs -t good", "choose from Good, Bad"],
  ["decode -s point.js -t other", "choose from Point"],
  ["decode -s point.rs --crc crc16", "CRC_16_MODBUS"],
  ["decode -s point.rs --crc CRC-24/OPENPGP", "8, 16, 32 or 64 bits"],
  ["gen -s point.rs --target go", "json"],
  ["gen -s point.json --target json -o ./point.json", "would replace"],
  ["gen -s crate --target ts -o crate/src/wire/mod.rs", "would replace"],
  ["gen -s point.rs --target ts --check", "--out"],
  ["gen -s point.rs --target ts -o point.json/a.ts", "cannot write"],
])("`%s` is wrong usage", ([args, words]) => {
  const { status, out, errors } = run(args);
  expect({ status, out }).toEqual({ status: 2, out: "" });
  expect(errors).toContain(words);
  expect(errors).not.toMatch(/^\s+at /m);
});

describe("decode", () => {
  test("prints the good messages, and one line for each bad one", () => {
    expect(run("decode -s point.rs --cobs --hex", "03 07 01 00  03 08 02 00  03 09 01 00  05")).toMatchObject({
      status: 1,
      out: '{"x":7,"on":true}\n{"x":9,"on":true}\n',
      errors: expect.stringMatching(
        /^postcard: BadBool in on at offset 4: .*\npostcard: UnexpectedEnd at offset 12: .*\n$/,
      ),
    });
  });

  test.for(["decode", "inspect", "convert --from postcard --to json"])(
    "%s refuses two frames that a damaged terminator has joined, unless told to skip what trails",
    (command) => {
      const [args, joined] = [`${command} -s point.rs --cobs --hex`, "03 07 01 03 03 09 01 00"];
      expect(run(args, joined)).toMatchObject({ status: 1 });
      expect(run(args, "04 07 01 09 00").errors).toContain("TrailingBytes");
      expect(run(`${args} --skip-trailing`, "04 07 01 09 00")).toMatchObject({ status: 0, errors: "" });
    },
  );

  test("hints at a checksum that was not named", () => {
    expect(run("decode -s point.rs --cobs --hex", "04 07 01 09 00").errors).toMatch(/\npostcard: hint: .*--crc/);
  });

  test("prints what came before a mistake in hex text", () => {
    expect(run("decode -s point.rs --hex", "07 01\nzz")).toMatchObject({
      status: 1,
      out: '{"x":7,"on":true}\n',
      errors: expect.stringContaining("line 2"),
    });
  });

  test("hints at --hex", () => {
    expect(run("decode -s point.rs", "07 01\n").errors).toContain("add --hex");
  });

  test("prints each message of a live pipe as it comes, and ends quietly when its reader goes", async () => {
    const child = spawn(process.execPath, [CLI, "decode", "-s", "point.rs"], { cwd });
    const errors = text(child.stderr);
    child.stdin.on("error", () => undefined).write(bytes("07 01"));
    expect(await once(createInterface(child.stdout), "line")).toEqual(['{"x":7,"on":true}']);
    child.stdout.destroy();
    child.stdin.write(Buffer.alloc(1e6));
    expect([(await once(child, "exit"))[0], await errors]).toEqual([0, ""]);
  });
});

test("encode takes pretty JSON in any encoding, and reports a bad value by its line and path", () => {
  const json = '{\r\n  "x": 300,\r\n  "on": true\r\n}\r\n{"x": -1, "on": true}\r\n{"on": false, "x": 1}';
  const { status, bytes: output, errors } = run("encode -s point.rs", Buffer.from(`\ufeff${json}`, "utf16le"));
  expect([status, output.toString("hex")]).toEqual([1, "ac02010100"]);
  expect(errors).toBe("postcard: line 5: BadValue in x: expected u16 (an integer from 0 to 65535), found -1\n");
});

test("encode takes an array of structs as many messages", () => {
  const { out, errors } = run("encode -s point.rs --hex", '[\n{"x":1,"on":true},\n{"x":2},\n{"x":3,"on":true}\n]');
  expect([out, errors]).toEqual(["01 01\n03 01\n", expect.stringContaining("line 3: BadValue in on")]);
});

test("inspect shows how far it got, and why it stopped", () => {
  const { status, out, errors } = run("inspect -s point.rs --hex", "07 01 ac 02 09 ff");
  expect(out.replace(/ +/g, " ").split("\n")).toEqual([
    "message 1 at offset 0, 2 bytes:",
    " 0 07 x 7",
    " 1 01 on true",
    "",
    "message 2 at offset 2, 4 bytes:",
    " 2 ac 02 x 300",
    " 4 09 ff on (not read)",
    "",
  ]);
  expect([status, errors]).toEqual([1, "postcard: BadBool in on at offset 4: expected 00 or 01, found 09\n"]);
  expect(run("inspect -s point.rs --hex --cobs", "09 07 00").out).toMatch(/09 07 00 +\(not read\)/);
});

describe("gen", () => {
  test("json is the stored form", () => {
    expect(JSON.parse(run("gen -s point.rs --target json").out)).toEqual(p.schemaToJson(Point));
  });

  test("--check tells a stale file from a fresh one, and writes nothing", () => {
    const args = "gen -s point.rs --target ts --out fresh.ts";
    expect(run(`${args} --check`).status).toBe(1);
    expect([run(args).status, run(`${args} --check`).status]).toEqual([0, 0]);
    expect(run(`${args} --check --cobs`).errors).toContain("it was written with --target ts, so give those flags");
    writeFileSync(`${cwd}/fresh.ts`, "stale");
    expect([run(`${args} --check`).status, readFileSync(`${cwd}/fresh.ts`, "utf8")]).toEqual([1, "stale"]);
  });

  test("a failed run leaves --out as it was, and a bad type fails only itself", () => {
    writeFileSync(`${cwd}/kept.ts`, "kept");
    expect(run("gen -s two.rs --target ts --out kept.ts")).toMatchObject({
      status: 1,
      errors: expect.stringContaining("two.rs:2"),
    });
    expect([readFileSync(`${cwd}/kept.ts`, "utf8"), readdirSync(cwd).filter((name) => name.endsWith(".tmp"))]).toEqual([
      "kept",
      [],
    ]);
    expect(run("gen -s two.rs --target ts")).toMatchObject({
      status: 1,
      out: expect.stringContaining("export const Good"),
    });
  });

  test("names and comments stay text", () => {
    const folder = folderWith({
      "odd.rs": `/// */ throw 1; /*
        /// @ts-nocheck
        #[doc = "\\u{2028}throw 2"]
        pub struct p { #[serde(rename = "\\"}); throw 3; //")] a: class, __proto__: Vec<p>, map: std::collections::BTreeMap<u8, Map> }
        pub enum class { #[serde(rename = "\${throw 4}\\n")] A }
        pub struct Map;`,
      "use.ts": `import * as p from "postcard-wasm"; import { p_2 } from "./odd.js";
        const value: p_2 = p.codec(p_2).decode(new Uint8Array(3)); console.log(JSON.stringify(value));`,
    });
    expect(postcard("gen -s odd.rs --target ts -o odd.ts --crc kermit", "", folder).status).toBe(0);
    expect(typeCheck(`${folder}/use.ts`)).toEqual({ stdout: "", status: 0 });
    const { stdout } = spawnSync(process.execPath, ["--import", "tsx", `${folder}/use.ts`], { encoding: "utf8" });
    expect(Object.keys(JSON.parse(stdout))).toEqual(['"}); throw 3; //', "__proto__", "map"]);
  });
});

describe("a length prefix and a checksum's order", () => {
  const FLAGS = "-s point.rs --hex --prefix u16be --crc CRC-16/XMODEM --crc-order be";
  // The checksum is Python's `binascii.crc_hqx` of ac 02 01.
  const FRAME = "00 05 ac 02 01 be be";

  test("work in encode, decode, inspect and size", () => {
    expect(run(`encode ${FLAGS}`, '{"x":300,"on":true}').out).toBe(`${FRAME}\n`);
    const { out, errors, status } = run(`decode ${FLAGS}`, `${FRAME} 00 03 01 02 03 ${FRAME}`);
    expect([out, status]).toEqual(['{"x":300,"on":true}\n'.repeat(2), 1]);
    expect(errors).toContain("BadCrc at offset 7");
    const shown = run(`inspect ${FLAGS}`, `00 03 01 02 03 ${FRAME}`).out;
    expect(shown).toMatch(/message 2 at offset 5, 7 bytes:\n +5 +00 05 +\(length: 5 bytes\)\n +7 +ac 02 +x +300/);
    expect(run("size -s point.rs --prefix u32le").out).toBe("8\n");
  });

  test("bytes left in a frame are refused unless they are to be skipped", () => {
    expect(run("decode -s point.rs --hex --prefix u8", "03 01 01 07").errors).toContain("--skip-trailing");
    expect(run("decode -s point.rs --hex --prefix u8 --skip-trailing", "03 01 01 07").out).toBe('{"x":1,"on":true}\n');
  });

  test("frame MessagePack too", () => {
    expect(run("convert --from json --to msgpack --hex --prefix varint", "[1]").out).toBe("02 91 01\n");
  });

  test("are written into generated TypeScript", () => {
    expect(run(`gen --target ts ${FLAGS.replace("--hex", "")}`).out).toContain(
      'p.codec(Point, { prefix: "u16be", crc: { ...p.CRC_16_XMODEM, order: "be" } })',
    );
  });

  test.for([
    ["decode --prefix u8 --cobs", "cannot be used with"],
    ["decode --prefix u24", "u16be"],
    ["decode --crc-order be", "needs --crc"],
    ["gen --target espruino --prefix u8", "has no --prefix"],
    ["gen --target assemblyscript --crc CRC-32 --crc-order be", "has no --crc-order"],
  ])("%s is wrong usage", ([words, reason]) => {
    const { status, errors } = run(`${words} -s point.rs`);
    expect([status, errors]).toEqual([2, expect.stringContaining(reason)]);
  });
});
