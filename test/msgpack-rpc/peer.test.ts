import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough } from "node:stream";
import * as msgpack from "postcard-wasm/msgpack";
import { LinkError, peer, RemoteError } from "postcard-wasm/msgpack-rpc";
import * as rpc from "postcard-wasm/rpc";
import { expect, onTestFinished, test, vi } from "vitest";
import { PendingCalls } from "../../protocols/link/pending-calls.js";
import { typeCheck } from "../cli/run.js";
import { bytes, failure, hex } from "../hex.js";

/** A peer whose other side is the test, which speaks in hex. */
function wired(options = {}) {
  const [readable, writable] = [new PassThrough(), new PassThrough()];
  const remote = peer({ readable, writable }, options);
  onTestFinished(() => remote.close());
  const chunks = writable[Symbol.asyncIterator]();
  const next = async () => (await chunks.next()).value;
  const say = (text) => readable.write(bytes(text));
  return { remote, readable, writable, say, hear: async () => hex(await next()), next };
}

function pair(options = {}) {
  const [there, back] = [new TransformStream(), new TransformStream()];
  const a = peer({ readable: back.readable, writable: there.writable }, options);
  const b = peer({ readable: there.readable, writable: back.writable }, options);
  onTestFinished(() => a.close());
  return [a, b];
}

const thrownBy = (promise) => promise.then(expect.unreachable, (error) => error);

test("a request, a response and a notification have the specification's bytes", async () => {
  const { remote, say, hear } = wired();
  const call = remote.call("A.Neg", [5]);
  expect(await hear()).toBe("94 00 00 a5 41 2e 4e 65 67 91 05");
  say("94 01 00 c0 fb");
  expect(await call).toBe(-5);
  remote.notify("n");
  expect(await hear()).toBe("93 02 a1 6e 90");
  remote.handle("f", () => undefined);
  say("94 00 ce ff ff ff ff a1 66 90");
  expect(await hear()).toBe("94 01 ce ff ff ff ff c0 c0");
});

test('with floats: "always", the type and the id are still integers', async () => {
  const { remote, say, hear } = wired({ floats: "always" });
  remote.handle("f", () => 1);
  say("94 00 07 a1 66 90");
  expect(await hear()).toBe("94 01 07 c0 cb 3f f0 00 00 00 00 00 00");
});

test("messages may be cut anywhere, and answered in any order", async () => {
  const { remote, say } = wired();
  const calls = [remote.call("a"), remote.call("b")];
  for (const byte of "94 01 01 c0 a2 c3 a9 94 01 00 c0 92 01 02".split(" ")) {
    say(byte);
    await new Promise(setImmediate);
  }
  expect(await Promise.all(calls)).toEqual([[1, 2], "é"]);
});

test("both sides call at once, and a slow handler holds back no other answer", async () => {
  const [a, b] = pair({ interned: true });
  let finish: (value: unknown) => void;
  a.handle("twice", (text) => [text, text]);
  b.handle("slow", () => new Promise((resolve) => (finish = resolve)));
  b.handle("relay", (text) => b.call("twice", [text]));
  const [first, slow] = [a.call("relay", ["relay"]), a.call("slow")];
  expect(await first).toEqual(["relay", "relay"]);
  finish(1);
  expect(await slow).toBe(1);
});

