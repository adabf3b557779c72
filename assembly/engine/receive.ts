// Decodes whole messages, one or many, and lays out the memory for their tapes.

import { findZero, stuffedOffset } from "../flavors/cobs";
import { Status } from "../wire/status";
import { Cause, Context, Entry, Flag, Header, Register } from "./abi";
import { outOfMemory, refuse, rewind } from "./control";
import { decodePrefixed, decodeStuffed, decodeUnframed } from "./frames";
import { get, header, reserve, SLACK, set } from "./memory";
import { poolSize } from "./pools";
import { has, prefixWidth } from "./program";
import { wire } from "./wire";

/** Decodes the message at the front of the input. A frame is unstuffed where it lies. */
export function receive<Wire>(program: usize, start: usize, end: usize, context: Context): Status {
  if (!layOut<Wire>(program, start, end)) return outOfMemory();
  let status: Status;
  if (has(program, Flag.Cobs)) status = decodeStuffed<Wire>(program, start, findZero(start, end), end, context);
  else if (prefixWidth(program)) status = decodePrefixed<Wire>(program, start, end, context);
  else status = decodeUnframed<Wire>(program, start, end, context);
  if (status === Status.Ok && context === Context.Alone && has(program, Flag.Exact) && get(Register.Next) < end) {
    return refuse(Status.TrailingBytes, Cause.Frame, get(Register.Next));
  }
  return status;
}

/**
 * Decodes messages that lie back to back, and returns the number of `Entry` records on the tape, or
 * -1 if memory ran out. Unless the input is the `last`, an unfinished message at its end is left, from
 * `Register.Next` on. A bad frame is an entry like any other; a bad unframed message is the last one.
 */
export function receiveMany<Wire>(program: usize, start: usize, end: usize, last: bool): i32 {
  if (!layOut<Wire>(program, start, end)) return -1;
  const isStuffed = has(program, Flag.Cobs);
  let count = 0;
  let at = start;
  while (at < end) {
    if (isStuffed && !load<u8>(at)) {
      at++;
      continue;
    }
    const entry = get(Register.TapeEnd);
    if (!reserve(entry)) return -1;
    set(Register.TapeEnd, entry + Entry.Size);

    let status: Status;
    if (isStuffed) {
      const zero = findZero(at, end);
      if (zero === end && !last && end - at <= header(program, Header.MaxBytes)) break;
      status = decodeStuffed<Wire>(program, at, zero, end, Context.Stream);
    } else if (prefixWidth(program)) {
      status = decodePrefixed<Wire>(program, at, end, Context.Stream);
      if (status === Status.UnexpectedEnd && get(Register.Cause) === Cause.Frame && !last) break;
    } else {
      status = decodeUnframed<Wire>(program, at, end, Context.Stream);
      if (status === Status.UnexpectedEnd && !last) break;
    }
    if (status === Status.TooLarge && get(Register.Cause) === Cause.Memory) return -1;
    if (isDefined(wire<Wire>().settle)) wire<Wire>().settle(status === Status.Ok);

    store<u32>(entry, status, Entry.Status);
    store<usize>(entry, at, Entry.Start);
    at = get(Register.Next);
    store<usize>(entry, at, Entry.End);
    store<usize>(entry, get(Register.TapeEnd), Entry.Next);
    count++;
  }
  set(Register.Next, at);
  return count;
}

/** Checks the next piece of an unframed value, from its start or from the state in the registers. */
export function scanMore<Wire>(program: usize, start: usize, end: usize, resume: bool): Status {
  if (!layOut<Wire>(program, start, end)) return outOfMemory();
  if (!resume) rewind(program);
  return wire<Wire>().scan(program, start, end);
}

/** How far into its frame a byte of the last payload lay. */
export function offsetInFrame(address: usize): usize {
  return stuffedOffset(get(Register.Payload), address);
}

/** Places the pools and the tape after the input. A byte of UTF-8 is at most two of UTF-16. */
function layOut<Wire>(program: usize, start: usize, end: usize): bool {
  const text = wire<Wire>().hasPools(program) ? inline.always(poolSize(end - start)) : 0;
  const narrow = u64(end + SLACK);
  const wide = (narrow + text + SLACK) & ~1;
  const tape = wide + 2 * text + SLACK + wire<Wire>().scratchSize(program, end - start);
  set(Register.Payload, start);
  set(Register.NarrowEnd, usize(narrow));
  set(Register.WideStart, usize(wide));
  set(Register.WideEnd, usize(wide));
  set(Register.TapeStart, usize(tape));
  set(Register.TapeEnd, usize(tape));
  if (!inline.always(reserve(tape))) return false;
  if (isDefined(wire<Wire>().start)) wire<Wire>().start(program, end - start);
  return true;
}
