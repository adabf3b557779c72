// Whole messages out: the value, then its checksum and frame through the flavors.

import { Cobs, maxFrameSize } from "../flavors/cobs";
import { Crc } from "../flavors/crc";
import { Size } from "../flavors/size";
import { Slice } from "../flavors/slice";
import { Status } from "../wire/status";
import { Flag, Register } from "./abi";
import { encodeValue, maxPayloadSize } from "./encoder";
import { reserve, SLACK, set } from "./memory";
import { checksumSize, digestOf, has } from "./program";
import { TableDigest } from "./table-digest";

/**
 * Encodes a tape, and returns the message's size or a negated `Status`. The message starts at
 * `Register.Payload`, unless only its size is wanted.
 */
export function encode(program: usize, tape: usize, tapeEnd: usize, sizeOnly: bool): isize {
  const payload = tapeEnd + SLACK;
  if (!reserve(u64(payload) + maxPayloadSize(tapeEnd - tape))) return -Status.TooLarge;
  const payloadEnd = encodeValue(program, tape, payload);
  if (!payloadEnd) return -Status.TooDeep;
  const length = payloadEnd - payload;
  set(Register.Payload, payload);
  if (!has(program, Flag.Cobs) && !checksumSize(program)) return length;

  if (sizeOnly) return frame<Size>(program, payload, length, Size.zero());
  const capacity = maxMessageSize(program, length);
  if (!reserve(payloadEnd + capacity)) return -Status.TooLarge;
  set(Register.Payload, payloadEnd);
  return frame<Slice>(program, payload, length, Slice.over(payloadEnd, usize(capacity)));
}

/** The most bytes that a payload takes with its checksum and frame. */
export function maxMessageSize(program: usize, payload: u64): u64 {
  const checked = payload + checksumSize(program);
  return has(program, Flag.Cobs) ? maxFrameSize(checked) : checked;
}

function frame<Storage>(program: usize, payload: usize, length: usize, storage: Storage): usize {
  if (has(program, Flag.Cobs)) check<Cobs<Storage>>(program, payload, length, Cobs.around<Storage>(storage));
  else check<Storage>(program, payload, length, storage);
  return storage.length;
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
