import { Kind } from "../../msgpack/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { get, set } from "../memory";

/** Counts off the heads of a value that comes in pieces. It stops at one that is not valid, and leaves that to decoding. */
export function scanHeads<In>(start: usize, end: usize): Status {
  const input = Reader.over(start, end - start);
  const reader = changetype<In>(0).over(input);
  let left: u64 = get(Register.Op) === Header.Code ? 1 : u32(get(Register.Count));
  for (; left; left--) {
    const kind = reader.nextHead();
    if (kind === Kind.Array || kind === Kind.Map) left += reader.argument << u64(kind === Kind.Map);
    else if (kind >= Kind.String) reader.span();
    if (input.status !== Status.Ok) break;
  }
  set(Register.Op, 0);
  set(Register.Count, usize(min<u64>(left, u32.MAX_VALUE)));
  set(Register.Cursor, left ? reader.head : input.cursor);
  set(Register.Found, usize(reader.argument));
  return input.status;
}
