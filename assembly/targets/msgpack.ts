// msgpack.wasm: the engine with MessagePack as its wire.

import { Context } from "../engine/abi";
import { MessagePackIn } from "../engine/msgpack/in";
import { MessagePackOut } from "../engine/msgpack/out";
import { receive, receiveMany, scanMore } from "../engine/receive";
import { SelfDescribing } from "../engine/self-describing/index";
import { sizeOfHead } from "../engine/self-describing/output";
import { send } from "../engine/send";
import { Kind } from "../wire/kind";
import { Status } from "../wire/status";

export { heapBase, maxMessageSize, offsetInFrame, prepare, reserve } from "./shared";

type MessagePack = SelfDescribing<MessagePackIn, MessagePackOut>;

export function decode(program: usize, start: usize, end: usize, context: Context): Status {
  return inline.always(receive<MessagePack>(program, start, end, context));
}

export function decodeMany(program: usize, start: usize, end: usize, last: bool): i32 {
  return inline.always(receiveMany<MessagePack>(program, start, end, last));
}

export function scan(program: usize, start: usize, end: usize, resume: bool): Status {
  return inline.always(scanMore<MessagePack>(program, start, end, resume));
}

export function encode(program: usize, tape: usize, tapeEnd: usize): isize {
  return inline.always(send<MessagePack>(program, tape, tapeEnd));
}

export function headSize(program: usize, kind: Kind, argument: f64): usize {
  return sizeOfHead<MessagePackOut>(program, kind, argument);
}
