import { Status } from "../../wire/status";
import { Flag, Register } from "../abi";
import { rewind } from "../control";
import { get, reserve, set } from "../memory";
import { has } from "../program";
import { decodeValue } from "./decoder";
import * as emitted from "./emitted";
import { encodeValue, maxPayloadSize } from "./encoder";

/** The postcard wire. `../wire.ts` says what each method must do. */
@unmanaged
export class Postcard {
  @inline
  hasPools(program: usize): bool {
    return has(program, Flag.HasStrings);
  }

  @inline
  scratchSize(_program: usize, _length: usize): u64 {
    return 0;
  }

  @inline
  decode(program: usize, start: usize, end: usize): Status {
    if (emitted.isLinked && inline.always(decodeByEmitted(program, start, end))) return Status.Ok;
    return inline.always(decodeValue(program, start, end));
  }

  @inline
  scan(program: usize, start: usize, end: usize): Status {
    return decodeValue(program, start, end);
  }

  @inline
  encode(program: usize, tape: usize, tapeEnd: usize, start: usize): isize {
    if (!inline.always(reserve(u64(start) + maxPayloadSize(tapeEnd - tape)))) return -Status.TooLarge;
    const end = emitted.isLinked ? emitted.encode(start, tape, 0, 0) : 0;
    return end ? isize(end) : encodeValue(program, tape, start);
  }
}

/** If the emitted function is not sure, this undoes its work, so that the interpreter can start afresh and decide. */
function decodeByEmitted(program: usize, start: usize, end: usize): bool {
  const tape = get(Register.TapeEnd);
  const narrow = get(Register.NarrowEnd);
  const wide = get(Register.WideEnd);
  const after = emitted.decode(start, tape, end, 0);
  set(Register.Cursor, after);
  if (after) return true;
  set(Register.TapeEnd, tape);
  set(Register.NarrowEnd, narrow);
  set(Register.WideEnd, wide);
  rewind(program);
  return false;
}
