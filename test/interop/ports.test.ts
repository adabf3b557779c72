// The command on a pseudo-terminal in its default mode, and on a socket.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { buffer, text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { CLI, folderWith } from "../cli/run.js";

const cwd = folderWith({ "byte.rs": "struct Byte(u8);" });
const EVERY = Array.from({ length: 256 }, (_, byte) => byte);
const EVERY_HEX = Buffer.from(EVERY).toString("hex");

function linesOf(stream) {
  const lines = createInterface(stream)[Symbol.asyncIterator]();
  return async () => (await lines.next()).value;
}

async function device() {
  const python = spawn("python3", ["test/interop/port.py"], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void python.kill());
  const next = linesOf(python.stdout);
  const path = await next();
  const ask = (line) => {
    python.stdin.write(`${line}\n`);
    return next();
  };
  async function untilRaw() {
    await expect.poll(() => ask("mode"), { timeout: 20_000 }).toMatch(/^raw/);
    // The port is emptied just after its mode is set, and this takes longer than that.
    await ask("take");
  }
  return { path, ask, untilRaw };
}

/** Runs the command in a shell, which `words` may have redirections for. */
function start(words) {
  const child = spawn("sh", ["-c", `exec node ${CLI} ${words}`], { cwd });
  onTestFinished(() => void child.kill());
  const ended = Promise.all([once(child, "exit"), text(child.stderr)]).then(([[status], errors]) => ({
    status,
    errors,
  }));
  return { child, next: linesOf(child.stdout), ended };
}

test.for(["PORT", "< PORT", "--serial PORT --baud 9600"])(
  "decode %s gets every byte at once, and echoes none",
  async (way) => {
    const { path, ask, untilRaw } = await device();
    const { next, child } = start(`decode -s byte.rs ${way.replace("PORT", path)}`);
    await untilRaw();
    for (const byte of EVERY) {
      await ask(`send ${byte.toString(16).padStart(2, "0")}`);
      expect(await next()).toBe(String(byte));
    }
    expect(await ask("take")).toBe("");
    expect(child.exitCode).toBe(null);
  },
);

test("what the port changed before it was raw is dropped, and not decoded", async () => {
  const { path, ask, untilRaw } = await device();
  await ask("send 0d41");
  const { next, ended } = start(`decode -s byte.rs --count 1 ${path}`);
  await untilRaw();
  await ask("send 0d");
  expect(await next()).toBe("13");
  expect((await ended).errors).toContain("dropped 2 bytes");
});

test.for(["SIGINT", "SIGTERM", "--count"])("a port's settings are restored after %s", async (end) => {
  const { path, ask, untilRaw } = await device();
  const before = await ask("mode");
  const { child, ended } = start(`decode -s byte.rs --count 1 ${path}`);
  await untilRaw();
  if (end === "--count") await ask("send 0d");
  else child.kill(end);
  await ended;
  expect(await ask("mode")).toBe(before);
});

test.for(["PORT", "--serial PORT"])("decode %s ends when the device goes", async (way) => {
  const { path, ask, untilRaw } = await device();
  const { next, ended } = start(`decode --cobs ${way.replace("PORT", path)}`);
  await untilRaw();
  await ask("send 030d0a00");
  expect(await next()).toBe("0d 0a");
  await ask("hangup");
  expect(await ended).toEqual({ status: 0, errors: "" });
});

test("a panic after the last frame is shown once, while the port is still open", async () => {
  const { path, ask, untilRaw } = await device();
  const child = spawn(process.execPath, [CLI, "decode", "--cobs", path]);
  onTestFinished(() => void child.kill());
  const next = linesOf(child.stderr);
  await untilRaw();
  await ask(`send 020700${Buffer.from("panicked at main.rs\r\n").toString("hex")}`);
  expect(await next()).toBe("postcard: text: panicked at main.rs");
  await ask("hangup");
  expect([await next(), await next()]).toEqual([expect.stringContaining("UnexpectedEnd"), undefined]);
});

test("detect gives up on a silent port", async () => {
  const { path } = await device();
  expect(await start(`detect ${path}`).ended).toEqual({ status: 1, errors: expect.stringContaining("0 bytes") });
});

test("inspect shows a message from a port as soon as it is whole", async () => {
  const { path, ask, untilRaw } = await device();
  const { next } = start(`inspect -s byte.rs --cobs ${path}`);
  await untilRaw();
  await ask("send 020d00");
  expect([await next(), await next()]).toEqual([
    expect.stringContaining("message 1"),
    expect.stringMatching(/0d +13$/),
  ]);
});

test.for(["> PORT", "--serial PORT"])("encode %s sends every byte as it is", async (way) => {
  const { path, ask } = await device();
  const before = await ask("mode");
  const { child, ended } = start(`encode -s byte.rs ${way.replace("PORT", path)}`);
  child.stdin.end(EVERY.join("\n"));
  expect(await ended).toEqual({ status: 0, errors: "" });
  expect(await ask("take")).toBe(EVERY_HEX);
  if (way === "> PORT") expect(await ask("mode")).toBe(before);
});

async function listening(onSocket) {
  const server = createServer(onSocket).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return `127.0.0.1:${server.address().port}`;
}

test("decode --tcp reads until the socket closes", async () => {
  const address = await listening((socket) => socket.end(Buffer.from(EVERY)));
  const { next, ended } = start(`decode -s byte.rs --tcp ${address}`);
  for (const byte of EVERY) expect(await next()).toBe(String(byte));
  expect(await ended).toEqual({ status: 0, errors: "" });
});

test("encode --tcp sends every byte, and closes", async () => {
  let received: Promise<Buffer> | undefined;
  const address = await listening((socket) => {
    received = buffer(socket);
  });
  const { child, ended } = start(`encode -s byte.rs --tcp ${address}`);
  child.stdin.end(EVERY.join("\n"));
  expect(await ended).toEqual({ status: 0, errors: "" });
  expect((await received).toString("hex")).toBe(EVERY_HEX);
});
