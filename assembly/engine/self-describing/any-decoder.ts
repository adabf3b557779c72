// From heads to the tape without a schema: a `Tag` and a slot for each value.

import { KnownTag } from "../../cbor/tags";
import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Cause, Register } from "../abi";
import { outOfMemory, refuse } from "../control";
import { copy, get, reserve, roomEnd, SLACK, STACK_END, set } from "../memory";
import { has } from "../program";
import { FormatFlag, Frame, Layout, Tag } from "./abi";
import { hasTags, rawHead } from "./heads";
import { poolString, takeBytes } from "./leaves";
import { placeOf } from "./missing";
import { isAhead, refuseAhead } from "./problems";
import { takeTime } from "./times";

/** A map with more bytes of keys is likely a dictionary, whose layout would not be met again. */
const MAX_KEY_BYTES: usize = 1024;

/** CBOR's tags up to this one are times. */
const LAST_TIME_TAG: u64 = KnownTag.EpochTime;

/**
 * Decodes one value of up to `levels` nested containers. While a map is still a `Record`, its keys
 * are gathered on the stack, after its frame.
 */
export function decodeAny<In>(program: usize, reader: In, levels: u32): Status {
  const input = reader.input;
  const rawStrings = has(program, FormatFlag.RawStrings);
  let tape = get(Register.TapeEnd);
  let room = roomEnd();
  let top = get(Register.StackTop);
  // Of the innermost container. The value itself is the one item of an array that has no frame.
  let frame: usize = 0;
  let container = Tag.Array;
  let left: u32 = 1;

  while (true) {
    if (tape > room) {
      if (!reserve(tape)) return outOfMemory();
      room = roomEnd();
    }
    const slot = tape++;
    const isKey = container !== Tag.Array && !(left & 1);
    const kind = inline.always(rawHead<In>(reader));
    const argument = reader.argument;
    let tag = Tag.Nil;
    let items: u32 = 0;

    if (kind === Kind.String) {
      tag = Tag.String;
      if (rawStrings && !isKey) {
        tag = Tag.Bytes;
        takeBytes<In>(reader, tape);
      } else if (!inline.always(poolString<In>(reader, tape))) {
        if (!rawStrings) input.fail(Status.BadUtf8);
        tag = Tag.Bytes;
      }
      tape += 8;
    } else if (
      // An integer that fits i32. `&` saves a branch.
      u32(kind - Kind.Unsigned) <= 1 &&
      (i64(i32(argument)) === argument) & (i32(argument) < 0 === (kind === Kind.Negative))
    ) {
      tag = Tag.Int;
      store<i32>(tape, i32(argument));
      tape += 4;
    } else if (
      kind === Kind.Array ||
      kind === Kind.Map ||
      (hasTags<In>() && kind === Kind.Tag && (argument > LAST_TIME_TAG || has(program, FormatFlag.TimesAsTags)))
    ) {
      store<u32>(tape, argument);
      store<usize>(tape, tape + 8, 4);
      tape += 8;
      if (hasTags<In>() && kind === Kind.Tag) {
        tag = Tag.Tagged;
        items = 1;
        store<u32>(slot, items, 1);
        store<u64>(tape, argument);
        store<usize>(tape, placeOf(reader.head) - get(Register.Payload), 8);
        tape += 12;
      } else {
        tag = kind === Kind.Array ? Tag.Array : argument ? Tag.Record : Tag.Object;
        items = inline.always(reader.items());
      }
      if (!levels || top + Frame.Size > STACK_END) {
        set(Register.LevelsLeft, levels);
        input.fail(Status.TooDeep);
      }
    } else {
      tag = inline.always(takeOther<In>(program, reader, tape));
      tape += slotSize(tag);
    }
    if (input.status !== Status.Ok) break;
    store<u8>(slot, tag);

    if (isKey) {
      store<usize>(frame, slot, Frame.Key);
      const key = reader.head;
      const size = input.cursor - key;
      if (tag !== Tag.String) {
        container = Tag.Map;
      } else if (container === Tag.Record) {
        // Keys take only the lower half of the stack, so that they never crowd out frames.
        // The bytes of a reference do not say which key it is.
        if (top + size > min(frame + MAX_KEY_BYTES, STACK_END >> 1) || reader.isLent()) {
          container = Tag.Object;
        } else {
          inline.always(copy(top, key, size));
          top += size;
        }
      }
    }

    if (items) {
      if (frame) saveFrame(frame, container, left);
      store<usize>(top, frame, Frame.Parent);
      store<usize>(top, slot, Frame.Slot);
      frame = top;
      top += Frame.Size;
      container = tag;
      left = items;
      levels--;
      continue;
    }

    while (!--left) {
      if (!frame) {
        set(Register.TapeEnd, tape);
        return Status.Ok;
      }
      const opening = load<usize>(frame, Frame.Slot);
      store<u8>(opening, container);
      store<usize>(opening, tape, 5);
      if (container === Tag.Record) {
        if (tape + MAX_KEY_BYTES + SLACK > room && !reserve(tape + MAX_KEY_BYTES + SLACK)) return outOfMemory();
        tape = putLayout(frame + Frame.Size, top, tape);
      }
      top = frame;
      frame = load<usize>(frame, Frame.Parent);
      container = frame ? load<u8>(load<usize>(frame, Frame.Slot)) : Tag.Array;
      left = frame ? load<u32>(frame, Frame.Left) : 1;
      levels++;
    }
  }

  if (get(Register.SpareText)) return outOfMemory();
  if (isAhead<In>(reader)) return refuseAhead<In>(reader);
  if (frame) saveFrame(frame, container, left);
  set(Register.Count, frame);
  set(Register.StackTop, top);
  set(Register.TapeEnd, tape);
  return refuse(input.status, Cause.Unmarked, placeOf(reader.head));
}

