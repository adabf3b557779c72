// Stretches of tape whose size comes from the input. None is set aside until the input can fill it.

import { Status } from "../../../wire/status";
import { COLUMN_GAP, Register } from "../../abi";
import { copy, get, reserve, set } from "../../memory";

/** Copies items that are the same on the wire and on the tape to `Register.TapeEnd`, and moves that on. */
export function takeBlock(at: usize, end: usize, count: usize, size: usize): Status {
  const tape = get(Register.TapeEnd);
  const length = u64(count) * size;
  if (length + at > end) return Status.UnexpectedEnd;
  if (!inline.always(reserve(length + tape))) return Status.TooLarge;
  inline.always(copy(tape, at, usize(length)));
  set(Register.TapeEnd, tape + usize(length));
  return Status.Ok;
}

/** Sets aside one of `columns` columns at `Register.TapeEnd`. A row takes a byte or more for each. */
export function reserveColumn(at: usize, end: usize, count: usize, size: usize, columns: usize): Status {
  const tape = get(Register.TapeEnd);
  if (u64(count) * columns + at > end) return Status.UnexpectedEnd;
  if (!reserve(u64(count) * size + tape)) return Status.TooLarge;
  set(Register.TapeEnd, tape + count * size + COLUMN_GAP);
  return Status.Ok;
}
