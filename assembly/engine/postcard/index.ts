import { Status } from "../../wire/status";
import { Flag } from "../abi";
import { reserve } from "../memory";
import { has } from "../program";
import { decodeValue } from "./decoder";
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
    return inline.always(decodeValue(program, start, end));
  }

  @inline
  scan(program: usize, start: usize, end: usize): Status {
    return decodeValue(program, start, end);
  }

  @inline
  encode(program: usize, tape: usize, tapeEnd: usize, start: usize): isize {
    if (!inline.always(reserve(u64(start) + maxPayloadSize(tapeEnd - tape)))) return -Status.TooLarge;
    return encodeValue(program, tape, start) || -Status.TooDeep;
  }
}
