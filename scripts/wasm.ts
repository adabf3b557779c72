// Compiles the targets of asconfig.json into `build/`.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Builds `build/<target>.wasm`, and `build/<target>.ts`, which inlines it for the bindings. */
export async function buildEngine(target: string): Promise<void> {
  const inlined = `build/${target}.ts`;
  const stamp = `${target} ${sourceHash()}`;
  if (existsSync(inlined) && readFileSync(inlined, "utf8").includes(stamp)) return;

  await compile(target);
  // A custom section named by the stamp lets `init` refuse the module of another version.
  const section = Buffer.from([0, stamp.length + 1, stamp.length, ...Buffer.from(stamp)]);
  const binary = Buffer.concat([readFileSync(`build/${target}.wasm`), section]);
  writeFileSync(`build/${target}.wasm`, binary);
  // Hex keeps bytes aligned, so it gzips a fifth smaller than Base64.
  writeFileSync(
    inlined,
    `export const stamp: string = "${stamp}";\nexport const hex: string = "${binary.toString("hex")}";\n`,
  );
}

async function compile(target: string): Promise<void> {
  const asc = await import("assemblyscript/asc");
  const { error, stderr } = await asc.main([`assembly/targets/${target}.ts`, "--target", target]);
  // A warning fails the build too: this compiler is the only type checker that `assembly/` has.
  if (error || stderr.toString()) throw new Error(`${target}.wasm:\n${stderr.toString()}`);
}

function sourceHash(): string {
  const hash = createHash("sha256").update(readFileSync("asconfig.json"));
  const names = readdirSync("assembly", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  for (const name of names.sort()) hash.update(readFileSync(join("assembly", name)));
  return hash.digest("hex").slice(0, 12);
}
