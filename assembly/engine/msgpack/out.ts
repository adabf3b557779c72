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
import { Kind } from "../../msgpack/kind";
import { MessagePackWriter } from "../../msgpack/writer";
import { scalarBytes, scalarSize } from "../../wire/utf8";
import { Header } from "../abi";
import { copyReversed, header } from "../memory";
import { has } from "../program";
import { Format } from "../self-describing/abi";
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

  unit(_program: usize, at: usize, isStruct: bool): usize {
    store<u8>(at, isStruct ? arrayMarker(0) : NIL);
    return at + 1;
  }

  char(program: usize, at: usize, scalar: u32): usize {
    const body = this.head(program, at, Kind.String, scalarSize(scalar));
    store<u32>(body, scalarBytes(scalar));
    return body + scalarSize(scalar);
  }

  integer(at: usize, value: u64, isNegative: bool): usize {
    return inline.always(putHead(at, inline.always(integerMarker(value, isNegative)), value));
  }

  fixedInteger(at: usize, value: u64, size: u32, signed: bool): usize {
    return putHead(at, fixedMarker(size, signed), value);
  }

  wideInteger(program: usize, at: usize, slot: usize, _signed: bool): usize {
    const body = this.head(program, at, Kind.Bytes, 16);
    copyReversed(body, slot, 16);
    return body + 16;
  }

  float32(_program: usize, at: usize, bits: u32): usize {
    return inline.always(putHead(at, FLOAT32, bits));
  }

  float64(program: usize, at: usize, bits: u64): usize {
    if (has(program, Format.SmallFloats)) {
      const narrow = f32(reinterpret<f64>(bits));
      if (reinterpret<u64>(f64(narrow)) === bits) return putHead(at, FLOAT32, reinterpret<u32>(narrow));
    }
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

  time(at: usize, seconds: i64, nanoseconds: u32): usize {
    const writer = writerAt(at);
    writer.timestamp(seconds, nanoseconds);
    return at + writer.output.flavor.length;
  }

  ext(at: usize, type: i8, start: usize, length: u32): usize {
    const writer = writerAt(at);
    writer.ext(type, start, length);
    return at + writer.output.flavor.length;
  }

  finish(program: usize, start: usize, end: usize): isize {
    // The limit counts each string in full, so one that is past it is left for the host to refuse.
    const isInterned = has(program, Format.Interned) && end - start <= header(program, Header.MaxBytes);
    return isInterned ? intern(start, end) : isize(end);
  }
}

function putHead(at: usize, marker: u32, argument: u64): usize {
  const width = inline.always(widthOf(marker));
  store<u8>(at, marker);
  store<u64>(at, inline.always(bswap<u64>(argument << (64 - 8 * width))), 1);
  return at + 1 + width;
}

function putLongHead(program: usize, at: usize, kind: Kind, count: u32): usize {
  const isOld = has(program, Format.RawStrings);
  if (kind === Kind.String) return putHead(at, stringMarker(count, isOld), count);
  if (kind === Kind.Bytes) return putHead(at, bytesMarker(count, isOld), count);
  return putHead(at, kind === Kind.Map ? mapMarker(count) : arrayMarker(count), count);
}

function writerAt(at: usize): MessagePackWriter<Slice> {
  return MessagePackWriter.into<Slice>(Slice.over(at, ~at));
}
