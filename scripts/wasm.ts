// Compiles the targets of asconfig.json into `build/`.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toText } from "../bindings/engine/inlined.js";

/** Builds `build/<target>.wasm`, and `build/<target>.ts`, which inlines it for the bindings. */
export async function buildEngine(target: string): Promise<void> {
  const inlined = `build/${target}.ts`;
  const stamp = `${target} ${sourceHash()}`;
  if (existsSync(inlined) && readFileSync(inlined, "utf8").includes(stamp)) return;

  const compiled = await compile(target);
  // A custom section named by the stamp lets `init` refuse the module of another version.
  const section = Buffer.from([0, stamp.length + 1, stamp.length, ...Buffer.from(stamp)]);
  const binary = Buffer.concat([compiled, section]);
  writeFileSync(`build/${target}.wasm`, binary);
  const text = JSON.stringify(toText(binary));
  writeFileSync(inlined, `export const stamp: string = "${stamp}";\nexport const inlined: string = ${text};\n`);
}

async function compile(target: string): Promise<Uint8Array> {
  const asc = await import("assemblyscript/asc");
  const { error, stderr } = await asc.main([`assembly/targets/${target}.ts`, "--target", target]);
  // A warning fails the build too: this compiler is the only type checker that `assembly/` has.
  if (error || stderr.toString()) throw new Error(`${target}.wasm:\n${stderr.toString()}`);

  // asc runs passes of its own choice. Binaryen's standard ones take another twentieth off.
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(readFileSync(`build/${target}.wasm`));
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  // Any shrink level would merge the interpreter's branches into slower arithmetic.
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(2);
  binaryen.setOneCallerInlineMaxSize(200);
  module.optimize();
  module.optimize();
  return module.emitBinary();
}

function sourceHash(): string {
  const hash = createHash("sha256").update(readFileSync("asconfig.json"));
  const names = readdirSync("assembly", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  for (const name of names.sort()) hash.update(readFileSync(join("assembly", name)));
  return hash.digest("hex").slice(0, 12);
}
