// The interpreter, from the tape to wire bytes. The bindings have checked every value but the joined strings.

import { Status } from "../../wire/status";
import { Header, MIN_LONG_RUN, Op, Register } from "../abi";
import { get, set } from "../memory";
import { encodeLoop } from "./encode-loop";
import { putLeaf } from "./kernels/leaves";
import { putRun } from "./kernels/runs";

/** The most bytes that a tape encodes to. Nothing grows more than a 16-bit number or unit, from two to three. */
export function maxPayloadSize(tapeLength: usize): usize {
  return tapeLength + (tapeLength >> 1);
}

/**
 * Encodes one value at `start`, which must have room for `maxPayloadSize`, so no op checks bounds.
 * Returns the address after it, or a negated `Status`.
 */
export function encodeValue(program: usize, tape: usize, start: usize): isize {
  set(Register.Op, Header.Code);
  set(Register.StackTop, Register.Stack);
  set(Register.TapeEnd, tape);
  let at = start;
  while (true) {
    at = encodeLoop(program, at);
    const pc = program + get(Register.Op);
    const op = load<Op>(pc);
    if (op === Op.End) return at;
    if (op === Op.Loop || op === Op.Call) return -Status.TooDeep;
    at = step(pc, at);
    if (!at) return -Status.BadValue;
  }
}

/** Does the op that `encodeLoop` left. Returns the address after its bytes, or zero for a bad string. */
function step(pc: usize, at: usize): usize {
  const op = load<Op>(pc);
  const operand = load<u32>(pc, 4);
  const signed = load<bool>(pc, 8);
  const count = get(Register.Count);
  if (op !== Op.Run) set(Register.Op, get(Register.Op) + (op === Op.String || op === Op.Rest ? 8 : 12));
  else if (count >= usize(MIN_LONG_RUN) && operand <= 4) return putRun(at, operand, signed);
  else set(Register.Count, count - 1);
  return putLeaf(at, get(Register.TapeEnd), op, operand, signed);
}
