// When a codec gets its emitted module, and what happens when it cannot.

import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { inNode } from "../subprocess.js";

/** Keeps a weak reference to each emitted module in `emitted`. */
const WATCH = `globalThis.emitted = [];
  WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, args) {
      const module = new Module(...args);
      if (Module.imports(module)[0].module === "engine") emitted.push(new WeakRef(module));
      return module;
    },
  })`;

test("a codec is emitted after 1,000 messages or 64 KiB, by whatever route, and not before it is used", () => {
  const counts = inNode(
    () => {
      const [small, large] = [Uint8Array.of(1, 65), Uint8Array.of(0xff, 7, ...new Array(1023).fill(65))];
      return [
        [1000, (codec) => codec.decode(small)],
        [1000, (codec) => codec.take(small)],
        [1000, (codec) => codec.size("a")],
        [1000, (codec) => codec.accumulator().feed(small)],
        [64, (codec) => codec.decodeAll(large)],
        [64, (codec) => codec.encode("a".repeat(1023))],
      ].map(([times, use]) => {
        globalThis.emitted = [];
        const codec = p.codec(p.string);
        use(codec);
        const atFirst = emitted.length;
        for (let left = times; left; left--) use(codec);
        return [atFirst, emitted.length];
      });
    },
    { before: WATCH },
  );
  expect(counts).toEqual(new Array(6).fill([0, 1]));
});

const wellUsed = () => {
  const codec = p.codec(p.struct({ id: p.u16, name: p.string }));
  const all = Array.from({ length: 1500 }, () => codec.encode(codec.decode(Uint8Array.of(0xac, 2, 1, 97))).join());
  return [...new Set(all)];
};

test.for([
  ["Module", 1],
  ["Instance", 1],
  ["Instance", 2],
  ["Instance", 3],
  ["Instance", 4],
  ["Memory", 1],
])("the interpreter goes on if WebAssembly.%s fails after %i, and it is not tried for ever", ([name, allowed]) => {
  const before = `let made = 0;
    WebAssembly.${name} = new Proxy(WebAssembly.${name}, {
      construct(Class, args) {
        if (++made > 10) process.exit(1);
        if (made > ${allowed}) throw new RangeError("no");
        return new Class(...args);
      },
    })`;
  expect(inNode(wellUsed, { before })).toEqual(["172,2,1,97"]);
});

test("nothing is emitted for a schema that is too large, or once init is given a module", () => {
  const results = inNode(
    () => {
      const input = new Uint8Array(70_000).fill(1);
      const wide = p.codec(p.tuple(new Array(70_000).fill(p.u16))).decode(input).length;
      const { readFileSync } = process.getBuiltinModule("node:fs");
      p.init({ module: new WebAssembly.Module(readFileSync("dist/postcard.wasm")) });
      return [wide, p.codec(p.u16).decodeAll(input).length, emitted.length];
    },
    { before: WATCH },
  );
  expect(results).toEqual([70_000, 70_000, 0]);
});

test("the modules and instances of dropped codecs are freed", () => {
  const [modules, alive] = inNode(
    async (settled) => {
      p.codec(p.u8).decode(Uint8Array.of(1));
      const made = [];
      const use = (options) => {
        const codec = p.codec(p.seq(p.string), options);
        codec.decode(codec.encode(["x".repeat(70_000)]));
        for (let left = 3; left; left--) codec.decode(codec.encode(["x"]));
      };
      use({});
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct: (Instance, args) => made[made.push(new WeakRef(new Instance(...args))) - 1].deref(),
      });
      for (let index = 0; index < 100; index++) use({ cobs: index % 2 === 0 });
      await settled();
      return [emitted.length, [...emitted, ...made].filter((weak) => weak.deref()).length];
    },
    { before: WATCH },
  );
  expect([modules, alive]).toEqual([101, 0]);
});

test("running out of stack in the middle of a call leaves the entries in use", () => {
  const stacks = inNode(() => {
    const codec = p.codec(p.struct({ name: p.string, id: p.u32 }));
    for (let count = 0; count < 1100; count++) codec.encode({ name: "a", id: 1 });
    function stackOfGetter() {
      let stack = "";
      const get = () => {
        stack = new Error().stack;
        return 1;
      };
      codec.encode(Object.defineProperty({ name: "a" }, "id", { get }));
      return stack;
    }
    let tries = 300;
    function descend() {
      try {
        descend();
      } catch {}
      if (tries-- > 0) codec.encode({ name: "a", id: 1 });
    }
    return [stackOfGetter(), descend(), stackOfGetter()];
  });
  for (const stack of [stacks[0], stacks[2]]) expect(stack).toMatch(/at (Object\.)?self.*\n.*encode/);
});