test("a socket is both streams", async () => {
  const server = createServer((socket) => peer(socket).handle("echo", (value) => value)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const socket = connect(server.address().port, "127.0.0.1");
  const remote = peer(socket);
  const large = "abc".repeat(1 << 20);
  expect((await remote.call("echo", [large])) === large).toBe(true);
  await remote.close();
  expect(socket.destroyed).toBe(true);
});

test.for([
  ["a2 6e 6f", "no", "no"],
  ["92 01 a2 6e 0a", [1, "n\n"], "n\\u000a"],
  ["81 a1 63 07", { c: 7 }, "the error's value is an object"],
  ["c2", false, "the error's value is false"],
  ["a0", "", `the error's value is ""`],
])("the error %s is a RemoteError", async ([wire, value, reason]) => {
  const { remote, say } = wired();
  const call = thrownBy(remote.call("f"));
  say(`94 01 00 ${wire} c0`);
  expect(await call).toBeInstanceOf(RemoteError);
  expect(await call).toMatchObject({ value, message: `"f" failed: ${reason}` });
});

test.for([
  [new Error("broken"), "broken"],
  ["text", "text"],
  [new RemoteError({ code: 7 }), { code: 7 }],
  [new RemoteError(0), 0],
  [new RemoteError(null), 'the handler of "f" threw an instance of Error'],
  [new RemoteError(new Set()), expect.stringContaining('the error of "f"')],
  [new Error("half \ud800"), expect.stringMatching(/half|the error of "f"/)],
  ["", 'the handler of "f" threw ""'],
  [undefined, 'the handler of "f" threw undefined'],
])("a handler that throws answers with an error, case %#", async ([thrown, value]) => {
  const [a, b] = pair();
  b.handle("f", () => {
    throw thrown;
  });
  expect((await thrownBy(a.call("f"))).value).toEqual(value);
});

test("an unknown method, params that are no array and a bad result each answer with an error", async () => {
  const { remote, say, next } = wired();
  remote.handle("f", () => ({ list: [Symbol()] }));
  const answerTo = async (request) => {
    say(request);
    return msgpack.decode(await next());
  };
  expect(await answerTo("94 00 01 a1 67 90")).toEqual([1, 1, 'no handler for the method "g"', null]);
  expect(await answerTo("94 00 02 a1 66 05")).toEqual([1, 2, expect.stringContaining("in an array, found 5"), null]);
  const bad = expect.stringMatching(/^BadValue in list\[0\]: the result of "f": expected .* found a symbol$/);
  expect(await answerTo("94 00 03 a1 66 90")).toEqual([1, 3, bad, null]);
});

test.for([
  [
    {
      get size() {
        throw new Error("expected a size");
      },
    },
    'in [0].size: the params of "f": a getter or a transform threw Error: expected a size',
  ],
  [
    {
      get size() {
        throw new Error("closed");
      },
    },
    'in [0].size: the params of "f": a getter or a transform threw Error: closed',
  ],
  [
    { "a: expected b": Symbol() },
    'in [0]["a: expected b"]: the params of "f": expected a value that MessagePack holds or an extension matches, found a symbol',
  ],
])("params that cannot be encoded keep their whole reason, case %#", async ([param, words]) => {
  const { remote } = wired();
  expect((await thrownBy(remote.call("f", [param]))).message).toBe(`BadValue ${words}`);
});

test.for([
  ["91 a1 ff", "BadUtf8", 'in [0]: the response to "f": expected UTF-8, found ff; set rawStrings'],
  ["d4 05 00", "BadValue", "no such handle"],
  ["91 91 91 91 01", "TooDeep", "maxDepth"],
])("the result %s fails only its own call", async ([wire, code, words]) => {
  const decode = () => {
    throw new Error("no such handle");
  };
  const extensions = [{ type: 5, matches: () => false, encode: () => bytes(""), decode }];
  const { remote, say } = wired({ extensions, limits: { maxDepth: 4 } });
  const calls = [thrownBy(remote.call("f")), remote.call("g")];
  say(`94 01 00 c0 ${wire} 94 01 01 c0 07`);
  expect(await Promise.all(calls)).toMatchObject([{ code, message: expect.stringContaining(words) }, 7]);
});

test("what a listener throws, or cannot be given, goes to console.error", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => undefined);
  onTestFinished(() => logged.mockRestore());
  const { remote, say } = wired();
  const heard = [];
  remote.on("n", () => Promise.reject(new Error("broken"))).on("n", (n) => heard.push(n));
  remote.on("m", (text) => heard.push(text));
  say("93 02 a1 78 90  93 02 a1 6e 91 01  93 02 a1 6d 91 a1 ff  93 02 a1 6d 91 02");
  await expect.poll(() => heard).toEqual([1, 2]);
  expect(logged.mock.calls).toMatchObject([
    ['"n":', { message: "broken" }],
    ['"m":', { code: "BadUtf8" }],
  ]);
});

test("a call times out after five seconds, and its late answer is dropped", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const { remote, say } = wired();
  const late = thrownBy(remote.call("f"));
  vi.advanceTimersByTime(5000);
  vi.useRealTimers();
  expect(await late).toMatchObject({ code: "Timeout", message: 'Timeout: no response from "f" in 5000 ms' });
  const call = remote.call("g");
  say("94 01 00 c0 01 94 01 01 c0 02");
  expect(await call).toBe(2);
  await expect(remote.call("f", [], { timeout: 1 })).rejects.toThrow("in 1 ms");
});

