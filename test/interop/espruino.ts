// Runs generated modules in Duktape, and in each Espruino binary that ESPRUINO lists, as PATH does.

import { spawnSync } from "node:child_process";
import { delimiter, resolve as resolvePath } from "node:path";
import { expect } from "vitest";
import { folderWith } from "../cli/run.js";
import { bitsOf, membersOf, resolve, toJs } from "../random/model.js";

const WITHOUT_EXTRAS = `
["TextDecoder", "TextEncoder", "Symbol", "Proxy", "Reflect", "Buffer", "CBOR"].forEach(function (name) { delete this[name]; }, this);
["fround", "imul", "trunc", "clz32", "pow"].forEach(function (name) { delete Math[name]; });
delete Number.isInteger; delete Number.isSafeInteger; delete String.fromCodePoint; delete String.prototype.codePointAt;
`;

/** The methods that Espruino gives every object, and Duktape does not. */
const WITH_BUILT_INS = `
["on", "emit", "clone", "prependListener", "removeListener", "removeAllListeners"].forEach(function (name) {
  Object.defineProperty(Object.prototype, name, { value: function () {}, writable: true });
});
`;

/** Values are compared in the engine, and floats are sent as bytes, since Espruino parses and prints them inexactly. */
const HARNESS = `
function say(text) { print("@" + text); }
function B(hex) {
  var bytes = new Uint8Array(hex.length / 2);
  for (var i = 0; i < bytes.length; i++) bytes[i] = parseInt(hex.substr(2 * i, 2), 16);
  return bytes;
}
function hex(bytes) {
  var text = "";
  for (var i = 0; i < bytes.length; i++) text += (256 + bytes[i]).toString(16).substr(1);
  return text;
}
function F(bits) { return new DataView(B(bits).buffer).getFloat64(0); }
function O(pairs) {
  var object = {};
  pairs.forEach(function (pair) { object[pair[0]] = pair[1]; });
  return object;
}
function same(a, b) {
  if (typeof a != typeof b) return false;
  if (typeof a == "number") return isNaN(a) ? isNaN(b) : a === b && 1 / a === 1 / b;
  if (typeof a != "object" || a === null || b === null) return a === b;
  var kinds = [Array, Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array];
  if (kinds.some(function (kind) { return a instanceof kind != b instanceof kind; })) return false;
  if (kinds.some(function (kind) { return a instanceof kind; })) {
    for (var i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
    return a.length == b.length;
  }
  return same(Object.keys(a), Object.keys(b)) && Object.keys(a).every(function (key) { return same(a[key], b[key]); });
}
function attempt(run) {
  try { say(run()); } catch (error) { say(error.code || error); }
}
`;

/** In bytes. A build with larger blocks is one whose memory grows. */
const MAX_BOARD_BLOCK = 16;

function engineOf(name, program, prelude) {
  function runIn(folder, file) {
    const options = { cwd: folder, input: "", encoding: "utf8", maxBuffer: 2 ** 28, timeout: 100_000 };
    const { stdout, stderr, error } = spawnSync(program, [file], options);
    if (error) throw error;
    const lines = Array.from(stdout.matchAll(/^@(.*?)\r?$/gm), (match) => match[1]);
    if (lines.pop() !== "done") throw new Error(`${name} stopped early: ${stdout.slice(-1500)}${stderr}`);
    return lines;
  }

  /** What the script passes to `say`. It can require each of `modules`. */
  function run(script, modules = {}) {
    const sources = Object.entries(modules);
    const loader = `var require = function (name) { var exports = {}; ({${sources.map(
      ([id, source]) => `${id}: function (exports) {\n${source}}`,
    )}})[name](exports); return exports; };`;
    const main = [prelude, HARNESS, prelude && loader, script, 'say("done");'].join("\n");
    return runIn(folderWith({ "main.js": main, ...filesOf(modules) }), "main.js");
  }

  /** In Espruino, a script with no harness but `say`. It can require the module as "stored" or as "inRam". */
  function runBare(script, module) {
    const withSay = (code) => `function say(text) { print("@" + text); }\n${code}\nsay("done");`;
    const folder = folderWith({
      "store.js": withSay('require("Storage").write("stored", require("fs").readFile("node_modules/inRam.js"));'),
      "main.js": withSay(script),
      ...filesOf({ inRam: module }),
    });
    runIn(folder, "store.js");
    return runIn(folder, "main.js");
  }

  const [unit] = run('say("\\u0100".charCodeAt(0));');
  const [blockSize] = prelude ? [] : run("say(process.memory().blocksize);");
  return { name, run, runBare, hasUnicode: unit === "256", isBoard: Number(blockSize) <= MAX_BOARD_BLOCK };
}

