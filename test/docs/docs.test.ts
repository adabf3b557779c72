import { once } from "node:events";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { folderWith, typeCheck } from "../cli/run.js";
import { examplesIn, expectedLines, PAGES, saveExample, startExample } from "./examples.js";
import { checkSession } from "./sessions.js";

const examples = PAGES.flatMap(examplesIn);
/** These import generated code, so readme.test.ts and test/interop/guides.test.ts check them in a project. */
const isInProject = ({ name, needs }) => /^(README|docs\/guides)/.test(name) && needs;
const programs = examples.filter((one) => one.language === "ts" && one.needs !== "assemblyscript" && !isInProject(one));
const flat = (output) => output.replace(/\s+/g, " ").trim();

test.concurrent.for(programs.filter(({ needs }) => !needs))(
  "$name prints what it says",
  async (example, { expect }) => {
    const child = startExample(example);
    const [output, [status]] = await Promise.all([text(child.stdout), once(child, "close")]);
    expect(status).toBe(0);
    expect(expectedLines(example)).not.toEqual([]);
    expect(flat(output)).toBe(flat(expectedLines(example).join("\n")));
  },
);

const sessions = examples.filter(({ language, needs }) => language === "console" && !needs);

test.for(sessions)("$name shows what its commands print", ({ code }) => {
  const folder = folderWith({});
  cpSync("examples/capture", folder, { recursive: true });
  checkSession(code, folder);
});

test("every block of code is one that a test runs, or a command of package.json", () => {
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const { name, language, needs, code } of examples) {
    expect(["ts", "console", "sh", "text", ...(needs ? ["js", "c", "json", "html", "rust"] : [])], name).toContain(
      language,
    );
    for (const [, script] of code.matchAll(/^npm run ([\w:]+)/gm)) expect(scripts, name).toHaveProperty([script]);
  }
});

test("the programs pass strict type checking", () => {
  rmSync("build/checked", { recursive: true, force: true });
  const files = programs.map((example) => saveExample(example, "build/checked"));
  expect(typeCheck(...files)).toEqual({ stdout: "", status: 0 });
});
