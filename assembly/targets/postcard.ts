// postcard.wasm: the engine that the bindings drive. `../engine/abi.ts` describes its memory.

import { Context } from "../engine/abi";
import { Postcard } from "../engine/postcard/index";
import { receive, receiveMany, scanMore } from "../engine/receive";
import { send } from "../engine/send";
import { Status } from "../wire/status";

// The kernels that emitted modules call. `kernels.ts` has those that they copy.
export { makeRoom } from "../engine/memory";
export { reserveColumn, takeBlock } from "../engine/postcard/kernels/blocks";
export { putLeaf, takeLeaf } from "../engine/postcard/kernels/leaves";
export { putRun, takeRun } from "../engine/postcard/kernels/runs";
export { isSafe } from "../engine/slots";

export { varintSize } from "../wire/varint";
export { heapBase, maxMessageSize, offsetInFrame, prepare, reserve } from "./shared";

export function decode(program: usize, start: usize, end: usize, context: Context): Status {
  return inline.always(receive<Postcard>(program, start, end, context));
}

export function decodeMany(program: usize, start: usize, end: usize, last: bool): i32 {
  return inline.always(receiveMany<Postcard>(program, start, end, last));
}

export function scan(program: usize, start: usize, end: usize, resume: bool): Status {
  return inline.always(scanMore<Postcard>(program, start, end, resume));
}

export function encode(program: usize, tape: usize, tapeEnd: usize): isize {
  return inline.always(send<Postcard>(program, tape, tapeEnd));
}
