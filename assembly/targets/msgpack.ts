// msgpack.wasm: the engine with MessagePack as its wire.

import { Context } from "../engine/abi";
import { MessagePack } from "../engine/msgpack/index";
import { receive, receiveMany, scanMore } from "../engine/receive";
import { send } from "../engine/send";
import { arrayMarker, bytesMarker, stringMarker, widthOf } from "../msgpack/format";
import { Kind } from "../msgpack/kind";
import { Status } from "../wire/status";

export { heapBase, maxMessageSize, offsetInFrame, prepare, reserve } from "./shared";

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

/** The size of the head of a string, bytes, an array or a map. */
export function headSize(kind: Kind, length: u32, rawStrings: bool): u32 {
  if (kind === Kind.String) return 1 + widthOf(stringMarker(length, rawStrings));
  return 1 + widthOf(kind === Kind.Bytes ? bytesMarker(length, rawStrings) : arrayMarker(length));
}
