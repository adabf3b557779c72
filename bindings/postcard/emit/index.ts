// Emits the fast path of a schema: a WebAssembly module with its loops, branches and copies. Every rule
// of varints and text stays in the kernels. The module fills and reads the same tape as the interpreter.

import { Register } from "../../../assembly/engine/abi.js";
import type { Limits } from "../../limits.js";
import { type Shape, shapesIn } from "../../schema/shape.js";
import { DecodeEmitter } from "./decode.js";
import { setRegister } from "./emitter.js";
import { EncodeEmitter } from "./encode.js";
import { constant } from "./instructions.js";
import { type Func, moduleOf } from "./module.js";

/** A heavier schema would take too long to compile. A shape is about 300 bytes of code. */
const MAX_WEIGHT = 4096;

/** Emitted functions call each other on the host's stack. A value that could need more of it is left to the interpreter. */
const MAX_STACK = 64 << 10;

/** The bytes of stack for a function's fixed locals, and for each shape's own, where the host keeps them all there. */
const FRAME_SIZE = 512;
const LOCAL_SIZE = 8;

/** `undefined` for a schema that is too large. */
export function emit(root: Shape, { maxDepth, maxEmptyItems }: Limits): Uint8Array<ArrayBuffer> | undefined {
  const shapes = [...shapesIn(root)];
  const separate = shapes.filter((shape) => shape.separate);
  if (separate.reduce((sum, { weight }) => sum + weight, 0) > MAX_WEIGHT) return undefined;

  // One level of recursion enters each function that leads to it at most once.
  const stackOfLevel = separate
    .filter((shape) => [...shapesIn(shape)].some(({ kind }) => kind === "recur"))
    .reduce((sum, { weight }) => sum + FRAME_SIZE + LOCAL_SIZE * weight, 0);
  const levels = Math.min(maxDepth - 1, Math.floor(MAX_STACK / stackOfLevel));
  const hasEmpty = shapes.some(({ empty }) => empty);
  const functions: Func[] = [];
  new DecodeEmitter(functions).emit(
    "decode",
    root,
    levels,
    hasEmpty ? setRegister(Register.EmptyItemsLeft, constant(maxEmptyItems)) : [],
  );
  new EncodeEmitter(functions).emit("encode", root, levels);
  return moduleOf(functions);
}
