// Jest and Vitest, as a user runs them on the packed package.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { documented } from "./exercised.js";
import { projectWith, tarball } from "./packed.js";

/** They are large, and only this file needs them. The environment brings jsdom, which Vitest uses too. */
const RUNNERS = ["jest@30.5.2", "jest-environment-jsdom@30.5.2", "vitest@4.1.12"];

const MODULES = Object.entries({
  p: "postcard-wasm",
  msgpack: "postcard-wasm/msgpack",
  rpc: "postcard-wasm/rpc",
  rust: "postcard-wasm/rust",
  worker: "postcard-wasm/worker",
  web: "node:stream/web",
});
const CASES = readFileSync("test/interop/runner-cases.js", "utf8");

let project: string;
beforeAll(() => {
  project = projectWith(tarball(), ...RUNNERS);
  const requires = MODULES.map(([name, id]) => `const ${name} = require("${id}");`);
  const imports = [
    ...MODULES.map(([name, id]) => `import * as ${name} from "${id}";`),
    'import { createRequire } from "node:module";',
    "const require = createRequire(import.meta.url);",
  ];
  writeFileSync(`${project}/required.test.cjs`, [...requires, CASES].join("\n"));
  writeFileSync(`${project}/imported.test.js`, [...imports, CASES].join("\n"));
  writeFileSync(`${project}/setup.cjs`, documented("jest").code);
  writeFileSync(`${project}/with-setup.js`, 'export default { test: { setupFiles: "setup.cjs" } };');
});

const JEST = "node_modules/jest/bin/jest.js --json";
const VITEST = "node_modules/vitest/vitest.mjs run --globals --reporter=json";

const COMMANDS = {
  "Jest's defaults": `${JEST} required`,
  "Jest and jsdom": `${JEST} required --env=jsdom`,
  "Jest's ES modules": `--experimental-vm-modules ${JEST} imported`,
  "Jest's ES modules and jsdom, after the manual's line": `--experimental-vm-modules ${JEST} imported --env=jsdom --setupFiles ./setup.cjs`,
  "Vitest's defaults": `${VITEST} imported`,
  "Vitest and jsdom": `${VITEST} imported --environment=jsdom`,
  "Vitest's vm pool and jsdom, after the manual's line": `${VITEST} imported --environment=jsdom --pool=vmThreads --config with-setup.js`,
};

test.for(Object.keys(COMMANDS))("every entry works under %s", (name) => {
  const options = {
    cwd: project,
    env: { PATH: process.env.PATH, TMPDIR: project },
    encoding: "utf8",
    timeout: 100_000,
  };
  const { stdout, stderr, status } = spawnSync(process.execPath, COMMANDS[name].split(" "), options);
  expect(status, stderr + stdout).toBe(0);
  expect(JSON.parse(stdout).numPassedTests).toBe(CASES.match(/^test\(/gm).length);
});
