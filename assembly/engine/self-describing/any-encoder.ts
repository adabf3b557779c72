// From a tape of `Tag`s to a format's heads. The bindings have checked every value on it.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Register } from "../abi";
import { pop, push } from "../control";
import { get, roomEnd, set } from "../memory";
import { has } from "../program";
import { FormatFlag, Tag } from "./abi";
import { hasRoom, MARGIN, putSpan, writer } from "./output";
import { sortMap } from "./sort";

/** Returns the address after the value, or a negated `Status`. The address after its slots is left in `Register.TapeEnd`. */
export function encodeAny<In, Out>(program: usize, tape: usize, start: usize): isize {
  const out = writer<Out>();
  const sortKeys = has(program, FormatFlag.SortKeys);
  const alwaysFloats = has(program, FormatFlag.AlwaysFloats);
  const base = get(Register.StackTop);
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
        at = inline.always(out.nil(at));
        break;

      case Tag.False:
      case Tag.True:
        at = inline.always(out.bool(at, tag === Tag.True));
        break;

      case Tag.Int:
        if (alwaysFloats) at = out.float64(program, at, reinterpret<u64>(f64(i32(word))));
        else at = inline.always(out.integer(at, i64(i32(word)), i32(word) < 0));
        tape += 4;
        break;

      case Tag.Number:
        at = inline.always(putNumber<Out>(program, at, load<f64>(tape), alwaysFloats));
        tape += 8;
        break;

      case Tag.Float32:
        at = out.float32(program, at, word);
        tape += 4;
        break;

      case Tag.Float64:
        at = out.float64(program, at, load<u64>(tape));
        tape += 8;
        break;

      case Tag.Unsigned:
      case Tag.Negative:
        at = out.integer(at, load<u64>(tape), tag === Tag.Negative);
        tape += 8;
        break;

      case Tag.String:
      case Tag.Bytes:
        if (at + word > room && !hasRoom(at, word)) return -Status.TooLarge;
        at = inline.always(putSpan<Out>(program, at, tag === Tag.String ? Kind.String : Kind.Bytes, tape + 4, word));
        tape += 4 + word;
        break;

      case Tag.Array:
      case Tag.Map:
        // A map is whole when the count is back to what it is now.
        if (sortKeys && tag === Tag.Map && !(push(at) && push(left))) return -Status.TooDeep;
        at = inline.always(out.head(program, at, tag === Tag.Map ? Kind.Map : Kind.Array, word));
        left += word << u32(tag === Tag.Map);
        tape += 4;
        break;

      default: {
        const length = tag === Tag.Raw ? word : tag === Tag.Ext ? load<u32>(tape, 2) : 0;
        if (!hasRoom(at, length)) return -Status.TooLarge;
        at = putOther<Out>(program, at, tag, tape, length);
        if (!at) return -Status.BadEncoding;
        tape += slotSize(tag) + length;
        left += u32(tag === Tag.Tagged);
      }
    }

    while (sortKeys && get(Register.StackTop) !== base && load<u32>(get(Register.StackTop) - 4) === left) {
      pop();
      if (!sortMap<In>(program, pop(), at)) return -Status.TooLarge;
    }
  }
  set(Register.TapeEnd, tape);
  return at;
}

/** A JavaScript number: an integer if it is a safe one, and every NaN alike. */
function putNumber<Out>(program: usize, at: usize, value: f64, isFloat: bool): usize {
  const bits = F64.isNaN(value) ? u64(0x7ff8) << 48 : reinterpret<u64>(value);
  const isWhole = !isFloat && abs(value) <= f64.MAX_SAFE_INTEGER && reinterpret<u64>(f64(i64(value))) === bits;
  const out = writer<Out>();
  return isWhole ? out.integer(at, i64(value), value < 0) : inline.always(out.float64(program, at, bits));
}

/** For the tags of `putOther`, without their bytes. */
function slotSize(tag: Tag): usize {
  if (tag === Tag.Raw) return 4;
  if (tag === Tag.Ext) return 6;
  return tag === Tag.Simple ? 1 : tag === Tag.Timestamp || tag === Tag.Tagged ? 12 : 8;
}

/** Returns zero for what the format cannot hold. */
function putOther<Out>(program: usize, at: usize, tag: Tag, slot: usize, length: u32): usize {
  const out = writer<Out>();
  if (tag === Tag.Raw) {
    memory.copy(at, slot + 4, length);
    return at + length;
  }
  if (isDefined(out.ext)) {
    if (tag === Tag.Ext) return out.ext(at, load<i16>(slot), slot + 6, length);
  } else {
    if (tag === Tag.Tagged) return out.tag(at, load<u64>(slot, 4));
    if (tag === Tag.Simple) return out.simple(at, load<u8>(slot));
    if (tag === Tag.Huge) return out.huge(at, load<u64>(slot));
  }
  if (tag === Tag.Timestamp) return out.time(program, at, load<i64>(slot), load<u32>(slot, 8));
  const milliseconds = i64(load<f64>(slot));
  const rest = ((milliseconds % 1000) + 1000) % 1000;
  return out.time(program, at, (milliseconds - rest) / 1000, u32(rest) * 1_000_000);
}
