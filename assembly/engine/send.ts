// Encodes a whole message: the value, and then its checksum and frame through the flavors.

import { Cobs, maxFrameSize } from "../flavors/cobs";
import { Crc } from "../flavors/crc";
import { maxPrefixed, prefixSize, putPrefix } from "../flavors/prefix";
import { Slice } from "../flavors/slice";
import { Status } from "../wire/status";
import { Writer } from "../wire/writer";
import { Flag, MAX_SHORT_MESSAGE, Register } from "./abi";
import { copy, reserve, SLACK, set } from "./memory";
import { checksumSize, digestOf, has, prefixWidth } from "./program";
import { TableDigest } from "./table-digest";
import { wire } from "./wire";

/**
 * Encodes a tape, and returns the message's size or a negated `Status`. The message starts at
 * `Register.Payload`. `TooLong` is for a length, in `Register.Found`, that does not fit its prefix.
 */
export function send<Wire>(program: usize, tape: usize, tapeEnd: usize): isize {
  const payload = tapeEnd + SLACK;
  const outcome = wire<Wire>().encode(program, tape, tapeEnd, payload);
  if (outcome < 0) return outcome;
  const payloadEnd = usize(outcome);
  let start = payload;
  let size = payloadEnd - payload;

  if (has(program, Flag.Cobs) || checksumSize(program)) {
    const capacity = maxMessageSize(program, size);
    if (!reserve(payloadEnd + 2 * capacity)) return -Status.TooLarge;
    // One flavor after the other, since a stack of them would be a third copy of their code.
    if (checksumSize(program)) {
      const slice = Slice.over(start + size, usize(capacity));
      writeThrough(Crc.around<Slice, TableDigest>(slice, digestOf(program)), start, size);
      start = slice.start;
      size = slice.length;
    }
    if (has(program, Flag.Cobs)) {
      const slice = Slice.over(start + size, usize(capacity));
      writeThrough(Cobs.around<Slice>(slice), start, size);
      start = slice.start;
      size = slice.length;
    }
  }
  const width = prefixWidth(program);
  if (width) {
    set(Register.Found, size);
    if (size > maxPrefixed(width)) return -Status.TooLong;
    // Nothing needs the bytes before the message: they are slack, or the copy that has no checksum.
    const head = prefixSize(width, size);
    start -= head;
    putPrefix<Slice>(Writer.into<Slice>(Slice.over(start, head)), width, has(program, Flag.PrefixBigEndian), size);
    size += head;
  }
  if (size <= usize(MAX_SHORT_MESSAGE)) copy(Register.Stack, start, size);
  set(Register.Payload, start);
  return size;
}

/** The most bytes that a payload takes with its checksum and frame. */
export function maxMessageSize(program: usize, payload: u64): u64 {
  const checked = payload + checksumSize(program);
  return has(program, Flag.Cobs) ? maxFrameSize(checked) : checked + prefixSize(prefixWidth(program), checked);
}

/** The storage was sized for the worst case, so it cannot fill. */
function writeThrough<Flavor>(flavor: Flavor, payload: usize, length: usize): void {
  flavor.extend(payload, length);
  flavor.finish();
}
