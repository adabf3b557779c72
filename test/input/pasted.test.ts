import fc from "fast-check";
import { expect, test } from "vitest";
import { HexReader } from "../../tooling/input/hex.js";
import { checkHexText, readInPieces } from "../random/text.js";

function parseHex(text, options) {
  const reader = new HexReader(options);
  return [...reader.read(text), ...reader.read()].flatMap((piece) => [...(piece.bytes ?? [])]);
}

const hex = (bytes) => Buffer.from(bytes).toString("hex");

test.for([
  "010200C8",
  "01 02 00 c8\r\n",
  "01:02:00:c8",
  "01-02-00-C8",
  "1 2 0 C8",
  "[0x01, 0x02, 0x0, 0XC8]",
  "{ 0x01, 2, 0, 200, }",
  "\\x01\\x02\\x00\\xc8",
  "[1, 2, 0, 200]",
  "[01, 02, 00, c8]",
  "[1, 2, 0, c8]",
  "[\n    1,\n    2,\n]\n[0, 200]",
  "0x010200c8",
  "# two records\n01 02 # the first\n00 c8 // the second",
  "<Buffer 01 02 00 c8>",
  "Uint8Array(4) [ 1, 2, 0, 200 ]",
  "Uint8Array(4) [\n  1,   2,\n  0, 200\n]",
  '{"type":"Buffer","data":[1,2,0,200]}',
  "b'\\x01\\x02\\x00\\xc8'",
  "bytearray(b'\\x01\\x02\\x00\\xc8')",
  'b"\\x01\\x02\\0\\xc8"',
  "let frame: [u8; 4] = [1, 2, 0, 200];",
  "const uint8_t frame[4] = { 0x01, 0x02, 0x00, 0xC8 };",
  "unsigned char a_bin[] = {\n  0x01, 0x02, 0x00, 0xc8\n};\nunsigned int a_bin_len = 4;",
  "0000   01 02 00 c8",
  "0000   01 02 00 c8                                       ....",
  "00000000: 0102 00c8                                ....",
  "00000000  01 02 00 c8                                       |....|\n00000004",
  "0000000 01 02 00 c8\n0000004",
  "000000 01 02 00 c8  >....<\n000004",
  "\t0x0000:  0102 00c8                                ....",
  "2026-12-22 10:32:40 01 02\n2026-12-22 10:32:41 00 c8",
  "2026-12-22T10:32:40.120Z 01 02 00 c8",
  "10:32:40 01 02 00 c8",
  "Dec 22 10:32:40 gateway radio[81]: 01 02 00 c8",
  "12:34:56.789 -> 01 02 00 C8",
  "[10:32:40.120] RX (4 bytes): 01 02 00 c8",
  "[  12.345678] uart0: 01 02 00 c8",
  "I (1234) radio: 01 02 00 c8",
  "0.001234 INFO  tx: [1, 2, 0, 200]\n└─ app::send @ src/main.rs:10",
  "\u001b[32mINFO\u001b[0m frame=[01, 02, 00, c8]",
  "[00:00:01.000,000] <inf> main: boot\n[00:00:01.250,000] <inf> main: 01 02 00 c8",
  "RX: 01 02\nRX: 00 c8",
  "RX 12: 01 02\nRX 13: 00 c8",
  "00: 01 02\n02: 00 c8",
  "26-12-22 10:32:40 01 02 00 c8",
  "10:32 01 02 00 c8",
  "[   12] [1, 2, 0, 200]",
  "0102 00 c8",
  "```text\n01 02 00 c8\n```",
  "len: 04 01 02 00 c8",
  "12:00:01 INFO payload=010200c8 seq=12",
  "12:00:01 INFO app: got frame len=4 bytes=[1, 2, 0, 200]",
  "12:00:01 notify 1 2 0 C8",
  "12:00:01 rx: 01 02\n12:00:02 battery: 87\n12:00:03 adc: 1023\n12:00:04 OK\n12:00:05 rx: 00 c8",
  "12-22 10:32:40.123  1234  1250 D BLE     : 01 02 00 c8",
  "I (312) TAG: 0x3ffb4280   01 02   |..|\nI (322) TAG: 0x3ffb4280   00 c8   |..|",
  "Notification handle = 0x000e value: 01 02 00 c8",
  "0x20000100 <buf>:\t0x01\t0x02\n0x20000102 <buf+2>:\t0x00\t0xc8",
  "$1 = {0x1, 0x2, 0x0, 0xc8}",
  "  can0  123   [4]  01 02 00 C8",
  "(1700000000.123456) can0 123#010200C8",
  "Ok([1, 2, 0, 200])",
  "['0x1', '0x2', '0x0', '0xc8']",
])("%j is 01 02 00 c8", (text) => {
  expect(hex(parseHex(text))).toBe("010200c8");
});

