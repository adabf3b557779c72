// MessagePack's heads for the engine to write, in the forms of rmp-serde. `../self-describing/index.ts` has the rules.

import { Slice } from "../../flavors/slice";
import {
  arrayMarker,
  boolMarker,
  bytesMarker,
  FLOAT32,
  FLOAT64,
  fixedMarker,
  integerMarker,
  mapMarker,
  NIL,
  stringMarker,
  widthOf,
} from "../../msgpack/format";
import { MessagePackWriter } from "../../msgpack/writer";
import { Kind } from "../../wire/kind";
import { Header } from "../abi";
import { header } from "../memory";
import { has } from "../program";
import { FormatFlag } from "../self-describing/abi";
import { isNarrow, putMarked, putSixteen } from "../self-describing/output";
import { intern } from "./intern";

@unmanaged
export class MessagePackOut {
  nil(at: usize): usize {
    store<u8>(at, NIL);
    return at + 1;
  }

  bool(at: usize, value: bool): usize {
    store<u8>(at, boolMarker(value));
    return at + 1;
  }

  integer(at: usize, value: u64, isNegative: bool): usize {
    return inline.always(putHead(at, inline.always(integerMarker(value, isNegative)), value));
  }

  fixedInteger(at: usize, value: u64, size: u32, signed: bool): usize {
    return putHead(at, fixedMarker(size, signed), value);
  }

  wideInteger(program: usize, at: usize, slot: usize, _signed: bool): usize {
    return putSixteen<MessagePackOut>(program, at, slot);
  }

  float32(_program: usize, at: usize, bits: u32): usize {
    return inline.always(putHead(at, FLOAT32, bits));
  }

  float64(program: usize, at: usize, bits: u64): usize {
    if (inline.always(isNarrow(program, bits)))
      return putHead(at, FLOAT32, reinterpret<u32>(f32(reinterpret<f64>(bits))));
    return inline.always(putHead(at, FLOAT64, bits));
  }

  head(program: usize, at: usize, kind: Kind, count: u32): usize {
    // Most are short, so here a branch wins.
    if (kind === Kind.Bytes || count >= (kind === Kind.String ? 32 : 16)) return putLongHead(program, at, kind, count);
    store<u8>(
      at,
      count + (kind === Kind.String ? stringMarker(0, false) : kind === Kind.Map ? mapMarker(0) : arrayMarker(0)),
    );
    return at + 1;
  }

  time(_program: usize, at: usize, seconds: i64, nanoseconds: u32): usize {
    const writer = writerAt(at);
    writer.timestamp(seconds, nanoseconds);
    return at + writer.output.flavor.length;
  }

  ext(at: usize, type: i32, start: usize, length: u32): usize {
    const writer = writerAt(at);
    writer.ext(i8(type), start, length);
    return at + writer.output.flavor.length;
  }

  finish(program: usize, start: usize, end: usize): isize {
    // The limit counts each string in full, so one that is past it is left for the host to refuse.
    const isInterned = has(program, FormatFlag.Interned) && end - start <= header(program, Header.MaxBytes);
    return isInterned ? intern(start, end) : isize(end);
  }
}

function putHead(at: usize, marker: u32, argument: u64): usize {
  const width = inline.always(widthOf(marker));
  return inline.always(putMarked(at, marker, argument, width));
}

function putLongHead(program: usize, at: usize, kind: Kind, count: u32): usize {
  const isOld = has(program, FormatFlag.RawStrings);
  if (kind === Kind.String) return putHead(at, stringMarker(count, isOld), count);
  if (kind === Kind.Bytes) return putHead(at, bytesMarker(count, isOld), count);
  return putHead(at, kind === Kind.Map ? mapMarker(count) : arrayMarker(count), count);
}

function writerAt(at: usize): MessagePackWriter<Slice> {
  return MessagePackWriter.into<Slice>(Slice.over(at, ~at));
}
