import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { connect, createServer } from "node:net";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { Duplex } from "node:stream";
import { promisify } from "node:util";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { schemasFromRust } from "postcard-wasm/rust";
import { SerialPort } from "serialport";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { bundle } from "../../scripts/bundle-size.js";
import { serialPort } from "../../tooling/cli/serial-port.js";
import { CLI, folderWith, postcard, typeCheck } from "../cli/run.js";
import { refusal, take } from "../rpc/pair.js";
import { launchChromium } from "./chromium.js";
import { rustProgram } from "./peer.js";

const program = rustProgram("rpc");
const ICD = "test/interop/peer/src/icd.rs";
const generated = `${folderWith({})}/icd.ts`;
const { errors } = postcard(`gen --schema ${ICD} --target ts --out ${generated}`);
const icd = await import(resolve(generated));

function start(command, ...args) {
  const child = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { child, line: async () => (await lines.next()).value };
}

async function streamTo(address) {
  const stream = address.startsWith("/") ? await serialPort(address, 115_200) : connect(Number(address), "127.0.0.1");
  onTestFinished(() => void (stream.isOpen ? stream.close() : stream.destroy()));
  return rpc.overBytes(Duplex.toWeb(stream));
}

async function listening(server) {
  const listener = createServer((socket) => server.serve(rpc.overBytes(Duplex.toWeb(socket)))).listen(0, "127.0.0.1");
  onTestFinished(() => void listener.close());
  await once(listener, "listening");
  return String(listener.address().port);
}

test("generated definitions pass strict checking, and they and schemas read from source have the crate's keys", () => {
  const { endpoints, topics } = JSON.parse(execFileSync(program, ["keys"]));
  const hex = (key) => Buffer.from(key).toString("hex");
  expect([errors, typeCheck(generated), icd.Scan]).toEqual(["", { stdout: "", status: 0 }, undefined]);
  for (const [name, keys] of Object.entries(endpoints))
    expect([icd[name].requestKey, icd[name].responseKey].map(hex), name).toEqual(keys);
  for (const [name, key] of Object.entries(topics)) expect(hex(icd[name].key), name).toBe(key);
  expect(hex(rpc.key("odd", schemasFromRust(readFileSync(ICD, "utf8")).get("Quirks")))).toBe(endpoints.Odd[0]);
});

test.for([
  ["tcp", 1, 1],
  ["tcp", 2, 2],
  ["tcp", 4, 4],
  ["tcp", 8, 1],
  ["pty", 1, 4],
  ["pty", 8, 2],
])(
  "our client works with their server over %s, with %i-byte keys and %i-byte sequences",
  async ([link, keyBytes, sequenceBytes]) => {
    const client = rpc.client(await streamTo(await start(program, "server", `${keyBytes}`, link).line()), {
      sequenceBytes,
      timeout: 60_000,
    });
    const order = [];
    await Promise.all([300, 0].map(async (delay) => order.push(await client.call(icd.Sleep, delay))));
    expect(order).toEqual([0, 300]);
    const blobs = [0, 250, 251, 252, 253, 254, 5000].map((size) => new Uint8Array(size).fill(9));
    expect(await Promise.all(blobs.map((blob) => client.call(icd.Echo, blob)))).toEqual(blobs);
    expect((await refusal(client.call(rpc.endpoint("echo", p.string, p.string), ""))).variant).toBe("UnknownKey");

    const { endpoints, topics, unusable } = await client.discover();
    const at = (path) => [...endpoints, ...topics].find((found) => found.path === path);
    expect([endpoints.length, topics.length, unusable]).toEqual([6, 4, []]);
    expect(await client.call(at("led/set"), { tag: "Blink", value: [1, 300] })).toEqual({
      tag: "Ok",
      value: { tag: "Blink", value: [1, 300] },
    });
    const feeds = [take(client.subscribe(at("accel/samples")), 3), take(client.subscribe(rpc.logging), 1)];
    await client.publish(at("accel/burst"), 3);
    expect(await Promise.all(feeds)).toEqual([[0, 1, 2].map((index) => ({ index, x: Math.fround(0.1) })), ["sent"]]);

    const cut = [client.call(icd.Sleep, 50_000), client.call(icd.Hangup, null)].map(refusal);
    expect((await Promise.all(cut)).map(({ code }) => code)).toEqual(["Closed", "Closed"]);
  },
);

test("their server's refusal is not taken for a response that shares its key, and wider keys part the two", async () => {
  const Adc = rpc.endpoint("adc/209", p.unit, p.u16);
  const [narrow, wide] = await Promise.all(
    ["1", "2"].map(async (keyBytes) => {
      const client = rpc.client(await streamTo(await start(program, "server", keyBytes, "tcp").line()));
      return refusal(client.call(Adc, null, { timeout: 60_000 }));
    }),
  );
  expect([narrow.message, wide.variant]).toEqual([expect.stringMatching(/collide.* 2-byte keys/), "UnknownKey"]);
});