function saveFrame(frame: usize, container: Tag, left: u32): void {
  store<u8>(load<usize>(frame, Frame.Slot), container);
  store<u32>(frame, left, Frame.Left);
}

/** Returns the tape address after it. */
function putLayout(keys: usize, end: usize, tape: usize): usize {
  const size = (end - keys + 3) & ~3;
  store<u64>(end, 0);
  store<u32>(end, 0, 8);
  let hash: u64 = 0;
  for (let index: usize = 0; index < size; index += 8) {
    const word = load<u64>(keys + index);
    store<u64>(tape + index, word, Layout.Keys);
    hash = (rotl<u64>(hash, 29) ^ word) * 0x9e3779b97f4a7c15;
  }
  store<u32>(tape, hash >> 34, Layout.Hash);
  store<u32>(tape, size, Layout.Size);
  return tape + Layout.Keys + size;
}

/** Fills the slot of any value but a string, a container or an `Int`. */
function takeOther<In>(program: usize, reader: In, slot: usize): Tag {
  const argument = reader.argument;
  store<u64>(slot, argument);
  switch (reader.kind) {
    case Kind.Bool:
      return Tag.False + i32(argument);
    case Kind.Float32:
      return Tag.Float32;
    case Kind.Float64:
      return Tag.Float64;
    case Kind.Unsigned:
      if (argument > u64(f64.MAX_SAFE_INTEGER)) return Tag.Unsigned;
      store<f64>(slot, f64(i64(argument)));
      return Tag.Number;
    case Kind.Negative:
      if (i64(argument) < i64(f64.MIN_SAFE_INTEGER)) return Tag.Negative;
      store<f64>(slot, f64(i64(argument)));
      return Tag.Number;
    case Kind.Bytes:
      takeBytes<In>(reader, slot);
      return Tag.Bytes;
    case Kind.Huge:
      return Tag.Huge;
    case Kind.Simple:
      return Tag.Simple;
    case Kind.Ext:
    case Kind.Tag:
      return takeExtension<In>(program, reader, slot);
    default:
      return Tag.Nil;
  }
}

/** A time, or in a format without tags, any other extension. */
function takeExtension<In>(program: usize, reader: In, slot: usize): Tag {
  if (isDefined(reader.enterTag)) {
    reader.enterTag();
  } else {
    takeBytes<In>(reader, slot + 6);
    store<i16>(slot, reader.type);
    store<usize>(slot, placeOf(reader.head) - get(Register.Payload), 2);
    if (!reader.isTime()) return Tag.Ext;
  }
  if (reader.input.status !== Status.Ok) return Tag.Nil;
  takeTime<In>(program, reader, slot);
  if (has(program, FormatFlag.ExactTimestamps)) return Tag.Timestamp;
  store<f64>(slot, f64(load<i64>(slot)) * 1000 + f64(reader.nanoseconds / 1_000_000));
  return Tag.Date;
}

function slotSize(tag: Tag): usize {
  if (tag <= Tag.True) return 0;
  if (tag === Tag.Simple) return 1;
  return tag === Tag.Float32 ? 4 : tag === Tag.Timestamp ? 12 : tag === Tag.Ext ? 14 : 8;
}
