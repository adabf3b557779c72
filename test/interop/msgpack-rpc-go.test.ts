import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { peer, RemoteError } from "postcard-wasm/msgpack-rpc";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { goProgram } from "./peer.js";

beforeAll(() => void goProgram());

function start(name, options = {}) {
  const child = spawn(goProgram(), [name]);
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, go: peer({ readable: child.stdout, writable: child.stdin }, { timeout: 60_000, ...options }) };
}

test("ugorji's server answers with numbers and structs", async () => {
  const { go } = start("ugorji-rpc-server");
  expect(await go.call("A.Neg", [5])).toBe(-5);
  expect(await go.call("A.Swap", [{ X: 1, Y: 2n ** 60n, Name: "é" }])).toEqual({ X: 2n ** 60n, Y: 1, Name: "é!" });
});

test("its errors are RemoteErrors, and the link lives on", async () => {
  const { go } = start("ugorji-rpc-server");
  const error = await go.call("A.Fail", ["no"]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RemoteError);
  expect(error).toMatchObject({ value: "no", message: '"A.Fail" failed: no' });
  await expect(go.call("A.Missing", [1])).rejects.toThrow("can't find method A.Missing");
  expect(await go.call("A.Neg", [1])).toBe(-1);
});

test("it answers a thousand calls while an earlier one waits", async () => {
  const { go } = start("ugorji-rpc-server");
  const waiting = go.call("A.Wait", [7]);
  const numbers = Array.from({ length: 1000 }, (_, index) => index + 1);
  expect(await Promise.all(numbers.map((n) => go.call("A.Neg", [n])))).toEqual(numbers.map((n) => -n));
  await go.call("A.Open", [0]);
  expect(await waiting).toBe(7);
});

test("its exit rejects every pending call", async () => {
  const { go } = start("ugorji-rpc-server");
  const outcomes = await Promise.allSettled([go.call("A.Wait", [1]), go.call("A.Exit", [0])]);
  expect(outcomes.map(({ reason }) => reason.code)).toEqual(["Closed", "Closed"]);
});

test("it ends the link at a notification", async () => {
  const { go } = start("ugorji-rpc-server");
  go.notify("A.Neg", [1]);
  await expect(go.call("A.Neg", [1])).rejects.toMatchObject({ code: "Closed" });
});

test("ugorji's client gets results in any order, and every failure as an error", async () => {
  const { child, go } = start("ugorji-rpc-client");
  const answers = [];
  go.handle("swap", ({ X, Y, Name }) => ({ X: Y, Y: X, Name }))
    .handle("fail", () => Promise.reject(new Error("out of paper")))
    .handle("failWithNoText", () => Promise.reject(new Error()))
    .handle("unencodable", () => new Set())
    .handle("add", async (a, b) => {
      await new Promise((resolve) => {
        if (answers.push(resolve) === 50) for (const answer of answers.reverse()) answer();
      });
      return a + b;
    });
  expect(JSON.parse(await text(child.stderr))).toEqual({
    swap: `{${2n ** 60n} 1 é}`,
    fail: "out of paper",
    failWithNoText: 'the handler of "failWithNoText" threw an instance of Error',
    unencodable: expect.stringContaining('the result of "unencodable"'),
    missing: 'no handler for the method "missing"',
    add: Array.from({ length: 50 }, (_, index) => index + 100),
  });
});
