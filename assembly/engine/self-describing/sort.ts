// Puts the entries of an encoded map in order: integer keys by value, then strings by code point, as
// a Rust `BTreeMap` has them, and then all other keys by their bytes. With `Deterministic`, all go by their bytes.

import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { reserve } from "../memory";
import { has } from "../program";
import { FormatFlag } from "./abi";
import { pass } from "./heads";

/** What is sorted, in a table after the map. */
@unmanaged
class Entry {
  /** A negative key's two's complement is in order too, among its kind. */
  number: u64;
  rank: u32;
  text: usize;
  textEnd: usize;
  start: usize;
  end: usize;
}

/** Returns false if there is no memory for it. */
export function sortMap<In>(program: usize, start: usize, end: usize): bool {
  const input = Reader.over(start, end - start);
  const reader = changetype<In>(0).over(input);
  reader.next();
  const count = u32(reader.argument);
  if (count < 2) return true;
  const first = input.cursor;
  // After the map come the entries, a heap of their addresses, and the map again in order.
  if (!reserve(u64(count) * (offsetof<Entry>() + 4) + end + (end - first))) return false;
  const heap = end + count * offsetof<Entry>();
  const sorted = heap + 4 * count;

  for (let index: u32 = 0; index < count; index++) {
    const entry = changetype<Entry>(end + index * offsetof<Entry>());
    store<Entry>(heap + 4 * index, readEntry<In>(reader, entry, has(program, FormatFlag.Deterministic)));
  }
  if (input.status !== Status.Ok) return false;
  for (let index = count >> 1; index--; ) sink(heap, index, count);
  let to = sorted + (end - first);
  for (let size = count; size--; ) {
    const greatest = load<Entry>(heap);
    to -= greatest.end - greatest.start;
    memory.copy(to, greatest.start, greatest.end - greatest.start);
    store<Entry>(heap, load<Entry>(heap + 4 * size));
    sink(heap, 0, size);
  }
  memory.copy(first, sorted, end - first);
  return true;
}

function readEntry<In>(reader: In, entry: Entry, isByBytes: bool): Entry {
  const input = reader.input;
  entry.start = input.cursor;
  const kind = isByBytes ? Kind.Invalid : reader.next();
  entry.rank = kind === Kind.Negative ? 0 : kind === Kind.Unsigned ? 1 : kind === Kind.String ? 2 : 3;
  entry.number = entry.rank < 2 ? reader.argument : 0;
  entry.text = kind === Kind.String ? input.cursor : entry.start;
  input.cursor = entry.start;
  pass<In>(reader);
  entry.textEnd = input.cursor;
  pass<In>(reader);
  entry.end = input.cursor;
  return entry;
}

function sink(heap: usize, from: u32, size: u32): void {
  const entry = load<Entry>(heap + 4 * from);
  let index = from;
  for (let child: u32 = 2 * index + 1; child < size; child = 2 * index + 1) {
    if (child + 1 < size && isBefore(load<Entry>(heap + 4 * child), load<Entry>(heap + 4 * child, 4))) child++;
    if (!isBefore(entry, load<Entry>(heap + 4 * child))) break;
    store<Entry>(heap + 4 * index, load<Entry>(heap + 4 * child));
    index = child;
  }
  store<Entry>(heap + 4 * index, entry);
}

/** A `Map` can hold keys that encode alike. Their values then decide. */
function isBefore(a: Entry, b: Entry): bool {
  if (a.rank !== b.rank) return a.rank < b.rank;
  if (a.number !== b.number) return a.number < b.number;
  const order = compare(a.text, a.textEnd, b.text, b.textEnd);
  return (order ? order : compare(a.start, a.end, b.start, b.end)) < 0;
}

function compare(a: usize, aEnd: usize, b: usize, bEnd: usize): i32 {
  return memory.compare(a, b, min(aEnd - a, bEnd - b)) || i32(aEnd - a) - i32(bEnd - b);
}
