// cbor.wasm: the engine with CBOR as its wire.

import { Context } from "../engine/abi";
import { CborIn } from "../engine/cbor/in";
import { CborOut } from "../engine/cbor/out";
import { receive, receiveMany, scanMore } from "../engine/receive";
import { SelfDescribing } from "../engine/self-describing/index";
import { sizeOfHead } from "../engine/self-describing/output";
import { send } from "../engine/send";
import { Kind } from "../wire/kind";
import { Status } from "../wire/status";

export { heapBase, maxMessageSize, offsetInFrame, prepare, reserve } from "./shared";

type Cbor = SelfDescribing<CborIn, CborOut>;

export function decode(program: usize, start: usize, end: usize, context: Context): Status {
  return inline.always(receive<Cbor>(program, start, end, context));
}

export function decodeMany(program: usize, start: usize, end: usize, last: bool): i32 {
  return inline.always(receiveMany<Cbor>(program, start, end, last));
}

export function scan(program: usize, start: usize, end: usize, resume: bool): Status {
  return inline.always(scanMore<Cbor>(program, start, end, resume));
}

export function encode(program: usize, tape: usize, tapeEnd: usize): isize {
  return inline.always(send<Cbor>(program, tape, tapeEnd));
}

export function headSize(program: usize, kind: Kind, argument: f64): usize {
  return sizeOfHead<CborOut>(program, kind, argument);
}
