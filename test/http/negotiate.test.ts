import { buildSync } from "esbuild";
import * as p from "postcard-wasm";
import { HttpError, negotiate } from "postcard-wasm/http";
import * as json from "postcard-wasm/json";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test, vi } from "vitest";
import { typeCheck } from "../cli/run.js";
import { bytes, failure, hex } from "../hex.js";

const [JSON_TYPE, MSGPACK, POSTCARD] = ["application/json", "application/msgpack", "application/x-postcard"];
const LIST = `${JSON_TYPE}, ${MSGPACK}, ${POSTCARD}`;
const Point = p.struct({ x: p.u16, tags: p.seq(p.string) });
const formats = { [JSON_TYPE]: json.codec(Point), [MSGPACK]: msgpack.codec(Point), [POSTCARD]: p.codec(Point) };
const body = negotiate(formats);
const point = { x: 300, tags: ["a"] };
const TEXT = '{"x":300,"tags":["a"]}';

const get = (accept) => new Request("http://localhost/", { headers: accept === undefined ? {} : { accept } });
const post = (type, content, headers = {}) =>
  new Request("http://localhost/", {
    method: "POST",
    body: typeof content === "string" ? new TextEncoder().encode(content) : content,
    headers: { ...(type && { "content-type": type }), ...headers },
    duplex: "half",
  });

async function refusal(reading) {
  const error = await reading.then(expect.unreachable, (thrown) => thrown);
  expect(error).toBeInstanceOf(HttpError);
  return error;
}

test.for([
  [undefined, JSON_TYPE],
  ["", JSON_TYPE],
  ["*/*", JSON_TYPE],
  ["application/*", JSON_TYPE],
  ["APPLICATION/MsgPack", MSGPACK],
  ["application/json;q=0.5, application/x-postcard", POSTCARD],
  ["application/json;q=0, */*", MSGPACK],
  ["application/json;charset=utf-8;q=0, */*", MSGPACK],
  ['application/msgpack;q=0.9, application/json; charset="UTF-8"', JSON_TYPE],
  ["text/html,application/xhtml+xml,*/*;q=0.8", JSON_TYPE],
])("Accept: %s gets %s", ([accept, type]) => {
  const { status, headers } = body.respond(get(accept), point);
  expect([status, headers.get("content-type"), headers.get("vary")]).toEqual([200, type, "Accept"]);
});

test.for(["text/html", "*/*;q=0", "application/json;charset=latin1"])("Accept: %s gets 406", async (accept) => {
  const response = body.respond(get(accept), point, { status: 201, headers: { vary: "Origin" } });
  expect([response.status, response.headers.get("vary")]).toEqual([406, "Origin, Accept"]);
  expect(await response.text()).toContain(LIST);
});

test.for([
  ["Accept-Encoding", "Accept-Encoding, Accept"],
  ["origin, accept", "origin, accept"],
  ["*", "*"],
])("Vary: %s becomes %s, and the rest of init stays", async ([vary, merged]) => {
  const response = body.respond(get(POSTCARD), point, { status: 201, headers: { vary, location: "/1" } });
  expect(Object.fromEntries(response.headers)).toEqual({ vary: merged, location: "/1", "content-type": POSTCARD });
  expect([response.status, hex(new Uint8Array(await response.arrayBuffer()))]).toEqual([201, "ac 02 01 01 61"]);
});

test.for([
  [JSON_TYPE, `${TEXT}\n`],
  ['Application/JSON ; note="a;charset=x"; Charset="UTF-8"', TEXT],
  [MSGPACK, bytes("92 cd 01 2c 91 a1 61")],
  [POSTCARD, bytes("ac 02 01 01 61")],
])("a body of %s is read", async ([type, content]) => {
  expect(await body.read(post(type, content))).toEqual(point);
  expect(await body.read(new Response(content, { headers: { "content-type": type } }))).toEqual(point);
});

test.for([
  [undefined, {}, "found none"],
  ["text/plain", {}, 'found "text/plain"'],
  ["constructor", {}, 'found "constructor"'],
  [`${JSON_TYPE}; charset=utf-16`, {}, 'the charset "utf-16"'],
  [JSON_TYPE, { "content-encoding": "identity, gzip" }, 'the Content-Encoding "gzip"'],
])("%s with %o is 415", async ([type, headers, words]) => {
  const error = await refusal(body.read(post(type, TEXT, headers)));
  expect(error).toMatchObject({ status: 415, headers: { Accept: LIST }, message: expect.stringContaining(LIST) });
  expect(error.message).toContain(words);
});

