// Whole messages in: the frame, the value, the checksum and what follows them.

import { findZero, stuffedOffset, unstuff } from "../flavors/cobs";
import { endsInChecksum, takeChecksum } from "../flavors/crc";
import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { Cause, Context, Entry, Flag, Header, Register } from "./abi";
import { outOfMemory, refuse, rewind } from "./control";
import { get, header, reserve, SLACK, set } from "./memory";
import { checksumSize, digestOf, has } from "./program";
import { TableDigest } from "./table-digest";
import { wire } from "./wire";

/** Decodes the message at the front of the input. A frame is unstuffed where it lies. */
export function receive<Wire>(program: usize, start: usize, end: usize, context: Context): Status {
  if (!layOut<Wire>(program, start, end)) return outOfMemory();
  const status = has(program, Flag.Cobs)
    ? decodeFrame<Wire>(program, start, findZero(start, end), end, context)
    : decodeUnframed<Wire>(program, start, end, context);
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
  const framed = has(program, Flag.Cobs);
  let count = 0;
  let at = start;
  while (at < end) {
    if (framed && !load<u8>(at)) {
      at++;
      continue;
    }
    const entry = get(Register.TapeEnd);
    if (!reserve(entry)) return -1;
    set(Register.TapeEnd, entry + Entry.Size);

    let status: Status;
    if (framed) {
      const zero = findZero(at, end);
      if (zero === end && !last && end - at <= header(program, Header.MaxBytes)) break;
      status = decodeFrame<Wire>(program, at, zero, end, Context.Stream);
    } else {
      status = decodeUnframed<Wire>(program, at, end, Context.Stream);
      if (status === Status.UnexpectedEnd && !last) break;
    }
    if (status === Status.TooLarge && get(Register.Cause) === Cause.Memory) return -1;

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
  const text = wire<Wire>().hasPools(program) ? u64(end - start) : 0;
  const narrow = u64(end + SLACK);
  const wide = (narrow + text + SLACK) & ~1;
  const tape = wide + 2 * text + SLACK + wire<Wire>().scratchSize(program, end - start);
  set(Register.Payload, start);
  set(Register.NarrowEnd, usize(narrow));
  set(Register.WideStart, usize(wide));
  set(Register.WideEnd, usize(wide));
  set(Register.TapeStart, usize(tape));
  set(Register.TapeEnd, usize(tape));
  return inline.always(reserve(tape));
}

function decodeUnframed<Wire>(program: usize, start: usize, end: usize, context: Context): Status {
  const limit = start + min<usize>(end - start, header(program, Header.MaxBytes));
  let status = decodePayload<Wire>(program, start, limit);
  if (status === Status.UnexpectedEnd && limit < end) status = refuse(Status.TooLarge, Cause.Frame, start);
  // A type of no bytes can never account for input, and a stream of it would not end.
  if (status === Status.Ok && context === Context.Stream && get(Register.Cursor) === start) {
    status = refuse(Status.TrailingBytes, Cause.Frame, start);
  }
  set(Register.Next, status === Status.Ok ? get(Register.Cursor) : end);
  return status;
}

/** `zero` is the frame's terminator, or `end` if it has none. */
function decodeFrame<Wire>(program: usize, start: usize, zero: usize, end: usize, context: Context): Status {
  const next = min(zero + 1, end);
  set(Register.Next, next);
  if (next - start > header(program, Header.MaxBytes)) return refuse(Status.TooLarge, Cause.Frame, start);
  const length: isize = start === end ? -1 : unstuff(start, zero);
  if (length < 0) return refuse(Status.BadEncoding, Cause.Frame, start);

  const payload = start + 1;
  const payloadEnd = payload + length;
  const checksum = checksumSize(program);
  let status = decodePayload<Wire>(program, payload, payloadEnd);
  if (status === Status.Ok && get(Register.Cursor) < payloadEnd) {
    if (has(program, Flag.Exact) || (checksum && context === Context.Stream)) {
      status = refuse(Status.TrailingBytes, Cause.Tail, get(Register.Cursor));
    }
  }
  if (status === Status.Ok || status === Status.BadCrc || !checksum) return status;

  // Damage can look like any error. The frame says where its checksum is, so ask that first.
  if (endsInChecksum<TableDigest>(digestOf(program), payload, payloadEnd)) return status;
  return refuse(Status.BadCrc, Cause.Tail, payloadEnd - min<usize>(checksum, length));
}

/** A value and its checksum. `Register.Cursor` is left after them. */
function decodePayload<Wire>(program: usize, start: usize, end: usize): Status {
  set(Register.Payload, start);
  set(Register.PayloadEnd, end);
  inline.always(rewind(program));
  const status = wire<Wire>().decode(program, start, end);
  if (status !== Status.Ok || !checksumSize(program)) return status;

  const at = get(Register.Cursor);
  const reader = Reader.over(at, end - at);
  if (takeChecksum<TableDigest>(reader, digestOf(program), start) !== Status.Ok) {
    return refuse(reader.status, Cause.Tail, at);
  }
  set(Register.Cursor, reader.cursor);
  return Status.Ok;
}
