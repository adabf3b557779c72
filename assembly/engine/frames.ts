// Decodes one message from its frame: the value, its checksum and what follows them. Each exported function
// leaves `Register.Next` after the message, or at the end of the input if that cannot be told.

import { unstuff } from "../flavors/cobs";
import { endsInChecksum, takeChecksum } from "../flavors/crc";
import { takePrefix } from "../flavors/prefix";
import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { Cause, Context, Flag, Header, Register } from "./abi";
import { refuse, rewind } from "./control";
import { get, header, set } from "./memory";
import { checksumSize, digestOf, has, prefixWidth } from "./program";
import { TableDigest } from "./table-digest";
import { wire } from "./wire";

export function decodeUnframed<Wire>(program: usize, start: usize, end: usize, context: Context): Status {
  const limit = start + min<usize>(end - start, header(program, Header.MaxBytes));
  let status = decodePayload<Wire>(program, start, limit);
  // The rest of the input must not be cut at the limit either.
  if (limit < end && (status === Status.UnexpectedEnd || (has(program, Flag.NeedsEnd) && hasReached(program, limit)))) {
    status = refuse(Status.TooLarge, Cause.Frame, start);
  }
  // A type of no bytes can never account for input, and a stream of it would not end.
  if (status === Status.Ok && context === Context.Stream && get(Register.Cursor) === start) {
    status = refuse(Status.TrailingBytes, Cause.Frame, start);
  }
  set(Register.Next, status === Status.Ok ? get(Register.Cursor) : end);
  return status;
}

/** Whether the last value, good or bad, went as far as its bytes did. */
function hasReached(program: usize, end: usize): bool {
  return get(Register.Cursor) + checksumSize(program) >= end;
}

/** `zero` is the frame's terminator, or `end` if it has none. */
export function decodeStuffed<Wire>(program: usize, start: usize, zero: usize, end: usize, context: Context): Status {
  const next = min(zero + 1, end);
  set(Register.Next, next);
  if (next - start > header(program, Header.MaxBytes)) return refuse(Status.TooLarge, Cause.Frame, start);
  const length: isize = start === end ? -1 : unstuff(start, zero);
  if (length < 0) return refuse(Status.BadEncoding, Cause.Frame, start);
  return decodeFramed<Wire>(program, start + 1, start + 1 + length, context);
}

/** A frame that is too large is refused as soon as its length has come. */
export function decodePrefixed<Wire>(program: usize, start: usize, end: usize, context: Context): Status {
  const reader = Reader.over(start, end - start);
  const length = takePrefix(reader, prefixWidth(program), has(program, Flag.PrefixBigEndian));
  const payload = reader.cursor;
  // Doubles hold any length well enough, and cannot overflow.
  const size = reader.status === Status.Ok ? f64(length) + f64(payload - start) : f64(end - start);
  const missing = max(size - f64(end - start), 0);
  const next = start + usize(min(size, f64(end - start)));
  set(Register.Next, next);
  store<f64>(Register.Missing, reader.status === Status.BadVarint ? Infinity : missing);

  // A stream waits for the whole length, without which it could not step over the frame.
  const isDecided = reader.status === Status.Ok || (reader.status !== Status.BadVarint && context !== Context.Stream);
  if (isDecided && size > f64(header(program, Header.MaxBytes))) return refuse(Status.TooLarge, Cause.Frame, start);
  if (missing) reader.fail(Status.UnexpectedEnd);
  if (reader.status !== Status.Ok) return refuse(reader.status, Cause.Frame, start);
  return decodeFramed<Wire>(program, payload, next, context);
}

/** What a frame holds, once it is open. */
function decodeFramed<Wire>(program: usize, payload: usize, payloadEnd: usize, context: Context): Status {
  const checksum = checksumSize(program);
  let status = decodePayload<Wire>(program, payload, payloadEnd);
  if (status === Status.Ok && get(Register.Cursor) < payloadEnd) {
    if (has(program, Flag.Exact) || (checksum && context === Context.Stream)) {
      status = refuse(Status.TrailingBytes, Cause.Tail, get(Register.Cursor));
    }
  }
  if (status === Status.Ok || !checksum) return status;

  // Damage can look like any error. The frame says where its checksum is, so ask that first.
  const isIntact = endsInChecksum<TableDigest>(digestOf(program), payload, payloadEnd);
  if (isIntact && status === Status.BadCrc) set(Register.Found, payloadEnd - checksum - get(Register.Cursor));
  if (isIntact || status === Status.BadCrc) return status;
  return refuseChecksum(program, Status.BadCrc, payloadEnd - min<usize>(checksum, payloadEnd - payload));
}

/** A value and its checksum. `Register.Cursor` is left after them. */
function decodePayload<Wire>(program: usize, start: usize, end: usize): Status {
  set(Register.Payload, start);
  set(Register.PayloadEnd, end);
  inline.always(rewind(program));
  const valueEnd = has(program, Flag.NeedsEnd) ? end - min<usize>(checksumSize(program), end - start) : end;
  const status = wire<Wire>().decode(program, start, valueEnd);
  if (status !== Status.Ok || !checksumSize(program)) return status;

  const at = get(Register.Cursor);
  const reader = Reader.over(at, end - at);
  if (takeChecksum<TableDigest>(reader, digestOf(program), start) !== Status.Ok) {
    return refuseChecksum(program, reader.status, at);
  }
  set(Register.Cursor, reader.cursor);
  return Status.Ok;
}

/** For the checksum at `at`. It notes the right one, and that no unread bytes are known, for the error's words. */
function refuseChecksum(program: usize, status: Status, at: usize): Status {
  const digest = digestOf(program);
  const payload = get(Register.Payload);
  store<u64>(Register.Checksum, digest.value(digest.update(digest.init, payload, at - payload)));
  set(Register.Found, 0);
  return refuse(status, Cause.Tail, at);
}
