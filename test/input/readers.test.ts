import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../tooling/input/input-error.js";
import { JsonReader } from "../../tooling/input/json.js";
import { TextReader, textOf } from "../../tooling/input/text.js";
import { checkJsonText, readInPieces } from "../random/text.js";

const SEEDED = { seed: 4, numRuns: 2000 };

describe("JSON", () => {
  const valuesIn = (text) =>
    readInPieces(new JsonReader(), [text]).map((value) =>
      value instanceof InputError ? value.message.split(":")[0] : JSON.parse(value.tree.source),
    );

  test("values may be on a line each, side by side, or pretty-printed", () => {
    expect(valuesIn('1 "a"\r\n{"b":"}\\""}[]null\n\n[\n[\n2\n]\n]')).toEqual([1, "a", { b: '}"' }, [], null, [[2]]]);
  });

  test.for(['{"a":1', '{"a":', '{"a":"x', '{"a":1,', "{]", "}", "{a:1}", "[1,]", "nul", "# exported 2026 {"])(
    "the broken line %s costs only itself",
    (line) => {
      expect(valuesIn(`{"n":1}\n${line}\n{"n":3}\n{"n":4}\n`)).toEqual([{ n: 1 }, "line 2", { n: 3 }, { n: 4 }]);
    },
  );

  test.for([
    ['{"a":\n  NaN}', 'line 2: not valid JSON: invalid symbol, at "NaN}"'],
    ['{"a":1,\n}', 'line 2: not valid JSON: property name expected, at "}"'],
    ["[1,\n", 'line 1: not valid JSON: value expected, after "[1,"'],
  ])("the error for %j shows its place", ([text, message]) => {
    expect(readInPieces(new JsonReader(), [text])[0].message).toBe(message);
  });

  test.for(['{"Move":[1,', '{"Fault":{"code":', "[", '{"a":[', '"Id'])(
    "the lines after the cut line %s are all read",
    (cut) => {
      expect(valuesIn(`${cut}\n${'"Idle"\n'.repeat(1000)}`)).toEqual(["line 1", ...new Array(1000).fill("Idle")]);
    },
  );

  test("nesting past the stack is an error like any other", () => {
    expect(valuesIn(`${"[".repeat(1e5)}x${"]".repeat(1e5)} 1`)).toEqual(["line 1", 1]);
  });

  test("any text gives what JSON.parse gives or a refusal, wherever it is cut", () => {
    fc.assert(fc.property(fc.nat(), checkJsonText), SEEDED);
  });
});

describe("text", () => {
  const text = "aé😀\n";
  const utf16 = (string) => Buffer.from(string, "utf16le");

  test.for([
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    utf16(`\ufeff${text}`),
    utf16(`\ufeff${text}`).swap16(),
    utf16(text),
    utf16(text).swap16(),
  ])("each encoding is recognised, even a byte at a time: %#", (bytes) => {
    expect(textOf(bytes)).toBe(text);
    expect(
      readInPieces(
        new TextReader(),
        Array.from(bytes, (byte) => Uint8Array.of(byte)),
      ).join(""),
    ).toBe(text);
  });

  test("a legacy code page is refused, with its line", () => {
    expect(() => textOf(Buffer.from("a\nb\né!", "latin1"))).toThrow("line 3: the text is not valid UTF-8");
  });
});
