// Fields are read out of order and skipped, so a head whose meaning depends on other heads is worked out beforehand, in
// one pass over the message. This is the list of such heads, in the order of the wire. It lies in the wide pool, whose
// text is not upset by any bytes between its strings.

import { Register } from "../abi";
import { get, set } from "../memory";
import { claimSpare } from "../pools";

export let listStart: usize = 0;
export let listEnd: usize = 0;

/** Nothing else may use the pool until the last row is added. */
export function startList(): void {
  listStart = listEnd = get(Register.WideEnd);
}

/** Room in the wide pool, or zero if the host must try again with more. */
export function claimWide(size: usize): usize {
  const start = get(Register.WideEnd);
  // The pool has two bytes for each byte of text.
  if (!claimSpare((size + 1) >> 1)) return 0;
  set(Register.WideEnd, start + ((size + 1) & ~1));
  return start;
}

/** A row starts with the address of its head. Returns zero as `claimWide` does. */
export function addRow<Row>(head: usize): usize {
  const row = claimWide(offsetof<Row>());
  if (!row) return 0;
  store<usize>(row, head);
  listEnd = row + offsetof<Row>();
  return row;
}

/** The first row whose head is at this address or after it. */
export function rowFrom<Row>(head: usize): usize {
  let row = listStart;
  for (let count = (listEnd - listStart) / offsetof<Row>(); count; ) {
    const half = count >> 1;
    const isBefore = load<usize>(row + half * offsetof<Row>()) < head;
    if (isBefore) row += (half + 1) * offsetof<Row>();
    count = isBefore ? count - half - 1 : half;
  }
  return row;
}
