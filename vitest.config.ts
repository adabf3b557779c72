import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** The tests of the codec, which run on every path that a message can take. The self-describing formats have no emitted functions. */
const postcard = ["test/{engine,schema,stream,vectors}/**/*.test.ts"];
const codecs = [...postcard, "test/{msgpack,cbor,ugorji}/**/*.test.ts"];

// Tests import the built package by its name, and Node loads it as it would for a user.
const shared = { server: { deps: { external: [/\/dist\//] } }, testTimeout: 120_000, hookTimeout: 600_000 };

// Node parses these certificates at every start. These tests start it hundreds of times, and use no TLS.
const offline = { ...shared, env: { NODE_EXTRA_CA_CERTS: "" } };

/** Long random searches, and measurements of memory and size. They run only with `--mode slow`. */
const SLOW = {
  onEachPath: ["test/engine/invariants.test.ts"],
  once: ["test/compat/random.test.ts", "test/memory/*.test.ts", "test/device/sizes.test.ts"],
};

export default defineConfig(({ mode }) => {
  const files = (all: string[], slow: string[], others: string[] = []) =>
    mode === "slow" ? { include: slow } : { include: all, exclude: [...slow, ...others] };
  const paths = [true, false].flatMap((emitted) =>
    [true, false].map((compiled) => ({
      ...offline,
      ...files(emitted ? postcard : codecs, SLOW.onEachPath),
      name: `${emitted ? "emitted" : "interpreter"}-${compiled ? "compiled" : "closures"}`,
      setupFiles: "test/take-path.ts",
      provide: { path: { emitted, compiled } },
    })),
  );
  const once = { ...offline, ...files(["test/**/*.test.ts"], SLOW.once, [...codecs, "test/interop/**"]), name: "once" };
  const interop = { ...shared, name: "interop", include: ["test/interop/**/*.test.ts"] };
  return {
    test: {
      // Vitest leaves one core free, which on a small machine is half of them.
      maxWorkers: Math.max(2, availableParallelism() - 1),
      projects: [...paths, once, interop].map((test) => ({ test })),
    },
  };
});
