import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith, typeCheck } from "../cli/run.js";
import { examplesIn, expectedLines } from "./examples.js";
import { checkSession } from "./sessions.js";

test("the README's example goes from a Rust type to values", () => {
  const [source, gen, program, decode, ...others] = examplesIn("README.md").filter(({ needs }) => needs);
  const folder = folderWith({ "sensor.rs": source.code, "main.ts": program.code });
  checkSession(gen.code + decode.code, folder);
  const env = { ...process.env, FORCE_COLOR: "0" };
  const output = execFileSync(process.execPath, ["--import", "tsx", `${folder}/main.ts`], { encoding: "utf8", env });
  expect(output.trimEnd().split("\n")).toEqual(expectedLines(program));
  expect([typeCheck(`${folder}/main.ts`), others]).toEqual([{ stdout: "", status: 0 }, []]);
});
