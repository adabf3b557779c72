// Values of indefinite length. The engine wants each count before the items, so the first such value sets off a walk
// over the whole message, which checks its form and lists them all. The same walk finds where a value ends.

import { CborReader } from "../../cbor/reader";
import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { scalarAt, scalarSize } from "../../wire/utf8";
import { Register } from "../abi";
import { claimStack } from "../control";
import { get, set } from "../memory";
import { addRow, claimWide } from "../self-describing/listing";

@unmanaged
export class Indefinite {
  head: usize;
  kind: Kind;
  /** Its items, keys included, or its bytes. */
  count: u32;
  /** While it is open, the one that it lies in. Afterwards, the address after its break. */
  link: usize;
  /** While it is open, the values that were still to come around it. Afterwards, its joined bytes, or zero. */
  spare: usize;
}

/**
 * Steps over `count` values. Each value of indefinite length gets an `Indefinite`. If `base` is zero, that is a row of
 * the list, and stays. Otherwise it lies on the stack above `base`, until its value ends.
 *
 * On a failure, returns the values still to come, from the head at fault.
 */
export function walk(reader: CborReader, count: u64, base: usize): u64 {
  const input = reader.input;
  let left = count;
  let open = changetype<Indefinite>(
    base && get(Register.StackTop) > base ? get(Register.StackTop) - offsetof<Indefinite>() : 0,
  );

  while (left || changetype<usize>(open)) {
    const kind = reader.next();
    // With nothing else owed, a head is a part of the open value.
    const isChunk = !left && hasBytes(open.kind);
    const isMisplaced =
      kind === Kind.Break
        ? left > 0 || (open.kind === Kind.Map && (open.count & 1) === 1)
        : isChunk && kind !== open.kind;
    if (isMisplaced) input.fail(Status.BadEncoding);
    if (hasBytes(kind)) reader.body();
    if (input.status !== Status.Ok) break;

    if (kind === Kind.Break) {
      const closed = open;
      open = changetype<Indefinite>(closed.link);
      left = closed.spare;
      closed.link = input.cursor;
      closed.spare = 0;
      if (base) set(Register.StackTop, changetype<usize>(closed));
      continue;
    }
    if (left) left--;
    else open.count += isChunk ? u32(reader.argument) : 1;

    if (kind === Kind.Tag) left++;
    else if (kind === Kind.Array || kind === Kind.Map) left += reader.argument << u64(kind === Kind.Map);
    if (kind !== Kind.Indefinite) continue;
    const opened = changetype<Indefinite>(base ? claimStack(offsetof<Indefinite>()) : addRow<Indefinite>(reader.head));
    if (!changetype<usize>(opened)) return input.fail(base ? Status.TooDeep : Status.TooLarge);
    opened.kind = i32(reader.argument);
    opened.count = 0;
    opened.link = changetype<usize>(open);
    opened.spare = usize(min<u64>(left, u32.MAX_VALUE));
    open = opened;
    left = 0;
  }
  return left;
}

/** The address of a listed string's chunks, joined. A failure goes to `outer`, and gives zero. */
export function joined(string: Indefinite, outer: Reader): usize {
  if (string.spare) return string.spare;
  const start = claimWide(string.count);
  if (!start) return outer.fail(Status.TooLarge);
  const input = Reader.over(string.head + 1, string.link - string.head - 1);
  const reader = CborReader.from(input);
  for (let to = start; reader.next() !== Kind.Break; to += usize(reader.argument)) {
    const chunk = input.cursor;
    memory.copy(to, chunk, reader.body());
    if (string.kind === Kind.String && !isText(chunk, input.cursor)) return outer.fail(Status.BadUtf8);
  }
  string.spare = start;
  return start;
}

/**
 * For one chunk, since a character may not span two. It is `isUtf8`, but leaves the address of a bad byte in
 * `Register.Found`.
 */
function isText(start: usize, end: usize): bool {
  for (let at = start; at < end; ) {
    const scalar = scalarAt(at, end);
    if (scalar < 0) {
      set(Register.Found, at);
      return false;
    }
    at += scalarSize(scalar);
  }
  return true;
}
