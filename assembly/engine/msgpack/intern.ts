// The interned strings of Go's vmihailenco/msgpack. Each new string that is long enough takes the next index, and a
// later use of it is an extension that holds the index.

import { MessagePackReader } from "../../msgpack/reader";
import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { reserve } from "../memory";

export const INTERNED: i8 = -128;
export const MIN_INTERNED_LENGTH: u32 = 3;
export const MAX_INTERNED: u32 = 0xffff;

/** A slot of the hash table, which lies after the message. */
@unmanaged
class Slot {
  text: usize;
  length: u32;
  index: u32;
}

/**
 * Replaces the repeated strings of an encoded message where it lies, since no reference is longer than its string.
 * Returns its new end, or a negated `Status`: `BadEncoding` if it has such an extension already.
 */
export function intern(start: usize, end: usize): isize {
  const slots = u32(4) << (32 - clz(min<u32>(u32(end - start) >> 2, MAX_INTERNED)));
  if (!reserve(u64(end) + slots * offsetof<Slot>())) return -Status.TooLarge;
  memory.fill(end, 0, slots * offsetof<Slot>());
  const input = Reader.over(start, end - start);
  const reader = MessagePackReader.from(input);
  let count: u32 = 0;
  let to = start;

  while (input.remaining) {
    const kind = reader.next();
    const length = hasBytes(kind) ? reader.body() : 0;
    if (kind === Kind.Ext && reader.type === INTERNED) return -Status.BadEncoding;
    const size = input.cursor - reader.head;
    if (kind === Kind.String && length >= MIN_INTERNED_LENGTH) {
      const slot = slotFor(input.cursor - length, length, end, slots);
      if (slot.text) {
        to = putReference(to, slot.index);
        continue;
      }
      if (count < MAX_INTERNED) {
        slot.text = to + size - length;
        slot.length = length;
        slot.index = count++;
      }
    }
    memory.copy(to, reader.head, size);
    to += size;
  }
  return to;
}

/** The slot that has this text, or else the free one for it. */
function slotFor(text: usize, length: u32, table: usize, slots: u32): Slot {
  let hash: u64 = 0;
  for (let index: u32 = 0; index < length; index++) hash = (hash + load<u8>(text + index) + 1) * 0x9e3779b97f4a7c15;
  let index = u32(hash >> 40);
  while (true) {
    const slot = changetype<Slot>(table + (index++ & (slots - 1)) * offsetof<Slot>());
    if (!slot.text || (slot.length === length && !memory.compare(slot.text, text, length))) return slot;
  }
}

function putReference(at: usize, index: u32): usize {
  const isShort = index <= 0xff;
  store<u8>(at, isShort ? 0xd4 : 0xd5);
  store<i8>(at, INTERNED, 1);
  if (isShort) store<u8>(at, index, 2);
  else store<u16>(at, bswap<u16>(u16(index)), 2);
  return at + (isShort ? 3 : 4);
}
