import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";

function check(file) {
  const options = "--ignoreConfig --noEmit --strict --noErrorTruncation --skipLibCheck --module nodenext".split(" ");
  const { stdout, status } = spawnSync("npx", ["tsc", ...options, file], { encoding: "utf8" });
  return { stdout, status };
}

test("every schema infers its value's type", () => {
  expect(check("test/package/inferred.ts")).toEqual({ stdout: "", status: 0 });
});

test("an inferred type reads as if it were written by hand", () => {
  mkdirSync("build/hover", { recursive: true });
  writeFileSync(
    "build/hover/show.ts",
    `import type { Infer } from "postcard-wasm";
    import type { Reading } from "../../test/package/inferred.js";
    export const shown = (reading: Infer<typeof Reading>): never => reading;`,
  );
  const { stdout } = check("build/hover/show.ts");
  for (const part of [
    "{ id: number; mode: {",
    '{ tag: "Move"; value: [number, number]; }',
    "label: string | null; }",
  ]) {
    expect(stdout).toContain(part);
  }
});
