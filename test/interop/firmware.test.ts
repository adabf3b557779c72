// Against the server that postcard-rpc has for a microcontroller's UART.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createInterface } from "node:readline";
import { Duplex } from "node:stream";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { schemasFromRust } from "postcard-wasm/rust";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { serialPort } from "../../tooling/cli/serial-port.js";
import { CLI, folderWith, postcard } from "../cli/run.js";
import { examplesIn } from "../docs/examples.js";
import { checkSession } from "../docs/sessions.js";
import { bytes, hex } from "../hex.js";
import { refusal, take } from "../rpc/pair.js";
import { rustProgram } from "./peer.js";

const program = rustProgram("firmware");
const ICD = "test/interop/peer/src/bin/firmware/icd.rs";
const Health = schemasFromRust(readFileSync(ICD, "utf8")).get("Health");
const Echo = rpc.endpoint("echo", p.string, p.string);
const Burst = rpc.topic("health/burst", p.u32);
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** The path of its port. */
async function firmware(...traits) {
  const child = spawn(program, traits, { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill());
  return (await once(createInterface(child.stdout), "line"))[0];
}

async function portOf(path) {
  const port = await serialPort(path, 115_200);
  await once(port, "open");
  onTestFinished(() => void (port.isOpen && port.close()));
  return port;
}

async function clientOf(path) {
  return rpc.client(rpc.overBytes(Duplex.toWeb(await portOf(path))), { timeout: 60_000 });
}

describe("the library", () => {
  test("calls, discovers and subscribes", async () => {
    const client = await clientOf(await firmware());
    const texts = [0, 240, 245, 246, 247, 248, 249, 254, 3000].map((size) => "x".repeat(size));
    expect(await Promise.all(texts.map((text) => client.call(Echo, text)))).toEqual(texts);
    const { endpoints, topics, unusable, unsent } = await client.discover();
    expect([endpoints.length, topics.length, unusable, unsent]).toEqual([5, 4, [], 0]);
    const feed = take(client.subscribe(topics.find(({ path }) => path === "health/feed")), 500);
    await client.publish(Burst, 500);
    expect((await feed).map((health) => health.seconds_since_boot)).toEqual(upTo(500));
    expect((await refusal(client.call(rpc.endpoint("echo", p.u8, p.u8), 1))).variant).toBe("UnknownKey");
  });

  test("says which paths a 256-byte buffer cannot describe, and calls them with local types", async () => {
    const client = await clientOf(await firmware("small"));
    const { unusable, unsent } = await client.discover();
    expect(unsent).toBeGreaterThan(0);
    expect(unusable).toContainEqual({ path: "health/get", reason: expect.stringContaining("buffer is too small") });
    expect((await client.call(rpc.endpoint("health/get", p.unit, Health), null)).supply_millivolts).toBe(3300);
    // The server drops a request that is too long without a word.
    expect((await refusal(client.call(Echo, "x".repeat(300), { timeout: 200 }))).code).toBe("Timeout");
    expect(await client.call(Echo, "short")).toBe("short");
  });

  test.for([
    ["a zero", "00"],
    ["several zeros", "00 00 00"],
    ["half a frame that a zero ends", "0a e0 91 7c 00"],
  ])("the server ignores %s before a request", async ([, before]) => {
    const port = await portOf(await firmware("small"));
    const heard = [];
    port.on("data", (chunk) => heard.push(...chunk));
    port.write(bytes(`${before} 0a e0 91 7c 6c f2 24 ef ed e8 01 01 01 02 2a 00`));
    await until(() => heard.includes(0));
    expect(hex(Uint8Array.from(heard))).toBe("03 20 bd 01 01 01 02 2a 00");
  });
});

describe("the command", () => {
  test.for(["banner", "deaf", "banner deaf"])("calls a device that boots as the port opens: %s", async (traits) => {
    const path = await firmware(...traits.split(" "));
    expect(postcard(`rpc call echo "hi" --serial ${path}`)).toMatchObject({ status: 0, out: '"hi"\n', errors: "" });
  });

  test("calls a device with a 256-byte buffer from Rust source or generated code, and points to that", async () => {
    const call = `rpc call health/get --serial ${await firmware("small", "banner")}`;
    expect(postcard(call)).toMatchObject({ status: 1, out: "", errors: expect.stringContaining("--schema FILE") });
    const generated = resolve(folderWith({}), "icd.ts");
    expect(postcard(`gen --schema ${ICD} --target ts --out ${generated}`).errors).toBe("");
    vi.stubEnv("NODE_OPTIONS", "--import tsx");
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const schema of [ICD, generated]) {
      const { status, out, errors } = postcard(`${call} --schema ${schema}`);
      expect([status, errors, JSON.parse(out).supply_millivolts]).toEqual([0, "", 3300]);
    }
  });

  test("refuses outdated types and paths, though that device cannot report its types", async () => {
    const source = readFileSync(ICD, "utf8").replace("millivolts: u16", "millivolts: i16").replace('"echo"', '"ohce"');
    const flags = `--serial ${await firmware("small")} --schema ${folderWith({ "icd.rs": source })}/icd.rs`;
    for (const [line, fault] of [
      ["watch health/feed", "the device has other types for this path"],
      ['call ohce "hi"', "the device lacks this path"],
    ])
      expect(postcard(`rpc ${line} ${flags}`)).toMatchObject({ status: 1, errors: expect.stringContaining(fault) });
  });

  test("watches a burst of 4,000 from that device, and loses none", async () => {
    const path = await firmware("small");
    const child = spawn(process.execPath, [CLI, "rpc", "watch", "health/feed", "--serial", path, "--schema", ICD]);
    onTestFinished(() => void child.kill());
    const seconds = [];
    createInterface(child.stdout).on("line", (line) => seconds.push(JSON.parse(line).seconds_since_boot));
    // The command holds the port's lock, so the request is written past it.
    const request = p.codec(p.tuple([p.u8, p.array(p.u8, 8), p.u8, p.u32]), { cobs: true });
    const flag = constants.O_WRONLY | constants.O_NOCTTY;
    const burst = (count) => writeFileSync(path, request.encode([0xc0, [...Burst.key], 0, count]), { flag });
    await until(() => burst(1) ?? seconds.length);
    burst(4000);
    await until(() => seconds.at(-1) === 3999);
    expect(seconds.slice(-4000)).toEqual(upTo(4000));
  });

  test.for(examplesIn("docs/reference/rpc-command.md").filter(({ needs }) => needs.endsWith("firmware")))(
    "$name shows what its commands print",
    async ({ code, needs }) => {
      const path = await firmware(...(needs === "small-firmware" ? ["small"] : []));
      checkSession(code, dirname(ICD), { PORT: path });
    },
  );
});
