import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { connect } from "node:net";
import { buffer, text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import * as p from "postcard-wasm";
import { negotiate } from "postcard-wasm/http";
import * as json from "postcard-wasm/json";
import * as msgpack from "postcard-wasm/msgpack";
import { describe, expect, onTestFinished, test } from "vitest";
import { bytes, hex } from "../hex.js";
import { startWorkerd } from "./workerd.js";

const [JSON_TYPE, MSGPACK, POSTCARD] = ["application/json", "application/msgpack", "application/x-postcard"];
const LIST = `${JSON_TYPE}, ${MSGPACK}, ${POSTCARD}`;
const TEXT = '{"x":300,"tags":["a"]}';
const BODIES = {
  [JSON_TYPE]: Buffer.from(TEXT),
  [MSGPACK]: bytes("92 cd 01 2c 91 a1 61"),
  [POSTCARD]: bytes("ac 02 01 01 61"),
};
const Point = p.struct({ x: p.u16, tags: p.seq(p.string) });
const body = negotiate({ [JSON_TYPE]: json.codec(Point), [MSGPACK]: msgpack.codec(Point), [POSTCARD]: p.codec(Point) });

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

async function echo(request, response) {
  try {
    response.setHeader("Vary", ["Origin"]);
    body.send(request, response, await body.read(request));
  } catch (error) {
    response.writeHead(error.status, error.headers).end(error.message);
  }
}

const WORKER = `
import * as p from "postcard-wasm";
import { negotiate } from "postcard-wasm/http";
import * as json from "postcard-wasm/json";
import * as msgpack from "postcard-wasm/msgpack";
const Point = p.struct({ x: p.u16, tags: p.seq(p.string) });
const body = negotiate({ "${JSON_TYPE}": json.codec(Point), "${MSGPACK}": msgpack.codec(Point), "${POSTCARD}": p.codec(Point) });
export default {
  fetch: (request) => body.read(request).then(
    (point) => body.respond(request, point, { headers: { Vary: "Origin" } }),
    (error) => new Response(error.message, error)),
};`;

/** Posts the content. A header with an empty value is not sent. */
async function curl(url, content, headers) {
  const flags = Object.entries(headers).flatMap(([name, value]) => ["-H", `${name}: ${value}`.trim()]);
  const report = "%{stderr}%{http_code} %{header_json}";
  const child = spawn("curl", ["-q", "-s", "--noproxy", "*", "--data-binary", "@-", "-w", report, ...flags, url]);
  child.stdin.end(content);
  const [output, written, [exit]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, "close")]);
  expect(exit).toBe(0);
  const received = Object.entries(JSON.parse(written.slice(4))).map(([name, values]) => [name, values.join(", ")]);
  return { ...Object.fromEntries(received), status: Number(written.slice(0, 3)), hex: hex(output), text: `${output}` };
}

