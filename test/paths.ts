// A message takes one of four paths: the interpreter or an emitted function, each with generated JavaScript or
// with closures. The product falls back in silence, so the tests watch it to know which path they are on.

import { deepStrictEqual, ok } from "node:assert";
import { init } from "postcard-wasm";
import { FastPath, realUse } from "../dist/internals.js";

export const PATHS = [true, false].flatMap((emitted) => [true, false].map((compiled) => ({ emitted, compiled })));

/** The answers of emitted functions, and whatever went wrong in making code. */
export const seen = { done: 0, notSure: 0, failures: [] };

/** Holds for the codecs that are made from now on. */
export function takePath({ emitted, compiled }) {
  init({ eval: compiled });
  realUse.messages = realUse.bytes = emitted ? 0 : Infinity;
}

function isEmitting() {
  return realUse.bytes === 0;
}

/** For one call with a good message, which the emitted function must do without the interpreter's help. */
export function onItsPath(run) {
  const before = { ...seen };
  const result = run();
  deepStrictEqual(seen.failures, []);
  ok(seen.done > before.done === isEmitting(), `the call took the wrong path: ${run}`);
  ok(seen.notSure === before.notSure, `the emitted function was not sure of a good message: ${run}`);
  return result;
}

function watched(Class, change = (made) => made) {
  return new Proxy(Class, {
    construct(target, args) {
      try {
        return change(new target(...args), ...args);
      } catch (error) {
        seen.failures.push(error);
        throw error;
      }
    },
  });
}

const counted = (emitted) => (at, tape, end, unused) => {
  const answer = emitted(at, tape, end, unused);
  seen[answer ? "done" : "notSure"]++;
  return answer;
};

globalThis.Function = watched(Function);
WebAssembly.Module = watched(WebAssembly.Module);
WebAssembly.Instance = watched(WebAssembly.Instance, (instance, _, imports) => {
  if (!imports?.engine) return instance;
  return { exports: { decode: counted(instance.exports.decode), encode: counted(instance.exports.encode) } };
});

/** Calls that had no module though one was due. MessagePack has none, and nor has a schema that is too large. */
export const unserved = { calls: 0 };
const { prepare } = FastPath.prototype;
FastPath.prototype.prepare = function (bytes) {
  if (!prepare.call(this, bytes).module && isEmitting()) unserved.calls++;
  return this;
};
