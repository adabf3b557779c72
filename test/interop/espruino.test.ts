import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { minifyForEspruino } from "../../scripts/espruino-size.js";
import { generateEspruino } from "../../tooling/generate/espruino/index.js";
import { CLI, folderWith } from "../cli/run.js";
import { examplesIn, expectedLines } from "../docs/examples.js";
import { CRC_NAMES } from "../random/generate.js";
import { optionsOf } from "../random/model.js";
import { ROOMY_ENGINES, textSource, valueSource, verify } from "./espruino.js";
import { withRust } from "./examples.js";

const moduleOf = (node, options = {}) => generateEspruino([{ name: "T", node }], options);
const schemaOf = (root) => ({ postcardSchema: 1, root });

// The generator refuses a field named __proto__, and a name does not change the bytes.
const stored = readFileSync("test/vectors/rust.jsonl", "utf8")
  .replaceAll('"name":"__proto__","type"', '"name":"proto","type"')
  .trimEnd()
  .split("\n")
  .map((line) => JSON.parse(line));

const SAFE = 2n ** 53n - 1n;
const wide = ["u64", "i64", "u128", "i128"].flatMap((kind) => {
  const edges = [2n ** 31n, 2n ** 32n, SAFE - 1n, SAFE, SAFE + 1n, SAFE + 2n];
  const values = [...edges, ...(kind[0] === "i" ? edges.map((edge) => -edge) : [])].map(String);
  return [kind, { kind, order: "le" }, { kind, order: "be" }].map((root) => ({
    root,
    values,
    options: { cobs: false },
  }));
});
const framed = [undefined, ...CRC_NAMES].map((name) => ({
  root: "bytes",
  values: [0, 251, 252, 253].map((length) => "a7".repeat(length)),
  options: { cobs: true, crc: name && { name, width: Number(name.split("_")[1]) } },
}));
// Every width in every order of bits. The last has the register of Espruino's own CRC-32, with another ending.
const spelledOut = [
  ...[8, 16, 32, 64].map((width) => {
    const [poly, init, xorout] = [0xad93d23594c935a9n, 0x8123456789abcdefn, 0xf0e1d2c3b4a59687n].map((word) =>
      BigInt.asUintN(width, word),
    );
    return { width, poly: `${poly}`, init: `${init}`, xorout: `${xorout}` };
  }),
  { width: 32, poly: `${0x04c11db7}`, init: `${0xffffffff}`, xorout: "5" },
]
  .flatMap((crc) => [0, 1, 2, 3].map((bits) => ({ ...crc, refin: !!(bits & 1), refout: !!(bits & 2) })))
  .map((crc) => ({ root: "bytes", values: ["", "0123456789abcdeffedcba9876543210"], options: { cobs: false, crc } }));
const drafts = [...wide, ...spelledOut, ...framed].map(({ root, ...rest }, i) => ({
  seed: 9000 + i,
  schema: schemaOf(root),
  ...rest,
}));
const examples = [...stored, ...withRust(drafts, 4)];

function expectedCode({ error, intact }) {
  if (intact === false && error !== "DeserializeBadEncoding") return "BadCrc";
  return error === "SerdeDeCustom" ? "BadEnum" : error.replace("Deserialize", "");
}

/** Pairs of an expression and what it must give, or the code that it must throw. */
function checksOf(example, engine) {
  const decodes = (hex, value) => {
    const { source, isSafe } = valueSource(example.schema, value, engine);
    return [`same(T.decode(B("${hex}")), ${source})`, isSafe ? "true" : "BadValue"];
  };
  const good = example.values.flatMap((value, index) => {
    const { source, isSafe } = valueSource(example.schema, value, engine);
    const hex = example.encoded[index];
    return [[`hex(T.encode(${source}))`, isSafe ? hex : "BadValue"], decodes(hex, value)];
  });
  const damaged = example.decoded.flatMap((rust, index) => {
    const hex = example.inputs[index];
    if (rust.error === "GaveUp") return [];
    return [rust.error ? [`T.decode(B("${hex}"))`, expectedCode(rust)] : decodes(hex, rust.value)];
  });
  return [...good, ...damaged];
}