test.for([
  ["[10, 20]", {}, "0a14"],
  ["[10, 20]", { radix: 16 }, "1020"],
  ["[10, 20]\n[11, c8]", {}, "102011c8"],
  ["[10, 20]\n[11, 200]", {}, "0a140bc8"],
  ["1 10 20 A C8", {}, "0110200ac8"],
  ["1 2 0 200", { radix: 10 }, "010200c8"],
  ["b'\\x01A\\n'", {}, "01410a"],
  ["10:32:40", {}, "103240"],
  ["AQIAyA==", { base64: true }, "010200c8"],
  ["AQIAyA", { base64: true }, "010200c8"],
  ["AQ==\nAgDI", { base64: true }, "010200c8"],
  ["AECC:A3B6", {}, "aecca3b6"],
  ["3410  34", {}, "341034"],
  ["vec![7u8; 3]", {}, "070707"],
  ["1234 01 02", { radix: 16 }, "12340102"],
  ["12:00:01 app: 01 02\n12:00:02 app: 10", {}, "010210"],
  ["12:00:01 INFO boot done\n12:00:02 INFO data AQIAyA==", { base64: true }, "010200c8"],
  ["-_8=", { base64: true }, "fbff"],
])("%j with %j is %s", ([text, options, expected]) => {
  expect(hex(parseHex(text, options))).toBe(expected);
});

test.for([
  ["hexdump -C", "00000000  ROW  |................|\n*\n00000030  05  |.|\n00000031"],
  ["od -tx1", "0000000 ROW\n*\n0000060 05\n0000061"],
  ["od -Ax", "000000 ROW\n*\n000030 05\n000031"],
  ["od -Ad", "0000000 ROW\n*\n0000048 05\n0000049"],
])("a star in the listing of %s repeats the row before it", ([tool, listing]) => {
  const read = () => hex(parseHex(listing.replace("ROW", new Array(16).fill("ff").join(" "))));
  expect([tool, read()]).toEqual([tool, `${"ff".repeat(48)}05`]);
});

test("a text column that looks like hex is not data", () => {
  expect(hex(parseHex("0000   61 62 20 63 64                                    ab cd"))).toBe("6162206364");
});

test.for([
  ["010", "--radix 10"],
  ["1 2 0 200", "--radix 10"],
  ["AQIAyA==", "--base64"],
  ["0000000 0201 c800", "od -tx1"],
  ["<Buffer 01 02 ... 50 more bytes>", "left out the rest"],
  ["[256]", "a byte"],
  ["[200, c8]", "--radix"],
  ["[-1]", '"-"'],
  ["[1, 2", "not closed"],
  ["1]", '"]"'],
  ["0x", "two digits"],
  ["[0x100]", "two digits"],
  ["\\x1", "two digits"],
  ["\\x012", "two digits"],
  ["\\n", "hex digits"],
  ["0g", '"g"'],
  ["b'\\x01", "not closed"],
  ["booting now", "#"],
  ["[10; 20]", "vec!"],
  ["1234,01,02", "--radix 16"],
  ["1700000000 010200c8", "--radix 16"],
  ["id: 01 02 03", "the number of its label"],
  ["12:00:01 tx: 0102 rx: 0304", '"rx"'],
  ["12:00:01 moved to 10 20", "#"],
  ["000000  10  20  30  40", "od -tx1"],
  ["00000000:     0201", "plain `xxd`"],
  ["0x20000100:\t10\t20", "x/xb"],
  [":0400000001020304F2", "objcopy"],
])("%j is refused, with its line and %j", ([text, words]) => {
  expect(() => parseHex(`00\n${text}`)).toThrow(/^line 2: /);
  expect(() => parseHex(`00\n${text}`)).toThrow(words);
});

test("bare numbers that could be hex or decimal give no byte, and ask for --radix", () => {
  expect(readInPieces(new HexReader(), ["1 10 20\n"])).toEqual([expect.stringMatching(/^line 1: .*--radix 16/)]);
});

test("a listing with a row missing is refused", () => {
  expect(() => parseHex("0000   01 02\n0010   03 04")).toThrow(/^line 2: .*a row is missing/);
});

test.for([
  ["[1, 2\n[3, 4]\n[5, 6]", ["line 1", "0304", "0506"]],
  ["1230 01 02\n01 02\n03 04", ["line 1", "0102", "0304"]],
  ["01 zz\n03 04", ["line 1", "0304"]],
  ["0000   01 02\n0002   03\n\n0000   04", ["010203", "04"]],
  [
    `[00:00:01.234,000] <inf> main: rx:\n${" ".repeat(31)}${"00 ".repeat(16)}|${".".repeat(16)}\n${" ".repeat(31)}01 |.`,
    [`${"00".repeat(16)}01`],
  ],
])("with lines, %j is %j", ([text, expected]) => {
  const results = readInPieces(new HexReader({ lines: true }), [text]);
  expect(results.map(({ bytes, line }) => (bytes ? hex(bytes) : `line ${line}`))).toEqual(expected);
});

test("a pause after the start of a line does not make bytes of a prefix", () => {
  for (const start of ["[100] ", "12 "]) {
    const reader = new HexReader();
    expect([...reader.read(start), ...reader.readUnfinished()]).toEqual([]);
  }
});

test("the lines before a mistake are kept", () => {
  expect(readInPieces(new HexReader(), ["0102\n03 zz"])).toEqual([
    { line: 1, bytes: Uint8Array.of(1, 2) },
    'line 2: expected hex digits, found "z"; remove "zz", or start the line with #',
  ]);
});

test("any text gives the same bytes or the same refusal, wherever it is cut", () => {
  fc.assert(fc.property(fc.nat(), checkHexText), { seed: 4, numRuns: 2000 });
});
