import { defineConfig } from "vitest/config";

/** The tests of the codec, which run against compiled code and again against closures. */
const both = ["test/{engine,msgpack,schema,stream,vectors}/**/*.test.ts"];

// Tests import the built package by its name, and Node loads it as it would for a user.
const shared = { server: { deps: { external: [/\/dist\//] } }, testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: "compiled", include: both } },
      { test: { ...shared, name: "closures", include: both, setupFiles: "test/no-eval.ts" } },
      { test: { ...shared, name: "once", include: ["test/**/*.test.ts"], exclude: [...both, "test/interop/**"] } },
      { test: { ...shared, name: "interop", include: ["test/interop/**/*.test.ts"] } },
    ],
  },
});
