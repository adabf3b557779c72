// The set-up of each project that runs the codec's tests on one path.

import { afterAll, afterEach, expect, inject } from "vitest";
import { seen, takePath, unserved } from "./paths.js";

const path = inject("path");
takePath(path);

afterEach(() => {
  expect(seen.failures.splice(0)).toEqual([]);
  const { calls } = unserved;
  unserved.calls = 0;
  expect(calls, "calls that stayed on the interpreter").toBe(0);
});

afterAll(() => {
  expect(seen.done > 0, "whether emitted functions ran").toBe(path.emitted);
});
