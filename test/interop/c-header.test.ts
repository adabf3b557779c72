// What generated C does beyond the Rust crate's vectors. Bytes here follow the specification of the wire format.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { STATUS } from "../device/driver.js";
import { damage, seeded } from "../random/generate.js";
import { PREFIXES } from "../random/prefixes.js";
import { COMPILERS, run, SANITIZERS, WARNINGS } from "./c/compilers.js";

const CASES = "test/interop/c/cases.rs";

function header(flags = "", schema = CASES) {
  const { status, out, errors } = postcard(`gen --target c -s ${schema} ${flags}`);
  expect([status, errors]).toEqual([0, ""]);
  return out;
}

/** Runs the body of a `main` under the sanitizers, and returns what it prints. */
function execute(headers, body, compiler = COMPILERS[0]) {
  const folder = folderWith({
    ...headers,
    "main.c": `#include <assert.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>
      ${Object.keys(headers)
        .map((name) => `#include "${name}"\n`)
        .join("")}
      int main(void) { ${body}\nreturn 0; }\n`,
  });
  return run(`${compiler} ${WARNINGS} -Wno-overlength-strings ${SANITIZERS} main.c -o program && ./program`, folder);
}

const literal = (bytes) => `"${Buffer.from(bytes).toString("hex").replace(/../g, "\\x$&")}"`;
const cases = { "cases.h": header() };

test("it has a licence line, the doc comments and the crate's constants", () => {
  expect(cases["cases.h"]).toMatch(/^\/\* SPDX-License-Identifier: MIT \*\/\n/);
  expect(cases["cases.h"]).toContain("  /** In decibels. */\n  int8_t gain;");
  expect(cases["cases.h"]).toContain("  /** Stops the motor. */\n  Command_Stop,");
  const body = `assert(CASES_LOWEST == INT64_MIN && CASES_HIGHEST == UINT64_MAX);
    printf("%d %d %d %s", CASES_MAX_SAMPLES, Level_High, Reading_MAX_SIZE, CASES_GREETING);`;
  expect(execute(cases, body)).toBe('3 5 21 é"\\??/\n1');
});

test.for(COMPILERS)("headers with other framing, and with types in common, go together: %s", (compiler) => {
  const released = readFileSync("include/postcard.h", "utf8");
  const headers = {
    "reading.h": header("-t Reading -t Config --cobs --crc CRC-32/ISCSI"),
    "postcard.h": released,
    "command.h": header("-t Command --prefix u16be --crc CRC-16/XMODEM --crc-order be"),
    "ping.h": header("-t Ping -t Never -t Note --crc CRC-8/SMBUS"),
  };
  const body = `Command command;
    uint8_t buffer[8];
    size_t size;
    command.tag = Command_Config;
    command.as.Config.gain = -2;
    assert(Command_encode(&command, buffer, sizeof buffer, &size) == POSTCARD_OK);
    for (size_t i = 0; i < size; i++) printf("%02x", buffer[i]);`;
  // Python's binascii.crc_hqx(b"\x01\xfe", 0) is 0x3de0.
  expect(execute({ ...headers, "again.h": headers["reading.h"] }, body, compiler)).toBe("000401fe3de0");
});

test("two different types of one name do not compile together", () => {
  const other = folderWith({ "other.rs": "struct Config { gain: u8 }" });
  expect(() => execute({ ...cases, "other.h": header("", `${other}/other.rs`) }, "")).toThrow(
    /redefinition of .struct Config/,
  );
});

test.for(["avr", "msp430", "riscv32", "powerpc"])(
  "it compiles for %s, with only the compiler's own headers",
  (target) => {
    const folder = folderWith({ "cases.h": header("--cobs --crc CRC-16/XMODEM"), "use.c": '#include "cases.h"\n' });
    const flags = `--target=${target} -ffreestanding -nostdlibinc -Wno-avr-rtlib-linking-quirks -fsyntax-only`;
    expect(run(`${COMPILERS[1]} ${WARNINGS} ${flags} use.c`, folder)).toBe("");
  },
);

test.for(["gcc -O3", "gcc -Os", "clang -O3"])("%s leaves no call of a library, and no static data", (compiler) => {
  const names = ["Command", "Reading", "Note"];
  const folder = folderWith({
    "a.h": header("-t Command -t Reading --cobs --crc CRC-32"),
    "b.h": header("-t Note --prefix varint"),
    "use.c": `#include "a.h"\n#include "b.h"\n${names
      .map(
        (
          name,
        ) => `size_t echo_${name}(${name} *restrict value, uint8_t *restrict input, uint8_t *restrict output, size_t size) {
          if (${name}_decode(value, input, size, NULL) == POSTCARD_OK) ${name}_encode(value, output, size, &size);
          return size;
        }\n`,
      )
      .join("")}`,
  });
  const symbols = run(`${compiler} ${WARNINGS} -fno-stack-protector -c use.c && nm use.o`, folder).trim().split("\n");
  expect(symbols.filter((line) => !/ [tTr] /.test(line))).toEqual([]);
  expect(symbols.filter((line) => line.includes(" T echo_")).length).toBe(3);
});

test("a value that Rust could not hold is refused, and nothing past its arrays is read", () => {
  const spoilers = {
    "": "Ok",
    "value->label.length = 5000;": "TooLong",
    "value->samples.length = 5000;": "TooLong",
    'memcpy(value->label.data, "\\xed\\xa0\\x80", value->label.length = 3);': "BadUtf8",
    'memcpy(value->label.data, "\\xc0\\x80", value->label.length = 2);': "BadUtf8",
    'memcpy(value->label.data, "\\xc3\\xa9", 2); value->label.length = 1;': "BadUtf8",
    "value->mark = 0xdfff;": "BadChar",
    "value->mark = 0x110000;": "BadChar",
  };
  const each = (spoiler) => `{
    Reading *value = calloc(1, sizeof *value);
    ${spoiler}
    postcard_status status = Reading_encode(value, buffer, sizeof buffer, &size);
    assert(Reading_size(value) == size && (size == 0) == (status != POSTCARD_OK));
    printf("%d ", status);
    free(value);
  }`;
  const body = `uint8_t buffer[Reading_MAX_SIZE];
    size_t size;
    ${Object.keys(spoilers).map(each).join("")}
    Command command = {.tag = (Command_tag)7};
    printf("%d", Command_encode(&command, buffer, sizeof buffer, NULL));`;
  expect(
    execute(cases, body)
      .split(" ")
      .map((status) => STATUS[status]),
  ).toEqual([...Object.values(spoilers), "BadValue"]);
});

test("no variant overwrites the items that the caller supplied for another", () => {
  const body = `uint16_t numbers[2];
    Command_Rename_item names[1];
    Command command = {.as = {.Upload = {.items = numbers, .capacity = 2}, .Rename = {.items = names, .capacity = 1}}};
    assert(!Command_decode(&command, (const uint8_t *)"\\5\\377\\377\\377\\377\\377\\377\\377\\377\\377\\1", 11, NULL));
    assert(command.as.Count == UINT64_MAX);
    assert(!Command_decode(&command, (const uint8_t *)"\\4\\1\\4roof", 7, NULL));
    assert(!Command_decode(&command, (const uint8_t *)"\\3\\2\\7\\254\\2", 5, NULL));
    assert(Command_decode(&command, (const uint8_t *)"\\3\\3\\1\\1\\1", 5, NULL) == POSTCARD_TOO_LONG);
    assert(!Command_decode(&command, (const uint8_t *)"\\144", 1, NULL) && command.tag == Command_Unknown);
    printf("%s %d %d", names[0].data, numbers[0], numbers[1]);`;
  expect(execute(cases, body)).toBe("roof 7 300");
});

test("a string without a bound points into the input, and no bytes at all may be NULL", () => {
  const body = `const uint8_t input[] = {2, 'h', 'i', 1, 7, 1, 9, 0, 0xff};
    Note_grid_item_item rows[1][2];
    Note note = {.grid = {.items = rows, .capacity = 1}}, empty = {0};
    Ping ping;
    size_t used;
    assert(!Note_decode(&note, input, sizeof input, &used) && note.text.data == (const char *)input + 1);
    assert(Note_decode(&empty, NULL, 0, NULL) == POSTCARD_UNEXPECTED_END && !Ping_decode(&ping, NULL, 0, NULL));
    assert(Note_encode(&empty, NULL, 0, NULL) == POSTCARD_BUFFER_FULL);
    printf("%zu %d %zu", used, rows[0][1]._0, Note_size(&empty));`;
  expect(execute(cases, body)).toBe("8 9 2");
});

describe("with a frame", () => {
  const folder = folderWith({
    "packet.json": JSON.stringify(p.schemaToJson(p.struct({ id: p.u16, body: p.rest }))),
    "blob.json": JSON.stringify(p.schemaToJson(p.struct({ id: p.u16, body: p.bytes }))),
  });
  const framings = [
    ["--cobs", { cobs: true }],
    ["--cobs --crc CRC-16/MODBUS", { cobs: true, crc: p.CRC_16_MODBUS }],
    ["--prefix u8 --crc CRC-32/ISCSI --crc-order be", { prefix: "u8", crc: { ...p.CRC_32_ISCSI, order: "be" } }],
    ...PREFIXES.map((prefix) => [`--prefix ${prefix}`, { prefix }]),
  ];

  test.for(framings.flatMap((framing, i) => [[...framing, i % 2 ? "packet" : "blob"]]))(
    "%s: the accumulator gives what Node's does on a noisy line",
    ([flags, options, name]) => {
      const schema = p.schemaFromJson(JSON.parse(readFileSync(`${folder}/${name}.json`, "utf8")));
      const random = seeded(flags.length);
      const { encode } = p.codec(schema, options);
      const head = options.cobs ? 0 : encode({ id: 0, body: new Uint8Array() }).length;
      const frames = random.list(300, (id) => {
        const frame = encode({
          id,
          body: Uint8Array.from(random.list(random.between(0, 50), () => random.between(0, 3))),
        });
        if (!random.oneIn(4)) return frame;
        // A damaged length would lose the place for good.
        return options.cobs ? damage(random, frame) : frame.fill(0xff, head - 1);
      });
      const stream = Buffer.concat([...frames, new Uint8Array(options.cobs ? 1 : 0)]);
      const inNode = p
        .codec(schema, { ...options, limits: { maxBytes: 40 } })
        .accumulator()
        .feed(stream);
      const body = `static const char stream[] = ${literal(stream)};
        uint8_t buffer[${options.cobs ? 39 : 40}];
        postcard_accumulator line;
        postcard_accumulator_init(&line, buffer, sizeof buffer);
        for (size_t at = 0; at + 1 < sizeof stream; at++) {
          T value;
          postcard_status status;
          if (!T_feed(&line, (uint8_t)stream[at], &value, &status)) continue;
          if (status) printf("%d,", status);
          else printf("%d of %zu,", value.id, value.body.length);
        }`;
      const results = execute({ "t.h": header(`-t T ${flags}`, `${folder}/${name}.json`) }, body)
        .split(",")
        .slice(0, -1);
      expect(results.map((result) => STATUS[result] ?? result)).toEqual(
        inNode.map(({ ok, value, error }) => (ok ? `${value.id} of ${value.body.length}` : error.code)),
      );
      expect(results.filter((result) => STATUS[result] === "TooLarge").length).toBeGreaterThan(20);
    },
  );

  test("a message too long for its prefix is refused, and a bad frame says how long it is", () => {
    const body = `static uint8_t data[253], buffer[300];
      T value = {1, {253, data}};
      size_t size, used;
      printf("%d ", T_encode(&value, buffer, sizeof buffer, &size));
      value.body.length = 252;
      assert(!T_encode(&value, buffer, sizeof buffer, &size));
      assert(T_decode(&value, buffer, size - 1, &used) == POSTCARD_UNEXPECTED_END && used == 0);
      assert(T_decode(&value, (const uint8_t *)"\\1\\200\\7", 3, &used) == POSTCARD_UNEXPECTED_END);
      printf("%zu %zu", size, used);`;
    expect(execute({ "t.h": header("-t T --prefix u8", `${folder}/blob.json`) }, body)).toBe(
      `${STATUS.indexOf("TooLarge")} 256 2`,
    );
  });
});

test("with only a checksum, the accumulator goes on after a damaged message", () => {
  // CRC-8/SMBUS of the byte 01 is its polynomial.
  const body = `const uint8_t stream[] = {1, 7, 3, 7, 1, 7};
    uint8_t buffer[Config_MAX_SIZE];
    postcard_accumulator line;
    postcard_accumulator_init(&line, buffer, sizeof buffer);
    for (size_t at = 0; at < sizeof stream; at++) {
      Config value;
      postcard_status status;
      if (Config_feed(&line, stream[at], &value, &status)) printf("%d ", status);
    }`;
  expect(execute({ "t.h": header("--crc CRC-8/SMBUS") }, body)).toBe(`0 ${STATUS.indexOf("BadCrc")} 0 `);
});

test("a type that is shared at each of many levels is written once", () => {
  const deep = Array.from({ length: 24 }).reduce((inner) => p.option(p.enum({ A: [inner], B: [inner, p.u8] })), p.u8);
  const wide = Array.from({ length: 24 }).reduce((inner) => p.tuple([inner, inner]), p.bool);
  for (const schema of [deep, wide]) {
    const text = header("-t T", `${folderWith({ "t.json": JSON.stringify(p.schemaToJson(schema)) })}/t.json`);
    expect(text.length).toBeLessThan(200_000);
    expect(execute({ "t.h": text }, 'static T value; printf("%zu", T_size(&value));')).toBe(
      schema === deep ? "1" : `${2 ** 24}`,
    );
  }
});

test("a recursive type is refused, with a way to write the others", () => {
  const folder = resolve(
    folderWith({ "types.rs": "struct Tree { children: Vec<Tree> } struct Forest(Tree); struct Leaf(u8);" }),
  );
  const { status, errors } = postcard("gen --target c -s types.rs --out types.h", "", folder);
  expect([status, errors]).toEqual([1, expect.stringContaining("Forest: BadSchema: Tree contains itself")]);
  const [skips] = /--skip Tree --skip Forest/.exec(errors);
  expect(postcard(`gen --target c -s types.rs --out types.h ${skips}`, "", folder).status).toBe(0);
  expect(readFileSync(`${folder}/types.h`, "utf8")).toContain("Leaf_encode(");
});

test("a value that points into the buffer is refused, since encoding would overwrite it", () => {
  const body = `uint8_t buffer[16] = {2, 'h', 'i', 0}, other[16];
    Note note = {0};
    assert(!Note_decode(&note, buffer, 4, NULL) && !Note_encode(&note, other, sizeof other, NULL));
    printf("%d", Note_encode(&note, buffer, sizeof buffer, NULL));`;
  expect(STATUS[execute(cases, body)]).toBe("BadValue");
});

test.for(["", "--prefix u16be", "--cobs --crc CRC-16/MODBUS"])("gcc sees that decoding sets a value: %s", (flags) => {
  const folder = folderWith({
    "t.h": header(flags),
    "use.c": `#include "t.h"
      int gain(uint8_t *bytes, size_t length) { Config value; return Config_decode(&value, bytes, length, NULL) ? 0 : value.gain; }
      int mark(uint8_t *bytes, size_t length) { Reading value; return Reading_decode(&value, bytes, length, NULL) || value.mark; }\n`,
  });
  for (const level of ["-Os", "-O2"]) expect(run(`gcc ${level} ${WARNINGS} -c use.c`, folder)).toBe("");
});

describe("names", () => {
  const folder = folderWith({
    "modules.rs": `mod motor { #[derive(Serialize_repr)] #[repr(u8)] pub enum State { Off, On } #[derive(Serialize)] pub struct Config(State); }
      mod radio { #[derive(Serialize_repr)] #[repr(u8)] pub enum State { On = 10 } #[derive(Serialize)] pub struct Config(State); }
      #[derive(Serialize)] struct Motor(motor::Config);
      #[derive(Serialize)] struct Radio(radio::Config);`,
    "members.rs": `#[derive(Serialize)] #[serde(rename_all = "snake_case")]
      enum Op { #[serde(rename = "<")] Less, Get, Scan { names: Option<heapless::Vec<heapless::String<8>, 4>> } }
      #[derive(Serialize)] #[serde(rename_all = "camelCase")] struct Air { dew_point: u8, é: u8, r#type: u8 }`,
    "a/lib.rs": "#[derive(Serialize_repr)] #[repr(u16)] enum Op { Reset = 0x8001 }",
    "b/lib.rs": "#[derive(Serialize_repr)] #[repr(u16)] enum Op { Reset = 0x9001 }",
  });

  test("two types of one name keep their modules, whatever is asked for", () => {
    const headers = Object.fromEntries(
      ["", "-t Motor", "-t Radio"].map((flags, i) => [`${i}.h`, header(flags, `${folder}/modules.rs`)]),
    );
    const body =
      'radio_Config radio = {radio_State_On}; motor_Config motor = {motor_State_On}; printf("%d %d", radio.value, motor.value);';
    expect(execute(headers, body)).toBe("10 1");
    expect(execute({ "1.h": headers["1.h"], "2.h": headers["2.h"] }, body)).toBe("10 1");
  });

  test("members have their names in Rust, however serde sends them and whatever a variant holds", () => {
    const body =
      'Air air = {.dew_point = 1, .u00e9 = 2, .type = 3}; printf("%d %d %d %d", Op_Less, Op_Get, Op_Scan, air.type);';
    expect(execute({ "t.h": header("", `${folder}/members.rs`) }, body)).toBe("0 1 2 3");
  });

  test("a macro that two headers define differently is an error, and not a warning", () => {
    const [a, b] = ["a", "b"].map((crate) => header("", `${folder}/${crate}/lib.rs`));
    const both = folderWith({ "both.h": `${a}${b}` });
    expect(() => run("gcc -w -fsyntax-only both.h", both)).toThrow("Another header has a constant");
  });
});
