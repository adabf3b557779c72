// Leaves out the fields that have their defaults. A struct's head is written with its full count, and mended afterwards.

import { Kind } from "../../wire/kind";
import { Register } from "../abi";
import { claimStack } from "../control";
import { get, set } from "../memory";
import { Rule } from "./abi";
import { Members } from "./names";
import { writer } from "./output";

/** The stack's record of a struct that is being written. */
@unmanaged
class Open {
  start: usize;
  entries: usize;
  count: u32;
  /** In an array, where the defaults at its end start. Zero if there are none. */
  cut: usize;
}

function innermost(): Open {
  return changetype<Open>(get(Register.StackTop) - offsetof<Open>());
}

/** Returns false if the stack is full. */
export function startShrinking(start: usize, entries: usize, members: Members): bool {
  if (!claimStack(offsetof<Open>())) return false;
  const open = innermost();
  open.start = start;
  open.entries = entries;
  open.count = members.count;
  open.cut = 0;
  return true;
}

/** Whether the tape goes on with the value at `wanted`, a length and a tape. No value's tape starts with another's. */
export function isOnTape(wanted: usize, tape: usize, tapeEnd: usize): bool {
  const length = load<usize>(wanted);
  return length <= tapeEnd - tape && !memory.compare(wanted + 4, tape, length);
}

export function omit(): void {
  innermost().count--;
}

/** For the field of an array that is about to be written at `at`. */
export function trim(isDefault: bool, at: usize, index: u32, members: Members): void {
  const open = innermost();
  if (!isDefault) {
    open.cut = 0;
    open.count = members.count;
  } else if (!open.cut && index <= members.limit) {
    open.cut = at;
    open.count = index;
  }
}

/** A lower count may take a shorter head. Returns the struct's new end. */
export function endShrinking<Out>(program: usize, at: usize, members: Members): usize {
  const open = innermost();
  set(Register.StackTop, changetype<usize>(open));
  if (open.count === members.count) return at;
  // The new head is made in the free room first, since writing one may store past it.
  const kind = members.has(Rule.WritesMap) ? Kind.Map : Kind.Array;
  const headSize = writer<Out>().head(program, at, kind, open.count) - at;
  const size = (open.cut || at) - open.entries;
  memory.copy(open.start, at, headSize);
  if (open.start + headSize < open.entries) memory.copy(open.start + headSize, open.entries, size);
  return open.start + headSize + size;
}
