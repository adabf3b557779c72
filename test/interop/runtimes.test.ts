import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { documented, ON_THIS_THREAD, projectToExercise, THROUGH_POOL } from "./exercised.js";
import { emptyFolder } from "./packed.js";
import { binaryOf } from "./runtimes.js";
import { startWorkerd } from "./workerd.js";

/** The pool is never closed. */
const PROGRAM = `
import { pool } from "postcard-wasm/worker";
import { onThisThread, throughPool } from "./exercise.js";
console.log(JSON.stringify([onThisThread(), await throughPool(pool({ size: 2 }))]));`;

const OFFLINE = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" };

const COMMANDS = {
  "this Node": () => [process.execPath],
  "Node's current LTS": () => [binaryOf("node")],
  Deno: () => [binaryOf("deno"), "run", "--no-prompt", "--no-remote", "--cached-only"],
  Bun: () => [binaryOf("bun"), "--no-install"],
};

let project: string;
beforeAll(() => {
  for (const runtime of ["node", "deno", "bun", "workerd"]) binaryOf(runtime);
  project = projectToExercise();
  writeFileSync(`${project}/program.js`, PROGRAM);
});

test.for(Object.keys(COMMANDS))("%s encodes, decodes, uses the pool, and exits while that is idle", (name) => {
  const [binary, ...args] = COMMANDS[name]();
  const env = { ...OFFLINE, HOME: emptyFolder() };
  const options = { cwd: project, env, encoding: "utf8", timeout: 30_000 };
  const { stdout, stderr, status, error } = spawnSync(binary, [...args, "program.js"], options);
  expect({ stderr, status, error }).toEqual({ stderr: "", status: 0, error: undefined });
  expect(JSON.parse(stdout)).toEqual([ON_THIS_THREAD, THROUGH_POOL]);
});

const WORKER = `
import { onThisThread } from "./exercise.js";
export default {
  fetch() {
    try {
      return Response.json(onThisThread());
    } catch (error) {
      return Response.json(error.message);
    }
  },
};`;

test("workerd encodes and decodes through its export condition", async () => {
  const response = await fetch(await startWorkerd(project, WORKER));
  expect(await response.json()).toEqual(ON_THIS_THREAD);
});

test("without that condition, the error in workerd says what to do", async () => {
  const response = await fetch(await startWorkerd(project, WORKER, []));
  expect(await response.json()).toContain("pass a compiled module to init");
});

/** For each entry, the body of a function that uses it as `entry`, and what that returns. */
const ALONE = {
  rpc: [
    `const [there, back] = [new TransformStream(), new TransformStream()];
    entry.server().serve(entry.overBytes({ readable: there.readable, writable: back.writable }));
    const client = entry.client(entry.overBytes({ readable: back.readable, writable: there.writable }));
    return client.call(entry.ping, 300);`,
    300,
  ],
  msgpack: ["return entry.decode(Uint8Array.of(0x91, 0xcd, 1, 0x2c))", [300]],
  cbor: ["return entry.decode(Uint8Array.of(0x81, 0x19, 1, 0x2c))", [300]],
  binc: ["return entry.decode(Uint8Array.of(0x65, 0x11, 1, 0x2c))", [300]],
  simple: ["return entry.decode(Uint8Array.of(0x09, 1, 0x2c))", 300],
  "msgpack-rpc": [
    `const [there, back] = [new TransformStream(), new TransformStream()];
    entry.peer({ readable: there.readable, writable: back.writable }).handle("add", (a, b) => a + b);
    return entry.peer({ readable: back.readable, writable: there.writable }).call("add", [1, 299]);`,
    300,
  ],
  rust: ['return entry.schemasFromRust("struct Point { x: u16 }").get("Point").kind', "struct"],
  worker: ["return entry.pool().close().then(() => true)", true],
};

// The older date has neither setImmediate nor MessageChannel.
test.for(Object.keys(ALONE).flatMap((name) => ["2024-01-01", "2026-12-01"].map((date) => [name, date])))(
  "a Worker that imports only postcard-wasm/%s works, with the compatibility date %s",
  async ([name, date]) => {
    const [body, result] = ALONE[name];
    const source = `import * as entry from "postcard-wasm/${name}";
      async function use() { ${body} }
      export default { fetch: async () => Response.json(await use().catch(String)) };`;
    const response = await fetch(await startWorkerd(project, source, ["workerd"], date));
    expect(await response.json()).toEqual(result);
  },
);

test("the manual's worker answers with the message that it is sent", async () => {
  const url = await startWorkerd(project, documented("workerd").code);
  const response = await fetch(url, { method: "POST", body: Buffer.from("ac0202c3a9", "hex") });
  expect(await response.json()).toEqual({ id: 300, name: "é" });
});