describe.for(ROOMY_ENGINES)("$name", (engine) => {
  const check = (node, checks, options) => ({ module: moduleOf(node, options), checks });
  const refuses = (node, ...values) =>
    check(
      node,
      values.map((value) => [`T.encode(${value})`, "BadValue"]),
    );

  test.for([
    ["as written", (source) => source],
    ["minified", minifyForEspruino],
  ])("a module %s does what the Rust crate did, with good and damaged bytes", async ([, finish], { annotate }) => {
    const cases = examples.map((example) => {
      const module = finish(moduleOf(p.schemaFromJson(example.schema), optionsOf(example.options)));
      const roomy = "if (exports.limits) { exports.limits.maxDepth = 200; exports.limits.maxEmptyItems = 1e5; }";
      return { seed: example.seed, module: module + roomy, checks: checksOf(example, engine) };
    });
    const count = verify(engine, cases);
    expect(count).toBeGreaterThan(2000);
    await annotate(`${count} checks of ${cases.length} schemas`);
  });

  test("size counts the framing", () => {
    const cases = examples.slice(-framed.length).flatMap(({ options, values, encoded }) => {
      const [sized, bare] = [optionsOf(options), { ...optionsOf(options), cobs: false }];
      const size = `T.size(B("${values[0]}"))`;
      // COBS adds two bytes to a short message.
      return [
        check(p.bytes, [[size, `${encoded[0].length / 2}`]], sized),
        check(p.bytes, [[size, `${encoded[0].length / 2 - 2}`]], bare),
      ];
    });
    verify(engine, cases);
  });

  test("an unknown index is the other variant", () => {
    const Tool = p.enum({ Saw: null, Drill: null, Unknown: null }, { other: "Unknown" });
    const names = "['Saw', 'Unknown', 'Drill']";
    verify(engine, [
      check(p.seq(p.asName(Tool)), [[`same(T.decode(B('0300ac0201')), ${names})`, "true"]]),
      check(Tool, [
        ["T.decode(B('03')).tag", "Unknown"],
        ["hex(T.encode({ tag: 'Drill' }))", "01"],
      ]),
    ]);
  });

  test("the comparison notices a wrong value", () => {
    expect(() => verify(engine, [check(p.seq(p.u8), [["same(T.decode(B('0102')), [3])", "true"]])])).toThrow("1 wrong");
  });

  test("an accumulator gives what Node's does, from strings and bytes, however they are cut", () => {
    const schema = schemaOf({ kind: "tuple", items: ["bool", "bytes"] });
    const crc = { name: "CRC_16_MODBUS", width: 16 };
    const values = ["", "0100", "11".repeat(9), "22".repeat(10), "33".repeat(12), "44".repeat(40)].map((it) => [
      true,
      it,
    ]);
    const framings = [{ cobs: true }, { cobs: true, crc }, { cobs: false, crc }];
    const answers = withRust(
      framings.map((options, seed) => ({ seed, schema, options, values })),
      12,
    );
    const gather = `function (stream, step, hasCallback) {
        var accumulator = T.accumulator(16), results = [];
        for (var at = 0; at < stream.length; at += 2 * step) {
          var bytes = B(stream.substr(at, 2 * step)), text = "";
          for (var i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i]);
          var chunk = at % 4 ? text : bytes;
          if (hasCallback) accumulator.feed(chunk, function (it) { results.push(it); });
          else results = results.concat(accumulator.feed(chunk));
        }
        return results.concat(accumulator.end()).map(function (it) {
          return it.ok ? "=" + hex(it.value[1]) : it.error.code + it.error.offset;
        }).join();
      }`;
    const cases = answers.map(({ options, encoded, inputs }) => {
      const node = p.schemaFromJson(schema);
      const [a, b] = encoded;
      const streams = options.cobs
        ? [`0000${encoded.join("")}${inputs.join("00")}00${a.slice(0, -2)}07${b}${a}02`, encoded[5].slice(0, -2)]
        : [encoded.join(""), a + b + b.slice(0, -2), `${a}02${b}`, `${a}${b.slice(0, -4)}0000${a}`];
      const checks = streams.flatMap((stream) => {
        const ours = p.codec(node, { ...optionsOf(options), limits: { maxBytes: 16 } }).accumulator();
        const expected = [...ours.feed(Buffer.from(stream, "hex")), ...ours.end()]
          .map((it) => (it.ok ? `=${Buffer.from(it.value[1]).toString("hex")}` : it.error.code + it.error.offset))
          .join();
        return [1, 7, 1000].flatMap((step) =>
          [false, true].map((hasCallback) => [`(${gather})("${stream}", ${step}, ${hasCallback})`, expected]),
        );
      });
      return { module: minifyForEspruino(moduleOf(node, optionsOf(options))), checks };
    });
    verify(engine, cases);
  });

  test("an error has its code, message, offset and needed, and no stack trace", () => {
    const describe = `function (error) {
      return [error instanceof Error, error.code, error.message, error.offset, error.needed, /\\sat /.test(error.stack || "")].join();
    }`;
    const thrown = (code) => `(function () { try { ${code}; } catch (error) { return (${describe})(error); } })()`;
    const checks = [
      [thrown("T.encode(-1)"), "true,BadValue,BadValue,,,false"],
      [thrown('T.encodeInto(7, B("00"))'), "true,BufferFull,BufferFull,,3,false"],
      [`(${describe})(T.accumulator().feed([0, 5, 0])[0].error)`, "true,BadEncoding,BadEncoding,1,,false"],
    ];
    verify(engine, [check(p.u8, checks, { cobs: true })]);
  });

  test.for([true, false])("a callback may throw or feed, and no message is lost, with cobs %s", (cobs) => {
    const options = { cobs, crc: { name: "CRC_8_SMBUS", width: 8 } };
    const [{ encoded }] = withRust([{ seed: 0, schema: schemaOf("u8"), options, values: ["1", "2", "3", "4"] }], 0);
    const [a, b, c, d] = encoded;
    const feeding = (onFirst, after) => `(function () {
      var accumulator = T.accumulator(), seen = [];
      function note(it) { seen.push(it.ok ? it.value : it.error.code); if (seen.length == 1) { ${onFirst}; } }
      try { accumulator.feed(B("${a}${b}${c.slice(0, 2)}"), note); } catch (error) { seen.push(error.code); }
      accumulator.feed(B("${after}"), note);
      return seen.join();
    })()`;
    const checks = [
      [feeding('throw { code: "Mine" }', c.slice(2) + d), "1,2,Mine,3,4"],
      [feeding(`accumulator.feed(B("${c.slice(2)}"), note)`, d), "1,2,3,4"],
    ];
    verify(engine, [check(p.u8, checks, optionsOf(options))]);
  });

  test("CRC-32/ISO-HDLC is left to E.CRC32 where a build has it", () => {
    const { options, values, encoded } = examples.findLast((it) => it.options.crc?.name === "CRC_32_ISO_HDLC");
    const module = `var E = { CRC32: function () { throw { code: "called" }; } };${moduleOf(p.bytes, optionsOf(options))}`;
    const encode = `hex(T.encode(B("${values[1]}")))`;
    verify(engine, [
      { module, checks: [[encode, "called"]] },
      { module: `${module}E.CRC32 = undefined;`, checks: [[encode, encoded[1]]] },
    ]);
  });

  test("a method works apart from its codec", () => {
    const apart = (name, ...args) => `(function (method) { return method(${args}); })(T.${name})`;
    const checks = [
      [`hex(${apart("encode", 7)})`, "020700"],
      [apart("encodeInto", 7, 'B("000000")'), "3"],
      [apart("size", 7), "3"],
      [apart("decode", 'B("020700")'), "7"],
      [`["\\x02", "\\x07\\x00"].map(${apart("accumulator")}.feed)[1][0].value`, "7"],
      ["Object.keys(T).join()", "encode,encodeInto,size,decode,accumulator"],
    ];
    verify(engine, [check(p.u8, checks, { cobs: true })]);
  });

  test("encode never coerces", () => {
    // Espruino refuses a lone surrogate in a literal.
    const surrogate = engine.name === "Duktape" ? '"\\udc00"' : 'E.asUTF8("\\xed\\xb0\\x80")';
    const notText = engine.hasUnicode ? surrogate : '"\\xe9"';
    verify(engine, [
      refuses(p.u8, 256, -1, 1.5, '"1"', true, null, "NaN", "[1]"),
      refuses(p.i32, 2 ** 31, -(2 ** 31) - 1, "Infinity", "undefined"),
      refuses(p.f32, '"1"', null),
      refuses(p.bool, 1, '"true"'),
      refuses(p.unit, 0),
      refuses(p.char, '""', '"ab"', 65),
      refuses(p.string, 1, notText),
      refuses(p.bytes, '"ab"', "[256]"),
      refuses(p.tuple([p.u8]), "[]", "[1, 2]", "{ 0: 1, length: 1 }"),
      refuses(p.array(p.u8, 2), "[1]", '"ab"'),
      refuses(p.struct({ a: p.u8 }), "{}", null, 1),
      refuses(p.option(p.option(p.u8)), 1, "{}"),
      refuses(p.enum({ A: null, B: p.u8 }), '"A"', '{ tag: "toString" }', '{ tag: "B" }', "{ tag: 0 }"),
      check(p.struct({ toString: p.option(p.u8) }), [["hex(T.encode({}))", "00"]]),
    ]);
  });

  test("encodeInto writes only what it reports, and nothing when it throws", () => {
    const into = (value, end) =>
      `(function () { var all = B("aaaaaaaaaa"), result;
        try { result = T.encodeInto(${value}, all.subarray(1, ${end})); } catch (e) { result = e.code + (e.needed || ""); }
        return result + " " + hex(all); })()`;
    verify(engine, [
      check(p.tuple([p.u8, p.u16]), [
        [into("[1, 300]", 5), "3 aa01ac02aa"],
        [into("[1, 300]", 3), "BufferFull3 aaaaaaaaaa"],
        [into("[1, -1]", 5), "BadValue aaaaaaaaaa"],
        ["T.size([1, 300])", "3"],
        ["T.decode('abc')", "BadValue"],
      ]),
      check(p.unit, [[into("null", 5), "0 aaaaaaaaaa"]]),
    ]);
  });

  test("bounds, limits and strict UTF-8 hold in both directions", () => {
    const Chain = p.struct({ next: p.option(p.lazy(() => Chain)) });
    const both = (value, hex, code) => [
      [`T.encode(${value})`, code],
      [`T.decode(B("${hex}"))`, code],
    ];
    const notUtf8 = ["0180", "02c080", "03e09fbf", "03eda080", "04f08fbfbf", "04f4908080", "02e282", "03e28241"];
    verify(engine, [
      check(p.bounded(p.string, 2), both(textSource("日", engine), "03e697a5", "TooLong")),
      check(p.bounded(p.bytes, 1), both('B("0102")', "020102", "TooLong")),
      check(p.bounded(p.seq(p.u8), 1), [...both("[1, 2]", "020102", "TooLong"), ["T.decode(B('0109'))[0]", "9"]]),
      check(p.bounded(p.map(p.u8, p.u8), 0), both("[[1, 2]]", "010102", "TooLong")),
      check(p.seq(p.unit), [
        ...both('T.decode(B("8002")).concat([null])', "ffffffff0f", "TooLarge"),
        ['T.decode(B("8002")).length', "256"],
      ]),
      check(Chain, [
        ...both("(function () { var o = {}; o.next = o; return o; })()", `${"01".repeat(16)}00`, "TooDeep"),
        [`T.size(T.decode(B("${"01".repeat(15)}00")))`, "16"],
      ]),
      check(p.asTyped(p.seq(p.u16)), [['T.decode(B("ffffffff0f01"))', "UnexpectedEnd"]]),
      check(p.asObject(p.map(p.string, p.u8)), [['T.decode(B("01095f5f70726f746f5f5f01"))', "BadValue"]]),
      check(
        p.string,
        notUtf8.map((hex) => [`T.decode(B("${hex}"))`, "BadUtf8"]),
      ),
    ]);
  });

  test("the manual's example prints what it says", () => {
    const [recipe, ...blocks] = examplesIn("docs/reference/espruino.md").filter(({ needs }) => needs === "espruino");
    expect(blocks).toHaveLength(1);
    // The port is a loopback that hands over one byte at a time.
    const board = `var console = { log: say }, listener;
      var Serial1 = { setup: function () {}, on: function (event, handler) { listener = handler; },
        write: function (bytes) { for (var i = 0; i < bytes.length; i++) listener(String.fromCharCode(bytes[i])); } };`;
    const cwd = folderWith({ "node_modules/postcard-wasm/bench/telemetry.rs": readFileSync("bench/telemetry.rs") });
    execFileSync("sh", ["-ec", recipe.code.replace("npx postcard", `"${process.execPath}" "${CLI}"`)], {
      cwd,
      stdio: "pipe",
    });
    const telemetry = readFileSync(`${cwd}/modules/telemetry.js`, "utf8");
    const lines = engine.run(`(function () {${board}\n${blocks[0].code}})();`, { telemetry });
    expect(lines).toEqual(expectedLines(blocks[0]));
  });
});
