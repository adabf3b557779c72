// Runs a module in Node, and notes each step with its result, so that an interpreter can be made to repeat them.

import { readFileSync } from "node:fs";

/** Arguments are 32-bit cells, bigints for an i64, or `{ f32 }` and `{ f64 }`. */
export function machine(path) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)));
  const memory = () => Buffer.from(exports.memory.buffer);
  const steps = [];
  const results = [];
  const note = (step, result) => {
    steps.push(step);
    results.push(result);
    return result;
  };
  const bitsOf = (arg) => {
    if (typeof arg !== "object") return String(arg);
    return String(
      "f32" in arg
        ? new Uint32Array(Float32Array.of(arg.f32).buffer)[0]
        : new BigUint64Array(Float64Array.of(arg.f64).buffer)[0],
    );
  };
  return {
    path,
    exports,
    steps,
    results,
    call: (name, ...args) =>
      note([name, ...args.map(bitsOf)], exports[name](...args.map((arg) => arg.f32 ?? arg.f64 ?? arg))),
    peek: (address, length) =>
      Buffer.from(note(["peek", address, length], memory().toString("hex", address, address + length)), "hex"),
    poke(address, bytes) {
      memory().set(bytes, address);
      note(["poke", address, Buffer.from(bytes).toString("hex")], null);
    },
  };
}
