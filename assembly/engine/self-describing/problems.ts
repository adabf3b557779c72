// What a failure leaves for the host to describe.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Cause, Register } from "../abi";
import { outOfMemory, refuse } from "../control";
import { get, set } from "../memory";
import { Culprit, Problem } from "./abi";
import { isAbsent, placeOf } from "./missing";
import { lastKey, lastKeyText } from "./names";

export function refuseAs<In>(reader: In, status: Status, problem: Problem): void {
  if (reader.input.status === Status.Ok) set(Register.Found, problem);
  reader.input.fail(status);
}

/** Leaves the head at fault on the stack, and makes the last mark say where that lies. */
export function blame<In>(reader: In): Status {
  if (get(Register.SpareText)) return outOfMemory();
  if (isAhead<In>(reader)) return refuseAhead<In>(reader);
  const status = reader.input.status;
  const isMissing = isAbsent(reader.head) && status === Status.BadEncoding;
  const at = placeOf(reader.head);
  const mark = get(Register.LastMark);
  if (mark) store<usize>(mark, at);
  if (isMissing) set(Register.Found, Problem.MissingField);
  store<u64>(Register.Stack, reader.argument, Culprit.Argument);
  store<Kind>(Register.Stack, reader.kind, Culprit.Kind);
  store<usize>(Register.Stack, lastKey === reader.head ? lastKeyText : 0, Culprit.Body);
  set(Register.StackTop, Register.Stack + Culprit.Size);
  return refuse(isMissing ? Status.BadValue : status, Cause.Value, at);
}

/** For a failure that belongs to no item of the schema. */
export function refuseUnmarked<In>(reader: In): Status {
  if (get(Register.SpareText)) return outOfMemory();
  set(Register.Count, 0);
  return refuse(reader.input.status, Cause.Unmarked, reader.head);
}

/** Whether the failure was found by a pass over the whole message: see `Problem.Ahead`. */
export function isAhead<In>(reader: In): bool {
  const status = reader.input.status;
  return get(Register.Found) === Problem.Ahead && (status === Status.BadEncoding || status === Status.UnexpectedEnd);
}

export function refuseAhead<In>(reader: In): Status {
  set(Register.LastMark, 0);
  return refuseUnmarked<In>(reader);
}
