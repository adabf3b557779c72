// Compiles the targets of asconfig.json into `build/`.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Builds `build/<target>.wasm`, and `build/<target>.ts`, which inlines it for the bindings. */
export async function buildEngine(target: string): Promise<void> {
  const inlined = `build/${target}.ts`;
  const stamp = `${target}.wasm ${sourceHash()}`;
  if (existsSync(inlined) && readFileSync(inlined, "utf8").includes(stamp)) return;

  const compiled = await compileTarget(target, "speed");
  // A custom section named by the stamp lets `init` refuse the module of another version.
  const section = Buffer.from([0, stamp.length + 1, stamp.length, ...Buffer.from(stamp)]);
  writeFileSync(`build/${target}.wasm`, Buffer.concat([compiled, section]));
  const text = JSON.stringify(Buffer.from(compiled).toString("base64"));
  writeFileSync(inlined, `export const stamp: string = "${stamp}";\nexport const inlined: string = ${text};\n`);
}

/** Runs the AssemblyScript compiler, and returns the module. */
export async function compile(...args: string[]): Promise<Uint8Array> {
  const asc = await import("assemblyscript/asc");
  let module: Uint8Array | undefined;
  const writeFile = (_: string, contents: Uint8Array | string): void => {
    if (typeof contents !== "string") module = contents;
  };
  const { stderr } = await asc.main([...args, "--outFile", "module.wasm"], { writeFile });
  // A warning fails the build too: this compiler is the only type checker that AssemblyScript has.
  if (!module || stderr.toString()) throw new Error(`asc ${args.join(" ")}:\n${stderr.toString()}`);
  return module;
}

/** Compiles a target of asconfig.json, and then runs Binaryen's standard passes, which take a little more off. */
export async function compileTarget(target: string, goal: "speed" | "size"): Promise<Uint8Array> {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { MVP, SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(await compile(`assembly/targets/${target}.ts`, "--target", target));
  const isSmall = goal === "size";
  module.setFeatures(isSmall ? MVP : SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(2);
  // Any shrink level would merge the interpreter's branches into slower arithmetic.
  binaryen.setShrinkLevel(isSmall ? 2 : 0);
  binaryen.setAlwaysInlineMaxSize(2);
  binaryen.setOneCallerInlineMaxSize(200);
  // This lets Binaryen drop a load whose result is not used.
  binaryen.setTrapsNeverHappen(true);
  try {
    for (let pass = 0; pass < 3; pass++) module.optimize();
    return module.emitBinary();
  } finally {
    // Binaryen's settings hold for the whole process. asc sets the other four before it optimizes, but not this one.
    binaryen.setTrapsNeverHappen(false);
  }
}

/** Changes whenever a module could, so that an unchanged one is not compiled again. */
export function sourceHash(): string {
  const hash = createHash("sha256");
  for (const recipe of ["asconfig.json", "scripts/wasm.ts", "scripts/kernels.ts"]) {
    hash.update(readFileSync(recipe));
  }
  const names = readdirSync("assembly", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  for (const name of names.sort()) hash.update(readFileSync(join("assembly", name)));
  return hash.digest("hex").slice(0, 8);
}
