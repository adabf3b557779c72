import { Status } from "../../wire/status";
import { decodeValue } from "./decoder";
import { encodeValue } from "./encoder";
import { notesSize, scanValue } from "./skip";

/** The MessagePack wire. `../wire.ts` says what each method must do. */
@unmanaged
export class MessagePack {
  hasPools(_program: usize): bool {
    return true;
  }

  scratchSize(program: usize, length: usize): u64 {
    return notesSize(program, length);
  }

  decode(program: usize, start: usize, end: usize): Status {
    return decodeValue(program, start, end);
  }

  scan(_program: usize, start: usize, end: usize): Status {
    return scanValue(start, end);
  }

  encode(program: usize, tape: usize, _tapeEnd: usize, start: usize): isize {
    return encodeValue(program, tape, start);
  }
}
