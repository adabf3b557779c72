// Reads a struct's fields in the schema's order, whatever order they came in.
//
// While they come in order, each is read where it lies. At the first that does not, the rest of the
// map is skipped through once to see where each value starts, and the reader is then sent to each.

import { stringMarker, UNUSED } from "../../msgpack/format";
import { Kind } from "../../msgpack/kind";
import { MessagePackReader } from "../../msgpack/reader";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { get, header, STACK_END, set } from "../memory";
import { has } from "../program";
import { Format, Problem } from "./abi";
import { indexOfKey, Name } from "./names";
import { skip } from "./skip";

/** The reader is sent here for a field that did not come. An option takes it as None, and all else fails on it. */
export const ABSENT: usize = memory.data<u8>([u8(UNUSED)]);

/** The start of the struct that last lacked a field. */
export let lacking: usize = 0;

/** The stack's record of a struct that is being read. */
@unmanaged
class Open {
  start: usize;
  /** Its own, since a fault in its keys is met after the marks of earlier fields. */
  mark: usize;
  isMap: bool;
  /** The entries not yet read. */
  left: u32;
  /** Once it has been skipped through, its end. The start of each value then lies just below this record. */
  end: usize;
}

function innermost(): Open {
  return changetype<Open>(get(Register.StackTop) - offsetof<Open>());
}

/** Moves the top of the stack up, if there is room. */
function claim(reader: MessagePackReader, size: usize): bool {
  const top = get(Register.StackTop) + size;
  if (top > STACK_END) return bool(reader.input.fail(Status.TooDeep));
  set(Register.StackTop, top);
  return true;
}

export function refuseAs(reader: MessagePackReader, status: Status, problem: Problem): void {
  if (reader.input.status === Status.Ok) set(Register.Found, problem);
  reader.input.fail(status);
}

/** The last head is the struct's. An array may be short of fields, but has no names for unknown ones. */
export function startStruct(reader: MessagePackReader, count: u32): void {
  const isMap = reader.kind === Kind.Map;
  if (!isMap && (reader.kind !== Kind.Array || reader.argument > count)) reader.input.fail(Status.BadValue);
  if (!inline.always(claim(reader, offsetof<Open>()))) return;
  const open = innermost();
  open.start = reader.head;
  open.mark = get(Register.LastMark);
  open.isMap = isMap;
  open.left = inline.always(reader.items()) >> u32(isMap);
  open.end = 0;
}

/** Leaves the reader at the value of a `Field` op's field. */
export function seekField(program: usize, op: usize, reader: MessagePackReader): void {
  const input = reader.input;
  const open = innermost();
  if (open.left) {
    if (!open.isMap) {
      open.left--;
      return;
    }
    const name = Name.at(program + load<usize>(op, 8));
    const at = input.cursor;
    const length = name.length;
    const isShort = length < 32 && usize(length) < input.end - at;
    if (isShort && load<u8>(at) === inline.always(stringMarker(length, false)) && name.isAt(at + 1)) {
      input.cursor = at + 1 + length;
      open.left--;
      return;
    }
  }
  seekOutOfOrder(program, program + load<usize>(op, 12), load<u32>(op, 4), reader);
}

function seekOutOfOrder(program: usize, struct: usize, index: u32, reader: MessagePackReader): void {
  if (!innermost().end && !survey(program, struct, index, reader)) return;
  const open = innermost();
  const start = load<usize>(changetype<usize>(open) - 4 * (load<u32>(struct, 4) - index));
  reader.input.cursor = start || ABSENT;
  lacking = open.start;
}

/** Leaves the reader after the struct. */
export function endStruct(program: usize, struct: usize, reader: MessagePackReader): void {
  const count = load<u32>(struct, 4);
  if (innermost().left && !survey(program, struct, count, reader)) return;
  const open = innermost();
  if (open.end) reader.input.cursor = open.end;
  set(Register.StackTop, changetype<usize>(open) - (open.end ? 4 * count : 0));
}

/** Skips through the entries that are left, when the fields before `done` have been read. */
function survey(program: usize, struct: usize, done: u32, reader: MessagePackReader): bool {
  const input = reader.input;
  const count = load<u32>(struct, 4);
  const starts = changetype<usize>(innermost());
  if (!claim(reader, 4 * count)) return false;
  const open = innermost();
  memory.copy(changetype<usize>(open), starts, offsetof<Open>());
  memory.fill(starts, 0, 4 * count);

  for (; open.left && input.status === Status.Ok; open.left--) {
    const key = input.cursor;
    reader.next();
    const index = indexOfKey(program, struct, reader);
    if (index < count) {
      if (index < done || load<usize>(starts + 4 * index)) refuseAs(reader, Status.BadValue, Problem.RepeatedField);
      store<usize>(starts + 4 * index, input.cursor);
      // Its depth is checked when it is read, in the levels of its own type.
      skip(reader, u32.MAX_VALUE);
    } else if (has(program, Format.RefuseUnknown)) {
      refuseAs(reader, Status.BadValue, Problem.UnknownField);
    } else if (input.status === Status.Ok) {
      input.cursor = key;
      skip(reader, header(program, Header.MaxDepth));
      skip(reader, header(program, Header.MaxDepth));
    }
  }
  open.end = input.cursor;
  if (input.status !== Status.Ok) set(Register.LastMark, open.mark);
  return input.status === Status.Ok;
}
