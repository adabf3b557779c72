import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { examplesIn, expectedLines, PAGES, saveExample, startExample } from "./examples.js";

const examples = PAGES.flatMap(examplesIn);
const programs = examples.filter(({ language }) => language === "ts");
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

test("the programs pass strict type checking", () => {
  rmSync("build/checked", { recursive: true, force: true });
  const files = programs.map((example) => saveExample(example, "build/checked"));
  const options = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node".split(" ");
  const { stdout, status } = spawnSync("npx", ["tsc", ...options, ...files], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test.for(PAGES)("the links in %s lead somewhere", (page) => {
  const links = Array.from(readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g), (match) => match[1]);
  expect(links.filter((link) => !existsSync(join(dirname(page), link)))).toEqual([]);
});
