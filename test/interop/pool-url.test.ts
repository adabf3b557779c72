import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { emptyFolder, projectWith, tarball } from "./packed.js";
import { binaryOf } from "./runtimes.js";

const PROGRAM = `
import { fileURLToPath } from "node:url";
import * as p from "postcard-wasm";
import { pool } from "postcard-wasm/worker";

const href = import.meta.resolve("postcard-wasm/worker-script.js");
const codec = p.codec(p.u8);
for (const url of [href, new URL(href), fileURLToPath(href), "./node_modules/postcard-wasm/dist/worker-script.js"]) {
  const workers = pool({ size: 2, url });
  const { signal } = new AbortController();
  const calls = Array.from({ length: 12 }, (_, byte) => workers.decode(codec, Uint8Array.of(byte), { signal }));
  console.log((await Promise.all(calls)).join());
  await workers.close();
}`;

const COMMANDS = {
  "this Node": () => [process.execPath],
  "Node's current LTS": () => [binaryOf("node")],
  Deno: () => [binaryOf("deno"), "run", "--no-prompt", "--no-remote", "--cached-only", "--allow-read=."],
  Bun: () => [binaryOf("bun"), "--no-install"],
};

let project: string;
beforeAll(() => {
  for (const command of Object.values(COMMANDS)) command();
  project = projectWith(tarball());
  writeFileSync(`${project}/program.js`, PROGRAM);
});

test.for(Object.keys(COMMANDS))("%s starts workers from a URL, from its text, and from a path", (name) => {
  const [binary, ...args] = COMMANDS[name]();
  const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1", HOME: emptyFolder() };
  const options = { cwd: project, env, encoding: "utf8", timeout: 30_000 };
  const { stdout, stderr, status } = spawnSync(binary, [...args, "program.js"], options);
  expect({ stdout, stderr, status }).toEqual({
    stdout: "0,1,2,3,4,5,6,7,8,9,10,11\n".repeat(4),
    stderr: "",
    status: 0,
  });
});
