// Builds device.wasm and the transform for apps, and holds everything for devices to its size budget.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { ESPRUINO_BUDGET, espruinoSize } from "./espruino-size.js";
import { statusNames } from "./status.js";
import { compile, compileTarget } from "./wasm.js";

/** The most bytes that each file may have. */
export const BUDGETS: Record<"device" | "app", number> = { device: 4096, app: 1500 };

const TRANSFORM: string = "dist/wamr-transform.js";

/** The flags that docs/devices.md gives for an app, besides the transform. */
const APP_FLAGS: string[] =
  "-O3z --noAssert --runtime stub --use abort= --memoryBase 8 --disable mutable-globals,sign-extension,nontrapping-f2i,bulk-memory".split(
    " ",
  );

export async function buildForDevices(): Promise<void> {
  checkHeader();
  const device = await compileTarget("device", "size");
  writeFileSync("dist/device.wasm", device);
  checkBudget("device.wasm", device.length, BUDGETS.device);
  checkMemory("device.wasm", device);

  await build({ entryPoints: ["tooling/wamr/transform.ts"], outfile: TRANSFORM, target: "es2022", sourcemap: true });
  const folder = "build/app";
  linkPackage(folder);
  copyFileSync("examples/assemblyscript/app.ts", `${folder}/app.ts`);
  const gen = `dist/cli.js gen --schema bench/telemetry.rs --target assemblyscript --cobs --out ${folder}/telemetry.ts`;
  execFileSync(process.execPath, gen.split(" "));
  const app = await compileApp(folder);
  writeFileSync(`${folder}/app.wasm`, app);
  checkBudget("the telemetry app", app.length, BUDGETS.app);
  checkMemory("the telemetry app", app);
  checkBudget("the Espruino telemetry module", espruinoSize(), ESPRUINO_BUDGET);
}

/** Makes a folder in which asc finds `postcard-wasm/assembly`, as it would in a user's project. */
export function linkPackage(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/node_modules/postcard-wasm`, { recursive: true });
  symlinkSync(resolve("assembly"), `${folder}/node_modules/postcard-wasm/assembly`, "junction");
}

export function compileApp(folder: string): Promise<Uint8Array> {
  return compile(`${folder}/app.ts`, "--path", `${folder}/node_modules`, "--transform", `./${TRANSFORM}`, ...APP_FLAGS);
}

/** WAMR allocates up to `__heap_base` but checks against the next multiple of 4,096, so any other value exposes the host's memory. */
export function checkMemory(name: string, module: Uint8Array): void {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(module)));
  const end: number | undefined = (exports.__heap_base as WebAssembly.Global | undefined)?.value;
  if (!end || end % 4096 !== 0) throw new Error(`${name} has __heap_base at ${end}, not at a multiple of 4,096`);
}

function checkBudget(name: string, size: number, budget: number): void {
  if (size > budget) throw new Error(`${name} is ${size} bytes, past its budget of ${budget}`);
}

function checkHeader(): void {
  const found = [...readFileSync("include/postcard.h", "utf8").matchAll(/POSTCARD_(\w+ = \d+)/g)].map(
    (match) => match[1],
  );
  const wanted = statusNames().map((name, value) => `${name.replace(/\B[A-Z]/g, "_$&").toUpperCase()} = ${value}`);
  if (found.join() !== wanted.join())
    throw new Error(`include/postcard.h must have these statuses: ${wanted.join(", ")}`);
}
