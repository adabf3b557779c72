import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { failure } from "../hex.js";
import { inNode } from "../subprocess.js";

const roundTrip = () => {
  const codec = p.codec(p.struct({ id: p.u16, names: p.seq(p.string) }));
  return codec.decode(codec.encode({ id: 300, names: ["a", "\ufeffé😀".repeat(30), "b".repeat(2000)] }));
};

test("the codec works where code generation is forbidden from the start", () => {
  expect(inNode(roundTrip, { flags: ["--disallow-code-generation-from-strings"] })).toEqual(roundTrip());
});

test("the codec works without Node's Buffer or isWellFormed", () => {
  expect(inNode(roundTrip, { before: "delete globalThis.Buffer; delete String.prototype.isWellFormed" })).toEqual(
    roundTrip(),
  );
});

test("the codec works where Object.prototype is frozen", () => {
  const keys = inNode(() => {
    Object.freeze(Object.prototype);
    return Object.keys(p.codec(p.struct({ toString: p.u8, valueOf: p.u8 })).decode(Uint8Array.of(1, 2)));
  });
  expect(keys).toEqual(["toString", "valueOf"]);
});

test("Function may become forbidden at any moment after import", () => {
  const results = inNode(() => {
    const List = p.struct({ id: p.u8, next: p.option(p.lazy(() => List)) });
    const early = p.codec(p.map(p.u8, List));
    early.decode(Uint8Array.of(0));
    globalThis.Function = new Proxy(Function, {
      construct() {
        throw new TypeError("forbidden");
      },
    });
    return [
      p.codec(List).decode(Uint8Array.of(7, 0)),
      [...early.encode(early.decode(Uint8Array.of(1, 1, 2, 1, 3, 0)))],
    ];
  });
  expect(results).toEqual([{ id: 7, next: null }, [1, 1, 2, 1, 3, 0]]);
});

test("code is compiled by default, and never after init({ eval: false })", () => {
  const tries = inNode(() => {
    let count = 0;
    globalThis.Function = new Proxy(Function, { construct: (target, args) => ++count && new target(...args) });
    return [true, false].map((allowed) => {
      count = 0;
      if (!allowed) p.init({ eval: false });
      const codec = p.codec(p.struct({ id: p.u8 }));
      codec.decode(codec.encode({ id: 1 }));
      return count;
    });
  });
  expect(tries).toEqual([2, 0]);
});

test("a precompiled module serves a host that cannot compile, and the error there says so", () => {
  const [message, value] = inNode(
    () => {
      let refusal = "";
      try {
        p.codec(p.u8).decode(Uint8Array.of(7));
      } catch (error) {
        refusal = error.message;
      }
      p.init({ module: globalThis.precompiled });
      return [refusal, p.codec(p.u8).decode(Uint8Array.of(7))];
    },
    {
      before: `const { readFileSync } = await import("node:fs");
        globalThis.precompiled = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve("postcard-wasm/postcard.wasm"))));
        WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new WebAssembly.CompileError("no"); } })`,
    },
  );
  expect(message).toContain("'wasm-unsafe-eval'");
  expect(value).toBe(7);
});

test("init refuses a module that is not this version's", () => {
  const empty = new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
  for (const module of [empty, new Uint8Array(8)]) expect(failure(() => p.init({ module })).code).toBe("BadSchema");
});

test("a chunk of many messages costs one WebAssembly call, and so does decodeAll", () => {
  const calls = inNode(() => {
    let count = 0;
    let depth = 0;
    // One instance calls another through these too, which is no call from JavaScript.
    const counted = (value) => {
      if (typeof value !== "function") return value;
      return (...args) => {
        if (!depth++) count++;
        const result = value(...args);
        depth--;
        return result;
      };
    };
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct: (target, args) => ({
        exports: Object.fromEntries(
          Object.entries(new target(...args).exports).map(([name, value]) => [name, counted(value)]),
        ),
      }),
    });
    return [{}, { cobs: true, crc: p.CRC_16_USB }].flatMap((options) => {
      const codec = p.codec(p.struct({ id: p.u16, name: p.string }), options);
      const chunk = Buffer.concat(Array.from({ length: 1000 }, (_, id) => codec.encode({ id, name: "x" })));
      return [codec.decodeAll, codec.accumulator().feed].map((read) => {
        count = 0;
        return [read(chunk).length, count];
      });
    });
  });
  expect(calls).toEqual(new Array(4).fill([1000, 1]));
});
