import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { typeCheck } from "../cli/run.js";

test("every schema infers its value's type", () => {
  expect(typeCheck("test/package/inferred.ts")).toEqual({ stdout: "", status: 0 });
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
