import { expect, test } from "vitest";
import { typeCheck } from "../cli/run.js";

test("transports take the real types of the DOM, ws, Web Serial, WebUSB and Web Bluetooth", () => {
  expect(typeCheck("test/rpc/host-types.ts")).toEqual({ stdout: "", status: 0 });
});
