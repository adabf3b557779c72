// simple.wasm: the engine with ugorji's simple as its wire.

import { Context } from "../engine/abi";
import { receive, receiveMany, scanMore } from "../engine/receive";
import { SelfDescribing } from "../engine/self-describing/index";
import { sizeOfHead } from "../engine/self-describing/output";
import { send } from "../engine/send";
import { SimpleIn } from "../engine/simple/in";
import { SimpleOut } from "../engine/simple/out";
import { Kind } from "../wire/kind";
import { Status } from "../wire/status";

export { heapBase, maxMessageSize, offsetInFrame, prepare, reserve } from "./shared";

type Simple = SelfDescribing<SimpleIn, SimpleOut>;

export function decode(program: usize, start: usize, end: usize, context: Context): Status {
  return inline.always(receive<Simple>(program, start, end, context));
}

export function decodeMany(program: usize, start: usize, end: usize, last: bool): i32 {
  return inline.always(receiveMany<Simple>(program, start, end, last));
}

export function scan(program: usize, start: usize, end: usize, resume: bool): Status {
  return inline.always(scanMore<Simple>(program, start, end, resume));
}

export function encode(program: usize, tape: usize, tapeEnd: usize): isize {
  return inline.always(send<Simple>(program, tape, tapeEnd));
}

export function headSize(program: usize, kind: Kind, argument: f64): usize {
  return sizeOfHead<SimpleOut>(program, kind, argument);
}