describe.for([
  ["node:http", () => listen(echo)],
  ["workerd", () => startWorkerd(".", WORKER)],
])("curl and %s", ([, start]) => {
  test("each format is read, and answered in each", async () => {
    const url = await start();
    for (const [sent, content] of Object.entries(BODIES)) {
      for (const [accept, answer] of Object.entries(BODIES)) {
        const response = await curl(url, content, { "Content-Type": sent, Accept: `*/*;q=0.1, ${accept}` });
        expect(response).toMatchObject({
          status: 200,
          "content-type": accept,
          vary: "Origin, Accept",
          hex: hex(answer),
        });
      }
    }
    expect((await curl(url, BODIES[POSTCARD], { "Content-Type": POSTCARD, Accept: "" })).text).toBe(TEXT);
  });

  test("406 and 415 list what works, and 400 has the path", async () => {
    const url = await start();
    const listed = expect.stringContaining(LIST);
    const typed = { "Content-Type": JSON_TYPE };
    const refused = await curl(url, TEXT, { ...typed, Accept: "text/html" });
    expect(refused).toMatchObject({ status: 406, vary: "Origin, Accept", text: listed });
    expect(await curl(url, TEXT, {})).toMatchObject({ status: 415, accept: LIST, text: listed });
    expect(await curl(url, TEXT, { "Content-Type": "" })).toMatchObject({ status: 415, accept: LIST });
    const zipped = await curl(url, gzipSync(TEXT), { ...typed, "Content-Encoding": "gzip" });
    expect(zipped).toMatchObject({ status: 415, "accept-encoding": "identity" });
    const bad = await curl(url, '{"x":1,"tags":[7]}', typed);
    expect(bad).toMatchObject({ status: 400, "content-type": "text/plain; charset=utf-8" });
    expect(bad.text).toContain("in tags[0]");
    expect((await curl(url, "", typed)).status).toBe(400);
  });

  test.for([{}, { Expect: "" }, { "Transfer-Encoding": "chunked" }, { "Transfer-Encoding": "chunked", Expect: "" }])(
    "413 reaches a client that is still sending, with %o",
    async (headers) => {
      const response = await curl(await start(), Buffer.alloc(32 << 20), { "Content-Type": POSTCARD, ...headers });
      expect(response).toMatchObject({ status: 413, text: expect.stringContaining("at most 1048576 bytes") });
    },
  );
});

const head = (length) => `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${JSON_TYPE}\r\n${length}\r\n`;

test("a client that reads only after it has sent everything gets 413, and may go on", async () => {
  const socket = connect(new URL(await listen(echo)).port, "127.0.0.1");
  const large = `${head("Transfer-Encoding: chunked\r\n")}2000000\r\n${" ".repeat(32 << 20)}\r\n0\r\n\r\n`;
  await new Promise((resolve) => socket.write(large, resolve));
  socket.write(`${head(`Content-Length: ${TEXT.length}\r\nConnection: close\r\n`)}${TEXT}`);
  expect((await text(socket)).match(/HTTP\/1.1 \d+/g)).toEqual(["HTTP/1.1 413", "HTTP/1.1 200"]);
});

test.for(["while", "before"])("a client that hangs up %s the body is read is 400", async (when) => {
  let report: (outcome: unknown) => void;
  const outcome = new Promise((resolve) => (report = resolve));
  const url = await listen(async (request) => {
    socket.destroy();
    if (when === "before") await new Promise((resolve) => request.on("close", resolve));
    body.read(request).then(report, report);
  });
  const socket = connect(new URL(url).port, "127.0.0.1");
  socket.write(`${head("Transfer-Encoding: chunked\r\n")}16\r\n${TEXT}\r\n`);
  expect(await outcome).toMatchObject({ status: 400, message: expect.stringContaining("broke off") });
});

test.for([
  ["express.json()", text],
  ["setEncoding", (request) => request.setEncoding("utf8")],
])("a body that is no longer bytes to read is 500, and names %s", async ([name, spoil]) => {
  const url = await listen(async (request, response) => {
    await spoil(request);
    await echo(request, response);
  });
  const response = await curl(url, TEXT, { "Content-Type": JSON_TYPE });
  expect(response).toMatchObject({ status: 500, text: expect.stringContaining(name) });
});

test("a response is read once fetch has decompressed it, and refused where nothing has", async () => {
  const url = await listen((request, response) => {
    const coding = request.url.slice(1);
    response.setHeader("Content-Type", JSON_TYPE).setHeader("Content-Encoding", coding);
    response.end(coding === "gzip" ? gzipSync(TEXT) : TEXT);
  });
  const viaNode = async (coding) => (await once(get(`${url}/${coding}`), "response"))[0];
  const point = JSON.parse(TEXT);
  expect(await body.read(await fetch(`${url}/gzip`))).toEqual(point);
  expect(await body.read(await viaNode("identity"))).toEqual(point);
  await expect(body.read(await fetch(`${url}/compress`))).rejects.toMatchObject({ status: 415 });
  await expect(body.read((await viaNode("gzip")).on("error", () => {}))).rejects.toMatchObject({ status: 415 });
});
