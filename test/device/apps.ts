// Compiles AssemblyScript programs against the library, with the flags that the docs give.

import { writeFileSync } from "node:fs";
import { compileApp, linkPackage } from "../../scripts/devices.js";
import { folderWith } from "../cli/run.js";
import { machine } from "./machine.js";

/** `files` has `app.ts`, and whatever that imports. */
export async function appOf(files) {
  const folder = folderWith({});
  linkPackage(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(`${folder}/${name}`, text);
  writeFileSync(`${folder}/app.wasm`, await compileApp(folder));
  return machine(`${folder}/app.wasm`);
}

/** An app with `size` bytes of data, whose `put` writes a byte anywhere. */
export function appWithData(size) {
  return appOf({
    "app.ts": `export const data = memory.data(${size}, 1);
      export function put(address: usize): i32 { store<u8>(address, 1); return 1; }`,
  });
}
