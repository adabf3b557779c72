// Hosts that lack what the engines need.

import { spawnSync } from "node:child_process";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { CLI, folderWith } from "../cli/run.js";
import { inNode } from "../subprocess.js";

const HOSTS = {
  "--jitless": /needs WebAssembly, .* without --jitless/,
  // The flag means nothing on other processors.
  ...(process.arch === "x64" && { "--no-enable-sse4-1": /needs WebAssembly SIMD, .* SSE4\.1/ }),
};

const EVERY_ENTRY = `
  import * as p from "postcard-wasm";
  import * as msgpack from "postcard-wasm/msgpack";
  import * as rpc from "postcard-wasm/rpc";
  import { pool } from "postcard-wasm/worker";
  const uses = [
    () => p.codec(p.u8).encode(1),
    () => p.codec(p.u8).decode(Uint8Array.of(1)),
    () => p.codec(p.u8).accumulator().feed(Uint8Array.of(1)),
    () => p.init({ module: {} }),
    () => msgpack.encode(1),
    () => msgpack.init({ module: {} }),
    () => pool().decode(p.codec(p.u8), Uint8Array.of(1)),
    () => rpc.client(new TransformStream()).call(rpc.ping, 1),
  ];
  for (const use of uses) console.log(await (async () => use())().catch((error) => error.message));`;

describe.for(Object.entries(HOSTS))("under node %s", ([flag, message]) => {
  const node = (args, input = "") => spawnSync(process.execPath, [flag, ...args], { input, encoding: "utf8" });

  test("every entry names the cause and the remedy", () => {
    const lines = node(["--input-type=module", "--eval", EVERY_ENTRY]).stdout.trim().split("\n");
    expect(lines).toEqual(new Array(8).fill(expect.stringMatching(message)));
  });

  test.for(["decode --hex", "encode --hex", "inspect --hex", "size", "convert --hex --from msgpack --to json"])(
    "so does postcard %s",
    (command) => {
      const schema = `${folderWith({ "id.rs": "struct Id(u8);" })}/id.rs`;
      const { stderr, status } = node([CLI, ...command.split(" "), "-s", schema], "10");
      expect({ stderr, status }).toEqual({ stderr: expect.stringMatching(message), status: 1 });
    },
  );
});

test("a host with no memory to compile in is not told about a policy", () => {
  const code = inNode(
    () => {
      try {
        return p.codec(p.u8).encode(1);
      } catch (error) {
        return error.code;
      }
    },
    { before: "WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new RangeError() } })" },
  );
  expect(code).toBe("TooLarge");
});
