// Names that mean something to JavaScript or to Espruino, as the names of fields, variants, keys and types.

import * as p from "postcard-wasm";
import { describe, test } from "vitest";
import { minifyForEspruino } from "../../scripts/espruino-size.js";
import { generateEspruino } from "../../tooling/generate/espruino/index.js";
import { ROOMY_ENGINES, textSource, verify } from "./espruino.js";
import { withRust } from "./examples.js";

const RESERVED = `abstract arguments as async await boolean break byte case catch char class const continue debugger default
  delete do double else enum eval export extends false final finally float for from function get goto if implements import in
  instanceof int interface let long native new null of package private protected public return set short static super switch
  synchronized this throw throws transient true try typeof undefined using var void volatile while with yield`;
const INHERITED = `apply bind call clone constructor emit entries hasOwnProperty isPrototypeOf keys length name on prependListener
  propertyIsEnumerable prototype removeAllListeners removeListener replaceWith toJSON toLocaleString toString valueOf values`;
const GLOBAL = `Array ArrayBuffer D0 E Error Float32Array Function HIGH Infinity Int32Array JSON Math Modules NaN Object Pin Serial1
  String Uint8Array console exports global load module print process require reset save`;
const OF_THE_MODULE = "check codec define encode max option r record some tag u8 value w";
const NAMES = [RESERVED, INHERITED, GLOBAL, OF_THE_MODULE].join(" ").split(/\s+/);

const keys = [...NAMES, "on\0x", "length\0", "__proto__\0x"];
const [some, none, indexed, pairs] = withRust(
  [
    { root: { kind: "option", inner: "bool" }, values: [[true]] },
    { root: { kind: "option", inner: "bool" }, values: [[]] },
    { root: { kind: "tuple", items: ["u32", "bool"] }, values: NAMES.map((_, index) => [`${index}`, true]) },
    { root: { kind: "map", key: "string", value: "bool" }, values: keys.map((key) => [[key, true]]) },
  ].map(({ root, values }, seed) => ({ seed, schema: { postcardSchema: 1, root }, values, options: { cobs: false } })),
  0,
).map(({ encoded }) => encoded);

describe.for(ROOMY_ENGINES)("$name", (engine) => {
  describe.for([
    ["as written", (source) => source],
    ["minified", minifyForEspruino],
  ])("%s", ([, finish]) => {
    const check = (roots, checks) => verify(engine, [{ module: finish(generateEspruino(roots, {})), checks }]);
    const forEachName = (nodeOf, checksOf) =>
      check(
        NAMES.map((name, index) => ({ name: `T${index}`, node: nodeOf(name) })),
        NAMES.flatMap((name, index) => checksOf(`exports.T${index}`, `"${name}"`)),
      );

    test("an optional field of any name is None where it is missing", () => {
      forEachName(
        (name) => p.struct({ [name]: p.option(p.bool) }),
        (type, name) => [
          [`hex(${type}.encode({}))`, none[0]],
          [`hex(${type}.encode(O([[${name}, true]])))`, some[0]],
          [`hex(${type}.encode(Object.create(O([[${name}, true]]))))`, some[0]],
          [`${type}.encode(O([[${name}, function () {}]]))`, "BadValue"],
          [`same(${type}.decode(B("${some[0]}")), O([[${name}, true]]))`, "true"],
          [`${type}.decode(B("${none[0]}"))[${name}] === null`, "true"],
        ],
      );
    });

    test("a required field of any name is BadValue where it is missing", () => {
      const required = [p.u8, p.string, p.struct({ a: p.option(p.u8) })];
      for (const node of required) {
        forEachName(
          (name) => p.struct({ [name]: node }),
          (type) => [[`${type}.encode({})`, "BadValue"]],
        );
      }
    });

    test("a variant may have any name, and no other is taken for it", () => {
      const enumOf = (body) => p.enum(Object.fromEntries(NAMES.map((name) => [name, body])));
      const roots = [
        { name: "T", node: enumOf(p.bool) },
        { name: "Bare", node: p.tuple([p.asName(enumOf(null)), p.bool]) },
        { name: "Other", node: p.enum({ A: p.bool }) },
      ];
      const checks = NAMES.flatMap((name, index) => [
        [`hex(T.encode({ tag: "${name}", value: true }))`, indexed[index]],
        [`T.decode(B("${indexed[index]}")).tag`, name],
        [`hex(exports.Bare.encode(["${name}", true]))`, indexed[index]],
        [`exports.Bare.decode(B("${indexed[index]}"))[0]`, name],
        [`exports.Other.encode({ tag: "${name}", value: true })`, "BadValue"],
      ]);
      check(roots, checks);
    });

    test("a key of an object may be any name but __proto__", () => {
      const checks = keys.flatMap((key, index) => {
        const decoded = `T.decode(B("${pairs[index]}"))`;
        if (key.startsWith("__proto__")) return [[decoded, "BadValue"]];
        return [
          [`Object.keys(${decoded})[0] === ${textSource(key, engine)}`, "true"],
          [`hex(T.encode(${decoded}))`, pairs[index]],
        ];
      });
      check([{ name: "T", node: p.asObject(p.map(p.string, p.bool)) }], checks);
    });

    test("a type of any name is exported by that name, among others and alone", () => {
      const roots = NAMES.map((name, index) => ({ name, node: p.struct({ [`f${index}`]: p.option(p.bool) }) }));
      const checksOf = (name, index) => [
        [`hex(exports.${name}.encode({ f${index}: true }))`, some[0]],
        [`exports["${name}"] === exports.${name}`, "true"],
      ];
      check(roots, [...NAMES.flatMap(checksOf), ["typeof exports.class_2.encode", "function"]]);
      verify(
        engine,
        roots.map((root, index) => ({
          module: finish(generateEspruino([root], {})),
          checks: checksOf(root.name, index),
        })),
      );
    });
  });
});