test("a signal rejects a call with its reason, and one that has aborted sends nothing", async () => {
  const { remote, hear } = wired();
  await expect(remote.call("x", [], { signal: AbortSignal.abort("early") })).rejects.toBe("early");
  const controller = new AbortController();
  const call = thrownBy(remote.call("f", [], { signal: controller.signal }));
  expect(await hear()).toBe("94 00 00 a1 66 90");
  controller.abort("stop");
  expect(await call).toBe("stop");
});

test("ids wrap, and step over a call that is still in flight", () => {
  const link = { ending: undefined, send() {}, withdraw() {} };
  const wide = new PendingCalls(link, { sequences: 2 ** 32, firstSequence: 2 ** 32 - 1 });
  wide.send(0, bytes(""), { target: { path: "f" }, resolve() {}, reject() {} }, Infinity);
  expect([wide.nextSequence(), wide.nextSequence()]).toEqual([2 ** 32 - 1, 1]);
});

test.for([
  ["closed here", ({ remote }) => remote.close(), "the peer was closed"],
  ["closed there", ({ readable }) => readable.end(bytes("94 01 00")), "the other side closed the link"],
  ["unreadable", ({ readable }) => readable.destroy(new Error("unplugged")), "the link failed: unplugged"],
  ["unwritable", ({ writable }) => writable.destroy(new Error("unplugged")), "the link failed: unplugged"],
  ["sent text", ({ say }) => say("68 69"), "expected a msgpack-rpc message, found 68; check that"],
  ["sent nil", ({ say }) => say("c0"), "expected a msgpack-rpc message, found c0"],
  ["sent a short response", ({ say }) => say("93 01 00 c0"), "expected a msgpack-rpc message"],
  ["sent an id past u32", ({ say }) => say("94 01 cf 00 00 00 01 00 00 00 00 c0 01"), "expected a msgpack-rpc"],
  ["sent no MessagePack", ({ say }) => say("c1"), "BadEncoding"],
  ["sent too much", ({ say }) => say(`94 01 00 c0 c5 01 00 ${"00".repeat(100)}`), "maxBytes, which is 64"],
])("a link that is %s rejects every pending call, and all later ones", async ([, end, reason]) => {
  const wire = wired({ limits: { maxBytes: 64 } });
  const calls = [wire.remote.call("a"), wire.remote.call("b")].map(thrownBy);
  end(wire);
  const errors = await Promise.all(calls);
  await wire.remote.closed;
  expect(errors).toEqual([wire.remote.reason, wire.remote.reason]);
  expect(errors[0]).toMatchObject({ code: "Closed", message: expect.stringContaining(reason) });
  await expect(wire.remote.call("c")).rejects.toBe(errors[0]);
  expect(() => wire.remote.notify("c")).toThrow(errors[0]);
});

test("an answer just before bad bytes still arrives", async () => {
  const { remote, say } = wired();
  const call = remote.call("f");
  say("94 01 00 c0 07 c1");
  expect(await call).toBe(7);
  await remote.closed;
  expect(remote.reason.cause.code).toBe("BadEncoding");
});

test("a notification just before close still goes out", async () => {
  const [a, b] = pair();
  const heard = new Promise((resolve) => b.on("bye", resolve));
  a.notify("bye", [1]);
  await a.close();
  expect(await heard).toBe(1);
});

test("both protocols have one LinkError", () => {
  expect(LinkError).toBe(rpc.LinkError);
});

test("bad arguments are refused by name", async () => {
  const { remote } = wired();
  expect(failure(() => peer({})).message).toContain("expected readable to be a web or Node stream");
  expect(failure(() => peer(new PassThrough(), { cobs: true })).message).toContain('found "cobs"');
  expect(failure(() => peer(new PassThrough(), { timeout: 0 })).message).toContain("a positive number");
  expect(failure(() => remote.handle("f", () => 1).handle("f", () => 2)).message).toContain("a handler already");
  expect(failure(() => remote.notify("f", [1, new Set()])).path).toEqual([1]);
  await expect(remote.call("f", "text")).rejects.toThrow('expected the params of "f" to be an array');
  await expect(remote.call(7)).rejects.toThrow("expected the method to be a string");
});

test("peer takes the real types of Node and the DOM", () => {
  expect(typeCheck("test/msgpack-rpc/host-types.ts")).toEqual({ stdout: "", status: 0 });
});
