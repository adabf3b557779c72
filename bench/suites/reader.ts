// `postcard gen` on a crate whose modules all see each other through globs, at two sizes.

import { equal } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { duration, median, table } from "../report.js";
import type { Settings } from "../settings.js";

const FOLDER = "build/bench-crate";
const TYPES_IN_A_MODULE = 17;

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

function writeCrate(modules: number): void {
  mkdirSync(`${FOLDER}/src`, { recursive: true });
  writeFileSync(`${FOLDER}/Cargo.toml`, '[package]\nname = "large"\n');
  writeFileSync(
    `${FOLDER}/src/lib.rs`,
    lines(modules, (module) => `pub mod m${module}; pub use m${module}::*;`),
  );
  for (let module = 0; module < modules; module++) {
    const type = (index: number): string => `/// A message.
      #[derive(Debug, serde::Serialize, serde::Deserialize)]
      pub struct T${module}_${index} { id: u32, data: heapless::Vec<u8, 8>, more: Option<${module ? `T${module >> 1}_${index}` : "u8"}> }
      impl T${module}_${index} { pub fn id(&self) -> u32 { self.id } }`;
    writeFileSync(`${FOLDER}/src/m${module}.rs`, `pub use super::*;\n${lines(TYPES_IN_A_MODULE, type)}`);
  }
}

function timeOfGen(types: number): number {
  const start = performance.now();
  const args = ["dist/cli.js", "gen", "--schema", FOLDER, "--target", "ts"];
  const text = execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 26 });
  const time = (performance.now() - start) * 1e6;
  equal(text.match(/^export const/gm)?.length, types);
  return time;
}

export function reader({ runs }: Settings): void {
  const rows = [30, 300].map((modules) => {
    writeCrate(modules);
    const types = modules * TYPES_IN_A_MODULE;
    const time = median(Array.from({ length: runs }, () => timeOfGen(types)));
    rmSync(FOLDER, { recursive: true });
    return [`${types} types in ${modules} modules`, duration(time)];
  });
  table("Rust source to TypeScript", [["Crate", "`postcard gen`, the whole process"], ...rows]);
}
