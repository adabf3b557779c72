// binc.wasm: the engine with binc as its wire.

import { Context } from "../engine/abi";
import { BincIn } from "../engine/binc/in";
import { BincOut } from "../engine/binc/out";
import { receive, receiveMany, scanMore } from "../engine/receive";
import { SelfDescribing } from "../engine/self-describing/index";
import { sizeOfHead } from "../engine/self-describing/output";
import { send } from "../engine/send";
import { Kind } from "../wire/kind";
import { Status } from "../wire/status";

export { putHistory } from "../engine/binc/symbols";
export { heapBase, maxMessageSize, offsetInFrame, prepare, reserve } from "./shared";

type Binc = SelfDescribing<BincIn, BincOut>;

export function decode(program: usize, start: usize, end: usize, context: Context): Status {
  return inline.always(receive<Binc>(program, start, end, context));
}

export function decodeMany(program: usize, start: usize, end: usize, last: bool): i32 {
  return inline.always(receiveMany<Binc>(program, start, end, last));
}

export function scan(program: usize, start: usize, end: usize, resume: bool): Status {
  return inline.always(scanMore<Binc>(program, start, end, resume));
}

export function encode(program: usize, tape: usize, tapeEnd: usize): isize {
  return inline.always(send<Binc>(program, tape, tapeEnd));
}

export function headSize(program: usize, kind: Kind, argument: f64): usize {
  return sizeOfHead<BincOut>(program, kind, argument);
}
