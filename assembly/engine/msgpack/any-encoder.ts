// From a tape of `Tag`s to MessagePack. The bindings have checked every value on it.

import { arrayMarker, boolMarker, bytesMarker, mapMarker, NIL, stringMarker } from "../../msgpack/format";
import { Status } from "../../wire/status";
import { Register } from "../abi";
import { pop, push } from "../control";
import { get, roomEnd } from "../memory";
import { has } from "../program";
import { Format, Tag } from "./abi";
import { endOf, hasRoom, MARGIN, putFloat64, putHead, putInteger, putSpan, writerAt } from "./output";
import { sortMap } from "./sort";

/** Returns the address after the value, or a negated `Status`. */
export function encodeAny(program: usize, tape: usize, start: usize): isize {
  const rawStrings = has(program, Format.RawStrings);
  const smallFloats = has(program, Format.SmallFloats);
  const sortKeys = has(program, Format.SortKeys);
  let at = start;
  let room: usize = 0;

  // The values still to come, at every depth together.
  for (let left: u32 = 1; left; ) {
    if (at > room) {
      if (!hasRoom(at, 0)) return -Status.TooLarge;
      room = roomEnd() - MARGIN;
    }
    const tag = Tag.Nil + load<u8>(tape++);
    const word = load<u32>(tape);
    left--;

    switch (tag) {
      case Tag.Nil:
      case Tag.False:
      case Tag.True:
        store<u8>(at++, tag === Tag.Nil ? NIL : boolMarker(tag === Tag.True));
        break;

      case Tag.Int:
        at = inline.always(putInteger(at, i64(i32(word)), i32(word) < 0));
        tape += 4;
        break;

      case Tag.Number:
        at = inline.always(putNumber(at, load<f64>(tape), smallFloats));
        tape += 8;
        break;

      case Tag.Float64:
        at = putFloat64(at, load<u64>(tape), smallFloats);
        tape += 8;
        break;

      case Tag.Unsigned:
      case Tag.Negative:
        at = putInteger(at, load<u64>(tape), tag === Tag.Negative);
        tape += 8;
        break;

      case Tag.String:
      case Tag.Bytes: {
        if (at + word > room && !hasRoom(at, word)) return -Status.TooLarge;
        const marker =
          tag === Tag.String ? inline.always(stringMarker(word, rawStrings)) : bytesMarker(word, rawStrings);
        at = inline.always(putSpan(at, marker, tape + 4, word));
        tape += 4 + word;
        break;
      }

      case Tag.Array:
      case Tag.Map:
        // A map is whole when the count is back to what it is now.
        if (sortKeys && tag === Tag.Map && !(push(at) && push(left))) return -Status.TooDeep;
        at = inline.always(putHead(at, tag === Tag.Map ? mapMarker(word) : arrayMarker(word), word));
        left += word << u32(tag === Tag.Map);
        tape += 4;
        break;

      default: {
        const length = tag === Tag.Raw ? word : tag === Tag.Ext ? load<u32>(tape, 1) : 0;
        if (!hasRoom(at, length)) return -Status.TooLarge;
        at = putOther(at, tag, tape, length);
        tape += length + (tag === Tag.Raw ? 4 : tag === Tag.Ext ? 5 : tag === Tag.Date ? 8 : 12);
      }
    }

    while (sortKeys && get(Register.StackTop) !== Register.Stack && load<u32>(get(Register.StackTop) - 4) === left) {
      pop();
      if (!sortMap(pop(), at)) return -Status.TooLarge;
    }
  }
  return at;
}

/** A JavaScript number: an integer if it is a safe one, and every NaN alike. */
function putNumber(at: usize, value: f64, smallFloats: bool): usize {
  const bits = F64.isNaN(value) ? u64(0x7ff8) << 48 : reinterpret<u64>(value);
  const isWhole = abs(value) <= f64.MAX_SAFE_INTEGER && reinterpret<u64>(f64(i64(value))) === bits;
  return isWhole ? putInteger(at, i64(value), value < 0) : inline.always(putFloat64(at, bits, smallFloats));
}

function putOther(at: usize, tag: Tag, slot: usize, length: u32): usize {
  const writer = writerAt(at);
  if (tag === Tag.Raw) {
    writer.output.raw(slot + 4, length);
  } else if (tag === Tag.Ext) {
    writer.ext(load<i8>(slot), slot + 5, length);
  } else if (tag === Tag.Timestamp) {
    writer.timestamp(load<i64>(slot), load<u32>(slot, 8));
  } else {
    const milliseconds = i64(load<f64>(slot));
    const rest = ((milliseconds % 1000) + 1000) % 1000;
    writer.timestamp((milliseconds - rest) / 1000, u32(rest) * 1_000_000);
  }
  return endOf(writer);
}
