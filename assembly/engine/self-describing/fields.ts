// Reads a struct's fields in the schema's order, whatever order they came in.
//
// While they come in order, each is read where it lies. At the first that does not, the rest of the
// map is skipped through once to see where each value starts, and the reader is then sent to each.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { get, header, STACK_END, set } from "../memory";
import { Problem, Rule } from "./abi";
import { seekMissing } from "./missing";
import { indexOfKey, Members, Name } from "./names";
import { refuseAs } from "./problems";
import { skip } from "./skip";

/** The stack's record of a struct that is being read. */
@unmanaged
class Open {
  start: usize;
  /** The struct's own mark. A fault in a key belongs to that, though earlier fields have set marks since. */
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

/** As `claimStack`, but it fails the reader. Every struct passes here, and testing an address would cost a branch. */
function claim<In>(reader: In, size: usize): bool {
  const top = get(Register.StackTop) + size;
  if (top > STACK_END) return bool(reader.input.fail(Status.TooDeep));
  set(Register.StackTop, top);
  return true;
}

/** The last head is the struct's. */
export function startStruct<In>(reader: In, members: Members): void {
  const isMap = reader.kind === Kind.Map && !members.has(Rule.Unnamed);
  if (!isMap && (reader.kind !== Kind.Array || reader.argument !== members.count)) checkArray<In>(reader, members);
  if (!inline.always(claim<In>(reader, offsetof<Open>()))) return;
  const open = innermost();
  open.start = reader.head;
  open.mark = get(Register.LastMark);
  open.isMap = isMap;
  open.left = inline.always(reader.items()) >> u32(isMap);
  open.end = 0;
}

/** An array may be short of fields, but has no names for unknown ones. */
function checkArray<In>(reader: In, members: Members): void {
  if (reader.kind !== Kind.Array || (reader.argument > members.count && !members.has(Rule.SkipsRest))) {
    reader.input.fail(Status.BadValue);
  } else if (reader.argument < members.count && reader.argument > members.limit) {
    refuseAs<In>(reader, Status.BadValue, Problem.ShortArray);
  }
}

/** Leaves the reader at the value of a `Field` op's field. */
export function seekField<In>(program: usize, op: usize, reader: In): void {
  const open = innermost();
  if (open.left && (!open.isMap || inline.always(reader.takeName(Name.at(program + load<usize>(op, 12)))))) open.left--;
  else seekOutOfOrder<In>(program, op, reader);
}

function seekOutOfOrder<In>(program: usize, op: usize, reader: In): void {
  const index = load<u32>(op, 4);
  const members = Members.at(program + load<usize>(op, 16));
  if (!innermost().end && !survey<In>(program, members, index, reader)) return;
  const open = innermost();
  const start = load<usize>(changetype<usize>(open) - 4 * (members.count - index));
  if (start) reader.input.cursor = start;
  else seekMissing<In>(program, load<usize>(op, 20), open.start, reader);
}

/** Leaves the reader after the struct. */
export function endStruct<In>(program: usize, members: Members, reader: In): void {
  if (innermost().left && !survey<In>(program, members, members.count, reader)) return;
  const open = innermost();
  if (open.end) reader.input.cursor = open.end;
  set(Register.StackTop, changetype<usize>(open) - (open.end ? 4 * members.count : 0));
}

/** Skips through the entries that are left, when the fields before `done` have been read. */
function survey<In>(program: usize, members: Members, done: u32, reader: In): bool {
  const input = reader.input;
  const count = members.count;
  const levels = header(program, Header.MaxDepth);
  const starts = changetype<usize>(innermost());
  if (!claim<In>(reader, 4 * count)) return false;
  const open = innermost();
  memory.copy(changetype<usize>(open), starts, offsetof<Open>());
  memory.fill(starts, 0, 4 * count);

  for (; open.left && input.status === Status.Ok; open.left--) {
    if (!open.isMap) {
      skip<In>(reader, levels);
      continue;
    }
    const key = input.cursor;
    reader.nextHead();
    const index = indexOfKey<In>(program, members, reader);
    if (index < count) {
      if (index < done || load<usize>(starts + 4 * index)) refuseAs<In>(reader, Status.BadValue, Problem.RepeatedField);
      store<usize>(starts + 4 * index, input.cursor);
      // Its depth is checked when it is read, in the levels of its own type.
      skip<In>(reader, u32.MAX_VALUE);
    } else if (members.has(Rule.RefusesUnknown)) {
      refuseAs<In>(reader, Status.BadValue, Problem.UnknownField);
    } else if (input.status === Status.Ok) {
      input.cursor = key;
      skip<In>(reader, levels);
      skip<In>(reader, levels);
    }
  }
  open.end = input.cursor;
  if (input.status !== Status.Ok) set(Register.LastMark, open.mark);
  return input.status === Status.Ok;
}
