// Whole messages out: the value, then its checksum and frame through the flavors.

import { Cobs, maxFrameSize } from "../flavors/cobs";
import { Crc } from "../flavors/crc";
import { Slice } from "../flavors/slice";
import { Status } from "../wire/status";
import { Flag, MAX_SHORT_MESSAGE, Register } from "./abi";
import { encodeValue, maxPayloadSize } from "./encoder";
import { copy, reserve, SLACK, set } from "./memory";
import { checksumSize, digestOf, has } from "./program";
import { TableDigest } from "./table-digest";

/**
 * Encodes a tape, and returns the message's size or a negated `Status`. The message starts at
 * `Register.Payload`.
 */
export function encode(program: usize, tape: usize, tapeEnd: usize): isize {
  const payload = tapeEnd + SLACK;
  if (!inline.always(reserve(u64(payload) + maxPayloadSize(tapeEnd - tape)))) return -Status.TooLarge;
  const payloadEnd = encodeValue(program, tape, payload);
  if (!payloadEnd) return -Status.TooDeep;
  let start = payload;
  let size = payloadEnd - payload;

  if (has(program, Flag.Cobs) || checksumSize(program)) {
    const capacity = maxMessageSize(program, size);
    if (!reserve(payloadEnd + capacity)) return -Status.TooLarge;
    start = payloadEnd;
    const slice = Slice.over(start, usize(capacity));
    if (has(program, Flag.Cobs)) check<Cobs<Slice>>(program, payload, size, Cobs.around<Slice>(slice));
    else check<Slice>(program, payload, size, slice);
    size = slice.length;
  }
  if (size <= usize(MAX_SHORT_MESSAGE)) copy(Register.Stack, start, size);
  set(Register.Payload, start);
  return size;
}

/** The most bytes that a payload takes with its checksum and frame. */
export function maxMessageSize(program: usize, payload: u64): u64 {
  const checked = payload + checksumSize(program);
  return has(program, Flag.Cobs) ? maxFrameSize(checked) : checked;
}

function check<Flavor>(program: usize, payload: usize, length: usize, flavor: Flavor): void {
  if (checksumSize(program)) {
    pour<Crc<Flavor, TableDigest>>(payload, length, Crc.around<Flavor, TableDigest>(flavor, digestOf(program)));
  } else {
    pour<Flavor>(payload, length, flavor);
  }
}

/** The storage was sized for the worst case, so it cannot fill. */
function pour<Flavor>(payload: usize, length: usize, flavor: Flavor): void {
  flavor.extend(payload, length);
  flavor.finish();
}
