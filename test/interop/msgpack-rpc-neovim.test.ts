import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import * as msgpack from "postcard-wasm/msgpack";
import { peer, RemoteError } from "postcard-wasm/msgpack-rpc";
import { expect, onTestFinished, test } from "vitest";
import { examplesIn, expectedLines, startExample } from "../docs/examples.js";
import { bytes } from "../hex.js";
import { seeded } from "../random/generate.js";

/** With `--embed`, we are Neovim's channel 1. */
async function start(options = {}) {
  const child = spawn("nvim", ["--embed", "--headless", "--clean", "-n"], {
    stdio: ["pipe", "pipe", "inherit"],
    env: { ...process.env, NVIM_LOG_FILE: "/dev/null" },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child, "spawn");
  const nvim = peer({ readable: child.stdout, writable: child.stdin }, { timeout: 60_000, ...options });
  return { child, nvim, evaluate: (source) => nvim.call("nvim_eval", [source]) };
}

test("Neovim answers calls, many at once", async () => {
  const { evaluate } = await start();
  expect(await evaluate("[1.5, 'é', {'a': v:null}, 9007199254740993]")).toEqual([
    1.5,
    "é",
    { a: null },
    2n ** 53n + 1n,
  ]);
  const numbers = Array.from({ length: 2000 }, (_, index) => index);
  expect(await Promise.all(numbers.map((n) => evaluate(`${n} * 2`)))).toEqual(numbers.map((n) => n * 2));
  expect(await evaluate("repeat('ab', 1000000)")).toBe("ab".repeat(1_000_000));
});

test("its error has its type and text", async () => {
  const { evaluate } = await start();
  const error = await evaluate("nothing").catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RemoteError);
  expect(error.value).toEqual([0, "Vim:E121: Undefined variable: nothing"]);
  expect(error.message).toBe('"nvim_eval" failed: Vim:E121: Undefined variable: nothing');
});

test("a handle goes back as it came, or through an extension", async () => {
  const { nvim } = await start();
  const buffer = await nvim.call("nvim_get_current_buf");
  expect(buffer).toEqual(new msgpack.Ext(0, bytes("01")));
  await nvim.call("nvim_buf_set_lines", [buffer, 0, -1, true, ["one", "two"]]);
  expect(await nvim.call("nvim_buf_line_count", [buffer])).toBe(2);

  class Window {
    constructor(readonly id) {}
  }
  const windows = {
    type: 1,
    matches: (value) => value instanceof Window,
    encode: ({ id }) => msgpack.encode(id),
    decode: (data) => new Window(msgpack.decode(data)),
  };
  const { nvim: other } = await start({ extensions: [windows] });
  const window = await other.call("nvim_get_current_win");
  expect(window).toStrictEqual(new Window(1000));
  expect(await other.call("nvim_win_get_number", [window])).toBe(1);
});

test("a string that is not UTF-8 fails only its own call", async () => {
  const { nvim, evaluate } = await start();
  nvim.handle("echo", (value) => value);
  const [bad, good] = await Promise.allSettled([evaluate('["a", "\\xff"]'), evaluate("1")]);
  expect(bad.reason).toMatchObject({ code: "BadUtf8", path: [1], message: expect.stringContaining("set rawStrings") });
  expect(good.value).toBe(1);
  await expect(evaluate('rpcrequest(1, "echo", "\\xff")')).rejects.toThrow('the params of "echo"');
});

test("with rawStrings such a string is bytes, and methods and errors still work", async () => {
  const { nvim, evaluate } = await start({ rawStrings: true });
  nvim.handle("echo", (value) => value);
  expect(await evaluate('rpcrequest(1, "echo", "\\xff")')).toEqual(bytes("ff"));
  await expect(evaluate("nothing")).rejects.toThrow("Undefined variable: nothing");
});

test("notifications go both ways", async () => {
  const { nvim, evaluate } = await start();
  const heard = new Promise((resolve) => nvim.on("saved", (...params) => resolve(params)));
  nvim.notify("nvim_set_var", ["answer", 42]);
  await evaluate("rpcnotify(1, 'saved', g:answer, 'a.txt')");
  expect(await heard).toEqual([42, "a.txt"]);

  const refused = new Promise((resolve) => nvim.on("nvim_error_event", (_, message) => resolve(message)));
  nvim.notify("nvim_nothing");
  expect(await refused).toContain("Invalid method");
});

test("Neovim calls us, and sees what a handler throws", async () => {
  const { nvim, evaluate } = await start();
  nvim.handle("add", (a, b) => a + b);
  nvim.handle("fail", () => Promise.reject(new Error("out of paper")));
  nvim.handle("relay", () => evaluate("nothing"));
  expect(await evaluate("rpcrequest(1, 'add', 1, 2) + rpcrequest(1, 'add', 3, 4)")).toBe(10);
  await expect(evaluate("rpcrequest(1, 'fail')")).rejects.toThrow("out of paper");
  await expect(evaluate("rpcrequest(1, 'relay')")).rejects.toThrow("Undefined variable: nothing");
  await expect(evaluate("rpcrequest(1, 'missing')")).rejects.toThrow('no handler for the method "missing"');
});