test.for([
  [JSON_TYPE, '{"x":1,"tags":["a",7]}', "BadValue", ["tags", 1]],
  [JSON_TYPE, `${TEXT} 1`, "TrailingBytes", []],
  [JSON_TYPE, "", "UnexpectedEnd", []],
  [MSGPACK, bytes("92 01 91 a1 ff"), "BadUtf8", ["tags", 0]],
  [MSGPACK, bytes("92 01 90 c0"), "TrailingBytes", []],
  [MSGPACK, null, "UnexpectedEnd", []],
  [POSTCARD, bytes("01 00 00"), "TrailingBytes", []],
  [POSTCARD, bytes("ac"), "UnexpectedEnd", ["x"]],
])("a bad body of %s is 400, case %#", async ([type, content, code, path]) => {
  expect(await refusal(body.read(post(type, content)))).toMatchObject({ status: 400, path, cause: { code } });
});

test("fillDefaults takes an older type's body, but no empty or longer one", async () => {
  const Grown = p.struct({ a: p.option(p.u8), b: p.option(p.u8) });
  const grown = negotiate({ [POSTCARD]: p.codec(Grown, { fillDefaults: true }) });
  expect(await grown.read(post(POSTCARD, bytes("01 07")))).toEqual({ a: 7, b: null });
  expect((await refusal(grown.read(post(POSTCARD, null)))).status).toBe(400);
  expect((await refusal(grown.read(post(POSTCARD, bytes("00 00 00"))))).cause.code).toBe("TrailingBytes");
});

test("a type of no bytes has an empty body", async () => {
  expect(await negotiate({ [POSTCARD]: p.codec(p.unit) }).read(post(POSTCARD, null))).toBe(null);
});

test("a body that breaks off is 400, even where its start is a value", async () => {
  const number = negotiate({ [JSON_TYPE]: json.codec(p.u32) });
  const broken = new ReadableStream({
    start: (controller) => controller.enqueue(bytes("31")),
    pull: (controller) => controller.error(new Error("reset")),
  });
  expect(await refusal(number.read(post(JSON_TYPE, broken)))).toMatchObject({
    status: 400,
    cause: { message: "reset" },
  });
  const short = await refusal(number.read(post(JSON_TYPE, "12", { "content-length": "3" })));
  expect(short.message).toContain("broke off after 2 bytes");
});

test("maxBytes is the longest body, and 1 MiB by default", async () => {
  expect(await body.read(post(JSON_TYPE, TEXT.padEnd(1 << 20)))).toEqual(point);
  expect((await refusal(body.read(post(JSON_TYPE, TEXT.padEnd((1 << 20) + 1))))).status).toBe(413);
  const declared = post(JSON_TYPE, TEXT, { "content-length": "22" });
  expect((await refusal(negotiate(formats, { maxBytes: 21 }).read(declared))).message).toContain(
    "Content-Length of 22",
  );
});

test("an endless response is cancelled at the limit", async () => {
  const cancel = vi.fn();
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(1 << 16)),
    cancel,
  });
  const error = await refusal(body.read(new Response(endless, { headers: { "content-type": POSTCARD } })));
  expect([error.status, cancel.mock.calls.length]).toEqual([413, 1]);
});

test("a body that was read already is the server's fault", async () => {
  const request = post(JSON_TYPE, TEXT);
  await request.text();
  expect(await refusal(body.read(request))).toMatchObject({ status: 500, message: expect.stringContaining("already") });
});

test("bad arguments are refused by name", async () => {
  expect(failure(() => negotiate({})).message).toContain("a codec for each media type");
  expect(failure(() => negotiate({ json: json.codec() })).message).toContain('found "json"');
  expect(failure(() => negotiate({ "*/*": json.codec() })).message).toContain('found "*/*"');
  expect(failure(() => negotiate({ [JSON_TYPE]: Point })).message).toContain("to be a codec");
  expect(failure(() => negotiate(formats, { maxBytes: "1mb" })).message).toContain("maxBytes");
  expect(failure(() => body.respond(get(), { x: -1, tags: [] })).path).toEqual(["x"]);
  await expect(body.read(TEXT)).rejects.toThrow("a Request, a Response or an IncomingMessage");
});

test("the entry bundles for a browser, with no engine", () => {
  const stdin = { contents: 'export * from "postcard-wasm/http"', resolveDir: "." };
  const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles;
  expect(text).toContain("HttpError");
  expect(text).not.toMatch(/WebAssembly|"node:/);
});

test("it takes the real types of Node and the DOM, and keeps the value's type", () => {
  expect(typeCheck("test/http/host-types.ts")).toEqual({ stdout: "", status: 0 });
});
