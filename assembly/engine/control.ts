// The ops that steer a program, whatever its wire. Each takes an op's address and returns the next
// one's, or zero if the stack is full or no level is left.

import { Status } from "../wire/status";
import { Cause, Header, Register } from "./abi";
import { get, header, STACK_END, set } from "./memory";

/** Sets the registers for the start of a value. */
export function rewind(program: usize): void {
  set(Register.Op, Header.Code);
  set(Register.StackTop, Register.Stack);
  set(Register.LevelsLeft, header(program, Header.MaxDepth) - 1);
  set(Register.EmptyItemsLeft, header(program, Header.MaxEmptyItems));
}

export function refuse(status: Status, cause: Cause, at: usize): Status {
  set(Register.Cause, cause);
  set(Register.Cursor, at);
  return status;
}

export function outOfMemory(): Status {
  return refuse(Status.TooLarge, Cause.Memory, 0);
}

/** Counts items that take no bytes, unless that would pass the limit on them. */
export function chargeEmpty(count: usize): bool {
  const left = get(Register.EmptyItemsLeft);
  if (count > left) return false;
  set(Register.EmptyItemsLeft, left - count);
  return true;
}

export function push(word: usize): bool {
  const top = get(Register.StackTop);
  if (top === STACK_END) return false;
  store<usize>(top, word);
  set(Register.StackTop, top + 4);
  return true;
}

/** Room for a record on top of the stack. Returns its address, or zero if the stack is full. */
export function claimStack(size: usize): usize {
  const top = get(Register.StackTop);
  if (top + size > STACK_END) return 0;
  set(Register.StackTop, top + size);
  return top;
}

export function pop(): usize {
  const top = get(Register.StackTop) - 4;
  set(Register.StackTop, top);
  return load<usize>(top);
}

export function startLoop(program: usize, pc: usize, count: usize): usize {
  if (!count) return program + load<usize>(pc, 4);
  return inline.always(push(count)) ? pc + 8 : 0;
}

export function nextItem(program: usize, pc: usize): usize {
  const top = get(Register.StackTop) - 4;
  const left = load<u32>(top) - 1;
  store<u32>(top, left);
  if (left) return program + load<usize>(pc, 4);
  set(Register.StackTop, top);
  return pc + 8;
}

/** The stack holds an offset, so that a scan can go on after the program has moved. */
export function call(program: usize, pc: usize): usize {
  const levels = load<usize>(pc, 8);
  if (levels > get(Register.LevelsLeft) || !inline.always(push(pc - program))) return 0;
  set(Register.LevelsLeft, get(Register.LevelsLeft) - levels);
  return program + load<usize>(pc, 4);
}

export function goBack(program: usize): usize {
  const pc = program + inline.always(pop());
  set(Register.LevelsLeft, get(Register.LevelsLeft) + load<usize>(pc, 8));
  return pc + 12;
}

/** Unlike the others, it returns the tape's new place. */
export function switchTape(program: usize, pc: usize, tape: usize): usize {
  store<usize>(program + load<usize>(pc, 4), tape);
  return load<usize>(program + load<usize>(pc, 8));
}
