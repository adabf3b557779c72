// binc's symbols: a string is defined once with an id, and is that id from then on, in later messages of a stream too.
// An id may be defined again, so each use is listed with the definition that held at its place.

import { Reader } from "../../wire/reader";
import { Header, Register } from "../abi";
import { get, header, reserve } from "../memory";
import { addRow, listEnd, listStart, rowFrom } from "../self-describing/listing";
import { SymbolFlag } from "./format";

/** The address of each id's definition, or zero. */
export const TABLE_SIZE: usize = 4 << 16;

@unmanaged
class Row {
  head: usize;
  /** The definition that its id had before this head. */
  earlier: usize;
}

let table: usize = 0;
/** No id from this one up is defined, whatever the table holds there. */
let idLimit: usize = 0;
let hasChanged = false;
/** Whether the list is that of the present message. */
export let isListed = false;

export function isDefinition(head: usize): bool {
  return (load<u8>(head) & SymbolFlag.Defines) !== 0;
}

/** A reader of the text of a definition that is known to be whole. */
export function textOf(definition: usize): Reader {
  const input = Reader.over(definition, ~definition);
  const flags = input.u8();
  input.skip(flags & SymbolFlag.WideId ? 2 : 1);
  const length = usize(input.fixint(1 << (flags & 3), true));
  return input.reset(input.cursor, length);
}

/** Starts from what the program says that earlier inputs have defined. */
export function startTable(program: usize, at: usize): void {
  table = at;
  idLimit = 0;
  const history = header(program, Header.History);
  const end = history ? program + history + 4 + load<usize>(program + history) : 0;
  for (let head = program + history + 4; head < end; head = textOf(head).end) define(head, head);
  hasChanged = isListed = false;
}

/** Lists a whole symbol. Returns the length of the text that it repeats, or -1 if there is no room. */
export function list(head: usize): i64 {
  const row = changetype<Row>(addRow<Row>(head));
  if (!changetype<usize>(row)) return -1;
  const id = idOf(head);
  row.earlier = id < idLimit ? load<usize>(table + 4 * id) : 0;
  if (isDefinition(head)) define(head, head);
  return isDefinition(head) || !row.earlier ? 0 : i64(textOf(row.earlier).remaining);
}

/** Takes the message's definitions back, since it may yet prove bad or unfinished. */
export function endList(isWhole: bool): void {
  isListed = isWhole;
  for (let row = listEnd; row > listStart; ) {
    row -= offsetof<Row>();
    define(changetype<Row>(row).head, changetype<Row>(row).earlier);
  }
}

/** For a listed use. Zero if its id has none. */
export function definitionOf(head: usize): usize {
  return changetype<Row>(rowFrom<Row>(head)).earlier;
}

/** A bad message may have defined any id anew, so none is trusted after it. */
export function settleSymbols(isGood: bool): void {
  hasChanged = hasChanged || (!isGood && idLimit > 0);
  if (!isGood) idLimit = 0;
  for (let row = listStart; isGood && isListed && row < listEnd; row += offsetof<Row>()) {
    const head = changetype<Row>(row).head;
    if (isDefinition(head)) define(head, head);
    hasChanged = hasChanged || isDefinition(head);
  }
  isListed = false;
}

/**
 * Writes the definitions that hold now after the tape, for `Header.History`, and returns their size. That is -1 if they
 * are still the program's own. They may take `maxBytes` in all, and any past that are forgotten.
 */
export function putHistory(program: usize): isize {
  if (!hasChanged) return -1;
  const start = get(Register.TapeEnd);
  let total: usize = 0;
  for (let id: usize = 0; id < idLimit; id++) {
    const definition = load<usize>(table + 4 * id);
    const size = definition ? textOf(definition).end - definition : 0;
    if (size > usize(header(program, Header.MaxBytes)) - total || !reserve(u64(start) + total + size)) break;
    memory.copy(start + total, definition, size);
    total += size;
  }
  return total;
}

function idOf(head: usize): usize {
  return load<u8>(head) & SymbolFlag.WideId ? bswap<u16>(load<u16>(head, 1)) : load<u8>(head, 1);
}

function define(head: usize, definition: usize): void {
  const id = idOf(head);
  if (id > idLimit) memory.fill(table + 4 * idLimit, 0, 4 * (id - idLimit));
  idLimit = max(idLimit, id + 1);
  store<usize>(table + 4 * id, definition);
}
