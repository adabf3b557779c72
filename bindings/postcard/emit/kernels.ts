// The kernels, as emitted code uses them. `assembly/engine/postcard/kernels/` says what each does.

import { KERNELS } from "../../../build/kernels.js";
import { fromBase64 } from "../../engine/base64.js";
import { type Code, call } from "./instructions.js";

/** The engine's exports that an emitted module imports, in order, and how many parameters each has. */
export const IMPORTS = {
  makeRoom: 1,
  reserveColumn: 5,
  takeBlock: 4,
  takeLeaf: 6,
  takeRun: 4,
  isSafe: 3,
  putLeaf: 5,
  putRun: 3,
};

const copies = /* @__PURE__ */ new Map<string, Code>();

/** A short kernel's own instructions, in place of a call. */
export function inline(kernel: keyof typeof KERNELS, ...args: Code[]): Code {
  const instructions = copies.get(kernel) ?? [...fromBase64(KERNELS[kernel])];
  copies.set(kernel, instructions);
  return [args, instructions];
}

export function imported(kernel: keyof typeof IMPORTS, ...args: Code[]): Code {
  return call(Object.keys(IMPORTS).indexOf(kernel), args);
}

export function varintKernel(verb: "take" | "put", size: number): keyof typeof KERNELS {
  return `${verb}Varint${(8 * size) as 16 | 32 | 64}`;
}
