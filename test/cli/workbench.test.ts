// The command on pasted text, into spreadsheets, and where output or input goes wrong.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bytes } from "../hex.js";
import { CLI, folderWith, postcard } from "./run.js";

const cwd = folderWith({
  "types.rs": `
    struct Pair(u8, u8);
    enum Mode { Idle, Run(u16), Move { x: i8, y: i8 } }
    struct Row { id: u64, at: Pair, mode: Mode, note: Option<String>, samples: Vec<i8> }
    enum List { End, Next(Box<List>) }`,
});
const run = (args, input) => postcard(args.replace(" ", " -s types.rs "), input, cwd);
const shell = (script) =>
  spawnSync("bash", ["-c", `postcard() { node ${CLI} "$@"; }; ${script}`], { cwd, encoding: "utf8" });

describe("text", () => {
  test("with --lines, a short line costs only itself", () => {
    expect(run("decode -t Pair --lines", "01 02\n03\n05 06\n")).toMatchObject({
      status: 1,
      out: "[1,2]\n[5,6]\n",
      errors: expect.stringMatching(/^postcard: line 2: UnexpectedEnd[^\n]*\n$/),
    });
  });

  test("with --lines, a long line is refused unless its rest is to be skipped", () => {
    expect(run("decode -t Pair --lines", "[1, 2, 3]")).toMatchObject({
      status: 1,
      out: "",
      errors: expect.stringMatching(/line 1: TrailingBytes.*--skip-trailing/s),
    });
    expect(run("decode -t Pair --lines --skip-trailing", "[1, 2, 3]").out).toBe("[1,2]\n");
  });

  test("no value is printed before its radix is known", () => {
    const lines = `${"[10, 20]\n".repeat(20_000)}[11, c8]\n`;
    expect(run("decode -t Pair --hex", lines).out).toBe(`${"[16,32]\n".repeat(20_000)}[17,200]\n`);
  });

  test("base64 is read and written", () => {
    expect(run("decode -t Pair --base64 AQIAyA==").out).toBe("[1,2]\n[0,200]\n");
    expect(run("encode -t Pair --base64", "[1,2] [0,200]").out).toBe("AQI=\nAMg=\n");
  });

  test("inspect and convert read the same forms", () => {
    expect(run("inspect -t Pair --lines", "10:32:40 01 02\n").out).toMatch(/on line 1, 2 bytes:\n +0 +01 .*\n +1 +02 /);
    expect(postcard("convert --from msgpack --to json --hex", "0000   92 01 02").out).toBe("[1,2]\n");
  });
});

describe("decode", () => {
  test("with no schema, prints each frame as hex", () => {
    expect(postcard("decode --cobs", bytes("03 01 02 00 01 02 c8 00")).out).toBe("01 02\n00 c8\n");
    expect(postcard("decode --prefix u16be", bytes("00 02 01 02 00 01 07")).out).toBe("01 02\n07\n");
  });

  test("shows noise that is text, and the frames around it", () => {
    const input = Buffer.concat([
      bytes("03 01 02 00"),
      Buffer.from("panicked at main.rs\r\n"),
      bytes("00 03 03 04 00"),
    ]);
    expect(run("decode -t Pair --cobs", input)).toMatchObject({
      out: "[1,2]\n[3,4]\n",
      errors: expect.stringContaining("text: panicked at main.rs\n"),
    });
  });

  test("--count leaves a flash page's padding alone", () => {
    const page = Buffer.concat([bytes("01 02"), Buffer.alloc(4094, 0xff)]);
    expect(run("decode -t Pair --count 1", page)).toMatchObject({ status: 0, out: "[1,2]\n", errors: "" });
    expect(run("decode -t Mode --count 1", page)).toMatchObject({ status: 0, out: '{"Run":2}\n', errors: "" });
  });

  test("hints at detect once when most frames fail, and sums up the rest", () => {
    const { status, errors } = run("decode -t Pair --cobs --crc crc32", bytes("07 01 02 03 04 05 06 00".repeat(500)));
    expect(status).toBe(1);
    expect(errors.match(/postcard detect/g)).toHaveLength(1);
    expect(errors.match(/^postcard: BadCrc/gm)).toHaveLength(10);
    expect(errors).toContain("490 more bad messages: 490 BadCrc");
  });

  test("names the flag that raises a limit", () => {
    expect(run("decode -t List --limit maxDepth=2", bytes("01 01 01 00")).errors).toContain("--limit maxDepth=");
  });
});

