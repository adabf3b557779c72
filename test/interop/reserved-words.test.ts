// Each target's compiler takes every reserved word of every target as the name of a field, a variant and a type.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import * as p from "../../bindings/index.js";
import { NO_PREFACE } from "../../tooling/generate/preface.js";
import { TARGETS } from "../../tooling/generate/targets.js";
import { folderWith, typeCheck } from "../cli/run.js";
import { appOf } from "../device/apps.js";
import { COMPILERS, run, WARNINGS } from "./c/compilers.js";

const TYPESCRIPT = `abstract accessor any arguments as assert asserts async await bigint boolean break case catch class const
  constructor continue debugger declare default defer delete do else enum eval export exports extends false finally for from
  function get global globalThis if implements import in infer instanceof interface intrinsic is keyof let module namespace
  never new null number object of out override package private protected prototype public readonly require return satisfies
  set static string super switch symbol this throw true try type typeof undefined unique unknown using var void while with
  yield NaN Infinity Object Promise __proto__ toString p rpc Map Uint8Array`;

const C = `alignas alignof and and_eq asm auto bitand bitor bool char char8_t char16_t char32_t co_await co_return co_yield
  compl concept const_cast consteval constexpr constinit decltype double dynamic_cast explicit extern final float friend goto
  inline int long mutable noexcept not not_eq nullptr operator or or_eq register reinterpret_cast requires restrict short
  signed sizeof static_assert static_cast struct template thread_local typedef typeid typename typeof_unqual union unsigned
  virtual volatile wchar_t xor xor_eq _Alignas _Atomic _Bool _Complex _Generic _Noreturn _Pragma _Static_assert __attribute__
  __LINE__ __func__ NULL EOF errno stdin unix linux main std offsetof defined size_t uint8_t int_fast16_t uintptr_t SIZE_MAX
  INT8_MIN UINT64_MAX postcard postcard_writer POSTCARD_OK`;

/** What generated code calls its own parts. */
const OURS = `value in out i j k tag as some items length capacity data size bytes buffer used line byte status index unused
  encode decode write read create put feed reader writer Flavor Status Reader BYTES MAX_SIZE Fields_put Choice_tag`;

const globals = readFileSync("node_modules/assemblyscript/std/assembly/index.d.ts", "utf8").matchAll(
  /^declare (?:abstract )?(?:class|function|const|let|type|namespace) (\w+)/gm,
);
const WORDS = [...new Set(`${TYPESCRIPT} ${C} ${OURS}`.split(/\s+/))];
const bodyOf = (type) => Object.fromEntries(WORDS.map((word) => [word, type]));

function generate(target, typeNames = WORDS) {
  const parts = () => p.struct({ id: p.u8, text: p.string, samples: p.bounded(p.seq(p.i16), 2) });
  const roots = [
    { name: "Fields", node: p.struct(bodyOf(p.u8)) },
    { name: "Choice", node: p.enum(bodyOf(p.u8)) },
    { name: "Renamed", node: p.struct({ default: p.u8, default_: p.u8 }) },
    ...typeNames.map((name) => ({ name, node: parts() })),
  ];
  return TARGETS[target].generate(roots, { cobs: true }, NO_PREFACE, []);
}

test("TypeScript", async () => {
  const folder = folderWith({ "types.ts": generate("ts") });
  expect(typeCheck(`${folder}/types.ts`)).toEqual({ stdout: "", status: 0 });
  const { FieldsCodec, ...others } = await import(resolve(folder, "types.ts"));
  expect(Object.keys(others).length).toBe(2 * WORDS.length + 5);
  expect(Object.keys(FieldsCodec.decode(FieldsCodec.encode(bodyOf(1))))).toEqual(WORDS);
});

test("AssemblyScript", async () => {
  const types = generate("assemblyscript", [...new Set([...WORDS, ...Array.from(globals, (match) => match[1])])]);
  const classes = Array.from(types.matchAll(/^export class (\w+)/gm), (match) => match[1]).filter(
    (name) => !name.endsWith("_samples"),
  );
  expect(classes.length).toBeGreaterThan(WORDS.length);
  // The compiler reads a method's body only if it is called.
  const app = await appOf({
    "types.ts": types,
    "app.ts": `import * as types from "./types";
      const BUFFER = memory.data(1024);
      export function useAll(): void {
        ${classes.map((name) => `types.${name}.create().decode(BUFFER, types.${name}.create().size());`).join("\n")}
      }
      export function send(): usize {
        const value = types.Renamed.create();
        value.default__ = 7;
        value.default_ = 9;
        value.encode(BUFFER, 4);
        return BUFFER;
      }
      export function tag(): u32 { return types.Choice.default; }`,
  });
  expect([...app.peek(app.call("send"), 4)]).toEqual([3, 7, 9, 0]);
  expect(app.call("tag")).toBe(WORDS.indexOf("default"));
});

test.for([...COMPILERS, "gcc -xc -std=gnu2x", "g++ -xc++ -std=gnu++20"])("%s", (compiler) => {
  const folder = folderWith({
    "types.h": generate("c"),
    "main.c": `#include <assert.h>
      #include <errno.h>
      #include "types.h"
      int main(void) {
        const Renamed sent = {7, 9};
        return sent.default__ == 7 && sent.default_ == 9 && Choice_default == ${WORDS.indexOf("default")} ? 0 : 1;
      }\n`,
  });
  expect(run(`${compiler} ${WARNINGS.replace("-Wshadow", "")} main.c -o program && ./program`, folder)).toBe("");
});