function filesOf(modules) {
  return Object.fromEntries(Object.entries(modules).map(([id, source]) => [`node_modules/${id}.js`, source]));
}

const binaries = process.env.ESPRUINO?.split(delimiter).filter(Boolean) ?? [];
export const ENGINES = [
  engineOf("Duktape", "duk", WITHOUT_EXTRAS + WITH_BUILT_INS),
  ...binaries.map((path, index) => engineOf(`Espruino ${index + 1}`, resolvePath(path), "")),
];

/** The engines with room for the harness and many modules, which a build with a board's memory lacks. */
export const ROOMY_ENGINES = ENGINES.filter(({ isBoard }) => !isBoard);

/** Each case is a module, and its checks, which have `exports` and its `T`. Returns how many checks there were. */
export function verify(engine, cases) {
  const script = cases.map(
    ({ module, checks }) => `(function (exports) {
      (function () {\n${module}})();
      var T = exports.T;
      ${checks.map(([code]) => `attempt(function () { return ${code}; });`).join("\n")}
    })({});`,
  );
  const lines = engine.run(script.join("\n"));
  const checks = cases.flatMap(({ checks, seed }) => checks.map(([code, expected]) => ({ seed, code, expected })));
  const wrong = checks.map((check, i) => ({ ...check, found: lines[i] })).filter((it) => it.found !== it.expected);
  expect(wrong.slice(0, 8), `${wrong.length} wrong`).toEqual([]);
  return checks.length;
}

export function textSource(text, { hasUnicode }) {
  const escaped = (code, letter, digits) => `\\${letter}${code.toString(16).padStart(digits, "0")}`;
  if (!hasUnicode) return `"${Array.from(Buffer.from(text), (byte) => escaped(byte, "x", 2)).join("")}"`;
  return `"${text.replace(/[^\w ]/g, (unit) => escaped(unit.charCodeAt(0), "u", 4))}"`;
}

/** The value that docs/reference/espruino.md promises, as source, and whether its integers are all safe. */
export function valueSource(schema, root, engine) {
  let isSafe = true;
  const object = (pairs) => `O([${pairs.map(([key, value]) => `[${textSource(key, engine)},${value}]`)}])`;

  function body(form, values) {
    const members = membersOf(form).map((member, index) => spell(values[index], member));
    if (form.fields) return object(form.fields.map(({ name }, index) => [name, members[index]]));
    return form.items ? `[${members}]` : (members[0] ?? "null");
  }

  function isNullable(of) {
    const type = resolve(schema, of);
    if (type.kind !== "struct") return type.kind === "unit" || type.kind === "option";
    return type.inner ? isNullable(type.inner) : !type.items && !type.fields;
  }

  function spell(value, of) {
    const type = resolve(schema, of);
    switch (type.kind) {
      case "unit":
      case "bool":
        return String(value);
      case "char":
      case "string":
        return textSource(value, engine);
      case "bytes":
        return `B("${value}")`;
      case "f32":
      case "f64": {
        const bits = Buffer.alloc(8);
        bits.writeDoubleBE(toJs(schema, value, type));
        return `F("${bits.toString("hex")}")`;
      }
      case "option":
        if (!value.length) return "null";
        return isNullable(type.inner) ? `{some:${spell(value[0], type.inner)}}` : spell(value[0], type.inner);
      case "seq":
      case "array": {
        const items = `[${value.map((item) => spell(item, type.item))}]`;
        const { kind } = resolve(schema, type.item);
        if (!type.view || (kind[0] !== "f" && bitsOf(kind) > 32)) return items;
        return `new ${toJs(schema, [], type).constructor.name}(${items})`;
      }
      case "map":
        if (type.view) return object(value.map(([key, item]) => [key, spell(item, type.value)]));
        return `[${value.map(([key, item]) => `[${spell(key, type.key)},${spell(item, type.value)}]`)}]`;
      case "tuple":
      case "struct":
        return body(type, value);
      case "enum": {
        const { name, ...form } = type.variants[value[0]];
        const tag = textSource(name, engine);
        if (type.view) return tag;
        return Object.keys(form).length ? `{tag:${tag},value:${body(form, value[1])}}` : `{tag:${tag}}`;
      }
      default:
        if (Number.isSafeInteger(Number(value))) return value;
        isSafe = false;
        return spell(String(new BigUint64Array(Float64Array.of(Number(value)).buffer)[0]), "f64");
    }
  }

  return { source: spell(root, schema.root), isSafe };
}