test("a handler may call back into Neovim, which calls it again", async () => {
  const { nvim, evaluate } = await start();
  nvim.handle("factorial", async (n) => (n ? n * (await evaluate(`rpcrequest(1, 'factorial', ${n - 1})`)) : 1));
  expect(await evaluate("rpcrequest(1, 'factorial', 10)")).toBe(3_628_800);
});

test("nested requests may finish outermost first, or all at once", async () => {
  const { nvim, evaluate } = await start();
  const answers = [];
  nvim.handle("wait", (n) => new Promise((resolve) => answers.push(() => resolve(n))));
  for (const pause of [() => sleep(5), () => undefined]) {
    const calls = [1, 2, 3, 4].map((n) => evaluate(`rpcrequest(1, 'wait', ${n})`));
    await expect.poll(() => answers.length, { timeout: 60_000 }).toBe(4);
    for (const answer of answers.splice(0)) {
      answer();
      await pause();
    }
    expect(await Promise.all(calls)).toEqual([1, 2, 3, 4]);
  }
});

test("an answer waits for a request that our notification is about to cause", async () => {
  const { nvim, evaluate } = await start();
  nvim.handle("inner", () => 2);
  nvim.handle("outer", () => {
    // Busy for longer than one round trip may take.
    const busy = "local t = vim.loop.hrtime() while vim.loop.hrtime() - t < 1.3e9 do end";
    nvim.notify("nvim_exec_lua", [`${busy} vim.g.inner = vim.rpcrequest(1, 'inner')`, []]);
    return 1;
  });
  expect(await evaluate("rpcrequest(1, 'outer')")).toBe(1);
  expect(await evaluate("g:inner")).toBe(2);
});

test("an answer never overtakes its handler's notification", async () => {
  const { nvim, evaluate } = await start();
  nvim.handle("set", (n) => void nvim.notify("nvim_set_var", [`v${n}`, n]));
  const numbers = Array.from({ length: 8 }, (_, index) => index);
  expect(await Promise.all(numbers.map((n) => evaluate(`[rpcrequest(1, 'set', ${n}), g:v${n}][1]`)))).toEqual(numbers);
});

test("an answer waits while Neovim sleeps in a call that a handler did not await", async () => {
  const { nvim, evaluate } = await start();
  let sleeping: Promise<unknown>;
  nvim.handle("outer", () => new Promise((resolve) => nvim.on("started", () => resolve(1))));
  nvim.handle("inner", () => {
    sleeping = nvim.call("nvim_command", ["call rpcnotify(1, 'started') | sleep 100m"]);
    return 2;
  });
  const calls = [evaluate("rpcrequest(1, 'outer')"), evaluate("rpcrequest(1, 'inner')")];
  expect(await Promise.all(calls)).toEqual([1, 2]);
  expect(await sleeping).toBe(null);
});

test.for([1, 2, 3, 4, 5])("random nesting and delays keep the channel open, seed %i", async (seed) => {
  const { nvim, evaluate } = await start();
  const random = seeded(seed);
  const pause = () => random.pick([() => undefined, () => sleep(0), () => sleep(3)])();
  const ask = (n, depth) => evaluate(`rpcrequest(1, 'work', ${n}, ${depth}) + rpcrequest(1, 'work', 0, 0)`);
  nvim.handle("work", async (n, depth) => {
    await pause();
    if (depth && random.pick([true, false])) nvim.notify("nvim_eval", ["rpcrequest(1, 'work', 0, 0)"]);
    return depth ? ask(n, depth - 1) : n;
  });
  const numbers = Array.from({ length: 8 }, (_, index) => index);
  for (let round = 0; round < 10; round++) {
    const calls = numbers.map(async (n) => {
      await pause();
      return ask(n, random.pick([0, 1, 2]));
    });
    expect(await Promise.all(calls)).toEqual(numbers);
  }
});

test("its exit rejects the pending calls", async () => {
  const { nvim, evaluate } = await start();
  await expect(nvim.call("nvim_command", ["qall!"])).rejects.toMatchObject({ name: "LinkError", code: "Closed" });
  await nvim.closed;
  await expect(evaluate("1")).rejects.toBe(nvim.reason);
});

test("closing the peer ends Neovim", async () => {
  const { child, nvim, evaluate } = await start();
  await evaluate("1");
  const [[, signal]] = await Promise.all([once(child, "exit"), nvim.close()]);
  expect(signal).toBe(null);
});

test("the manual's example prints what it says", async () => {
  const example = examplesIn("docs/reference/msgpack-rpc.md").find(({ needs }) => needs === "neovim");
  const child = startExample(example);
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, "close")]);
  expect({ status, lines: output.trimEnd().split("\n") }).toEqual({ status: 0, lines: expectedLines(example) });
});