describe("--csv", () => {
  test("has a column for each leaf, and every digit", () => {
    const input = bytes("ffffffffffffffffff01 0102 02 ff 05 01 03 612c22 02 01 fe   07 0304 00 00 00");
    expect(run("decode -t Row --csv", input).out.split("\n")).toEqual([
      "id,at.0,at.1,mode,mode.Run,mode.Move.x,mode.Move.y,note,samples",
      '18446744073709551615,1,2,Move,,-1,5,"a,""","[1,-2]"',
      "7,3,4,Idle,,,,,[]",
      "",
    ]);
  });

  test("gives a top-level enum a tag column", () => {
    expect(run("decode -t Mode --csv", bytes("01 07 00")).out).toBe("tag,Run,Move.x,Move.y\nRun,7,,\nIdle,,,\n");
  });

  test.for(["=1+1", "+1", "-1", "@A1", " =1", "\t1"])("keeps the text %j from being a formula", (text) => {
    const input = Buffer.concat([Buffer.of(text.length), Buffer.from(text)]);
    expect(run("decode -t String --csv", input).out).toBe(`value\n'${text}\n`);
  });

  test("tells None from a Some that holds only Nones", () => {
    const input = bytes("07 00  07 01 00 00");
    expect(run("decode -t (u8,Option<(Option<u8>,Option<u8>)>) --csv", input).out).toBe(
      '0,1\n7,null\n7,"[null,null]"\n',
    );
  });

  test("has its heading even with no message", () => {
    expect(run("decode -t Pair --csv").out).toBe("0,1\n");
  });
});

describe("nothing is lost", () => {
  writeFileSync(`${cwd}/noisy.bin`, bytes("03 01 02 00 03 01 02 00 02 01 00".repeat(20_000)));

  test.for(["decode -s types.rs -t u8 noisy.bin", "gen -s types.rs -t Row --target assemblyscript"])(
    "output of `%s` that meets a size limit is an error",
    (command) => {
      expect(shell(`ulimit -f 1; postcard ${command} > cut.txt`)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("cut short"),
      });
    },
  );

  test("the job goes on when standard error closes", () => {
    shell("postcard decode -s types.rs -t Pair --cobs noisy.bin 2>&1 >good.jsonl | head -1");
    expect(readFileSync(`${cwd}/good.jsonl`, "utf8")).toBe("[1,2]\n".repeat(40_000));
  });

  test("the lines after a cut one are all written", () => {
    expect(run("encode -t Mode --hex", `{"Move":{"x":\n${'"Idle"\n'.repeat(1000)}`)).toMatchObject({
      status: 1,
      out: "00\n".repeat(1000),
      errors: expect.stringMatching(/^postcard: line 1: [^\n]*\n$/),
    });
  });

  test("a list 800 deep comes back from its JSON", () => {
    const input = Buffer.concat([Buffer.alloc(800, 1), Buffer.of(0)]);
    expect(run("encode -t List", run("decode -t List", input).out).bytes).toEqual(input);
  });

  test("an unknown field lists the known ones", () => {
    expect(run("encode -t Mode --hex", '{"Move":{"x":1,"z":2}}').errors).toContain('found "z"; its fields are x, y');
  });

  test("gen --out makes its folder", () => {
    expect(run("gen --target ts --out made/here/types.ts").status).toBe(0);
    expect(existsSync(`${cwd}/made/here/types.ts`)).toBe(true);
  });
});