test("their server answers the first call though it holds half a frame", async () => {
  const socket = connect(Number(await start(program, "server", "1", "tcp").line()), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  socket.write(Uint8Array.of(0x0a, 0xe0, 0x91, 0x7c));
  expect(await rpc.client(rpc.overBytes(Duplex.toWeb(socket))).call(rpc.ping, 7, { timeout: 60_000 })).toBe(7);
});

test.for([
  ["tcp", 1],
  ["tcp", 2],
  ["tcp", 4],
  ["tcp", 8],
  ["pty", 2],
])("their client works with our server over %s, with %i-byte keys", async ([link, keyBytes]) => {
  const server = rpc.server({ keyBytes, topics: [icd.Accel] });
  server
    .handle(icd.SetLed, (value) => ({ tag: "Ok", value }))
    .handle(icd.Echo, (blob) => blob)
    .handle(icd.Odd, () => [0, null]);
  server.handle(icd.Hangup, () => server.close());
  server.on(icd.Burst, (count) =>
    Array.from({ length: count }, (_, index) => server.publish(icd.Accel, { index, x: 0 })),
  );
  const { child, line } = start(program, "client", link === "tcp" ? await listening(server) : link);
  if (link === "pty") {
    const port = new SerialPort({ path: await line(), baudRate: 115_200 });
    await once(port, "open");
    server.serve(rpc.overBytes(Duplex.toWeb(port)));
    child.stdin.write("\n");
  }
  expect(JSON.parse(await line())).toEqual({
    endpoints: ["postcard-rpc/ping", "postcard-rpc/schemas/get", "led/set", "echo", "odd", "link/cut"],
    topicsIn: ["accel/burst"],
    topicsOut: ["postcard-rpc/schema/data", "postcard-rpc/logging", "accel/samples"],
    samples: [0, 1],
    ping: 42,
    led: { Ok: { Colour: { rgb: [1, 2, 3] } } },
    echo: true,
    unknown: "Err(Wire(UnknownKey))",
    cut: false,
  });
});

describe("the command", () => {
  test.for(["tcp", "pty"])("lists and calls their server over %s, with no schema file", async (link) => {
    const address = await start(program, "server", "2", link).line();
    const run = (...args) =>
      postcard(["rpc", ...args, ...(link === "tcp" ? ["--tcp", `127.0.0.1:${address}`] : ["--serial", address])]);
    expect(run("list").out).toContain(
      "endpoint   led/set  Led { Off, Level(u8), Blink(u16, u16), Colour { rgb: [u8; 3] } } -> Result<Led { Off, Level(u8),",
    );
    expect(run("call", "led/set", '{"Level": 7}')).toMatchObject({
      status: 0,
      out: '{"Ok":{"Level":7}}\n',
      errors: "",
    });
    expect(run("call", "led/set", '{"Level": 700}')).toMatchObject({
      status: 1,
      errors: expect.stringContaining("BadValue in Level"),
    });
    expect(run("call", "led", "1")).toMatchObject({ status: 2, errors: expect.stringContaining("led/set") });
    expect(run("call", "accel/burst", "0")).toMatchObject({ status: 0, out: "" });
  });

  test("watches a topic, and keeps a device's names as text", async () => {
    const Evil = rpc.topic("\u001b[2J\u009b", p.struct({ "\u001b]0;x\u0007": p.string }));
    const server = rpc.server({ topics: [Evil] });
    const tcp = ["--tcp", `127.0.0.1:${await listening(server)}`];
    const { stdout } = await promisify(execFile)(process.execPath, [CLI, "rpc", "list", ...tcp]);
    expect(stdout).toContain("topic out  \\u001b[2J\\u009b  struct { \\u001b]0;x\\u0007: String }");
    const timer = setInterval(() => server.publish(Evil, { "\u001b]0;x\u0007": "\u009b" }), 20);
    onTestFinished(() => clearInterval(timer));
    expect(await start(process.execPath, CLI, "rpc", "watch", Evil.path, ...tcp).line()).toBe(
      '{"\\u001b]0;x\\u0007":"\\u009b"}',
    );
  });

  test("says what is wrong with a link", () => {
    expect(postcard("rpc list")).toMatchObject({ status: 2, errors: expect.stringContaining("--serial") });
    expect(postcard(`rpc list --serial ${folderWith({})}/none`)).toMatchObject({
      status: 1,
      errors: expect.stringContaining("cannot open"),
    });
  });
});

test("a page in Chromium calls a server over a WebSocket", async () => {
  const Shout = rpc.endpoint("shout", p.string, p.string);
  const server = rpc.server().handle(Shout, (text) => (text ? text.toUpperCase() : hangUp()));
  const hangUp = () =>
    new Promise(() => sockets.clients.forEach((socket) => void socket.close(4001, "going to sleep")));
  const http = createHttpServer((_, response) => response.end()).listen(0, "127.0.0.1");
  const sockets = new WebSocketServer({ server: http }).on("connection", (socket) =>
    server.serve(rpc.overWebSocket(socket)),
  );
  await once(http, "listening");
  const browser = await launchChromium();
  onTestFinished(() => browser.close().then(() => void http.close()));
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${http.address().port}/`);
  const { code } = bundle(`import * as rpc from "postcard-wasm/rpc";
    const client = rpc.client(rpc.overWebSocket(new WebSocket("ws://" + location.host)));
    const shout = (await client.discover()).endpoints.find(({ path }) => path === "shout");
    globalThis.results = [await client.call(shout, "é!"), await client.call(shout, "").catch((error) => error.code), client.reason.message];`);
  await page.addScriptTag({ type: "module", content: code });
  expect(await (await page.waitForFunction("globalThis.results")).jsonValue()).toEqual([
    "É!",
    "Closed",
    expect.stringContaining("code 4001: going to sleep"),
  ]);
});
