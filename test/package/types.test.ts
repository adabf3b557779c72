import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, postcard, typeCheck } from "../cli/run.js";

test("every schema infers its value's type", () => {
  expect(typeCheck("test/package/inferred.ts")).toEqual({ stdout: "", status: 0 });
});

test("encoding takes loose values and no wrong ones, and decoded bytes go into a Blob", () => {
  expect(typeCheck("test/package/inputs.ts")).toEqual({ stdout: "", status: 0 });
});

test("programs that were written for version 0.1.0 pass", () => {
  expect(typeCheck("test/package/released.ts")).toEqual({ stdout: "", status: 0 });
});

test("a library can declare what it infers from schemas, with only the exported names", () => {
  const folder = folderWith({
    "package.json": '{ "type": "module" }',
    "library.ts": `import * as p from "postcard-wasm";
      export const codec = p.codec(p.struct({ id: p.u64, data: p.option(p.bytes), mode: p.enum({ A: [p.u8] }) }));
      export const envelope = <T>(body: p.Schema<T>) => p.codec(p.struct({ data: p.bytes, body }));
      export const table = <S extends p.Schema>(item: S) => p.codec(p.map(p.string, item));`,
  });
  for (const path of ["package.json", "dist/types"]) {
    cpSync(path, `${folder}/node_modules/postcard-wasm/${path}`, { recursive: true });
  }
  expect(typeCheck("--declaration", `${folder}/library.ts`)).toEqual({ stdout: "", status: 0 });
});

test("generated schemas and codecs have those types too, recursive ones included", () => {
  const folder = folderWith({
    "types.rs": `pub struct Leaf { id: u64, data: Vec<u8>, note: Option<String> }
      pub struct Tree { leaf: Leaf, rows: Vec<Vec<(u64, u8)>>, index: BTreeMap<u64, Link>, next: Option<Box<Tree>> }
      pub enum Link { End, To(Tree) }`,
    "use.ts": `import { type Leaf, LeafCodec, type Tree, TreeCodec } from "./types.js";
      import type * as p from "postcard-wasm";
      declare const data: Uint8Array;
      const leaf = { id: 1, data };
      const tree = { leaf, rows: [[[1, 2]]], index: new Map([[1, { tag: "End" } as const]]) } as const;
      new Blob([LeafCodec.decode(LeafCodec.encode(leaf)).data]);
      new Blob([TreeCodec.decode(TreeCodec.encode({ ...tree, next: tree })).next?.leaf.data ?? ""]);
      export const codecs: [p.Codec<Leaf>, p.Codec<Tree>] = [LeafCodec, TreeCodec];
      // @ts-expect-error: a string is no integer
      TreeCodec.encode({ ...tree, leaf: { id: "1", data } });`,
  });
  expect(postcard("gen -s types.rs --type Leaf --type Tree --target ts --cobs -o types.ts", "", folder).status).toBe(0);
  expect(typeCheck(`${folder}/use.ts`)).toEqual({ stdout: "", status: 0 });
});

test("an inferred type reads as if it were written by hand", () => {
  mkdirSync("build/hover", { recursive: true });
  writeFileSync(
    "build/hover/show.ts",
    `import type { Infer } from "postcard-wasm";
    import type { Reading } from "../../test/package/inferred.js";
    export const shown = (reading: Infer<typeof Reading>): never => reading;`,
  );
  const { stdout } = typeCheck("build/hover/show.ts");
  for (const part of [
    "{ id: number; mode: {",
    '{ tag: "Move"; value: [number, number]; }',
    "label: string | null; }",
  ]) {
    expect(stdout).toContain(part);
  }
});
