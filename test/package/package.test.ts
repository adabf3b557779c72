import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { bundle } from "../../scripts/bundle-size.js";

const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" }).trim();

test("a minified bundle with one struct codec is at most 32 KiB gzipped, and works", () => {
  const { code, gzipped } = bundle();
  expect(node("--input-type=module", "--eval", code)).toBe("1n");
  expect(gzipped).toBeLessThanOrEqual(32 * 1024);
});

test("require() gives the very same module as import", () => {
  const program = 'import("postcard-wasm").then((p) => console.log(p.codec === require("postcard-wasm").codec))';
  expect(node("--input-type=commonjs", "--eval", program)).toBe("true");
});
