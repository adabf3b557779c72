import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { get, set } from "../memory";

/** Counts off the heads of a value that comes in pieces. It stops at one that is not valid, and leaves that to decoding. */
export function scanHeads<In>(start: usize, end: usize): Status {
  const input = Reader.over(start, end - start);
  const reader = changetype<In>(0).over(input);
  let left = resumeScan();
  for (; left; left--) {
    const kind = reader.next();
    if (kind === Kind.Array || kind === Kind.Map) left += reader.argument << u64(kind === Kind.Map);
    else if (hasBytes(kind)) reader.body();
    if (input.status !== Status.Ok) break;
  }
  return suspendScan<In>(reader, left);
}

/** The values that are still to come. */
export function resumeScan(): u64 {
  return get(Register.Op) === Header.Code ? 1 : u32(get(Register.Count));
}

/** The next piece starts at the head that was cut short, and must have that head's bytes at least. */
export function suspendScan<In>(reader: In, left: u64): Status {
  const input = reader.input;
  set(Register.Op, 0);
  set(Register.Count, usize(min<u64>(left, u32.MAX_VALUE)));
  set(Register.Cursor, input.status === Status.Ok ? input.cursor : reader.head);
  set(Register.Found, usize(reader.argument));
  return input.status;
}
