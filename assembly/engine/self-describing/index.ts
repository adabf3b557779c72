// One engine for every format whose values each start with a head: a kind, and a number, a length or a count. A format
// is two classes, which every function here takes as the type arguments `In` and `Out`.
//
// `In` reads heads from its `input`, and keeps the last one's `head` address, `kind` and `argument`:
//
//   over(input): In                        one over this input
//   scratchSize(program, length): u64      bytes that it wants for a message, which end at `scratchEnd()`
//   open(program): void                    comes before each message, and may fail
//   nextHead(): Kind
//   nextPlainHead(): Kind                  the same, for a program with no `Head` ops
//   span(): usize                          steps over the bytes of a string, bytes or an extension; their address
//   isLent(): bool                         whether those bytes lay elsewhere than after their head
//   items(): u32                           the values inside an array or a map
//   takeNil(): bool                        steps over a nil, if one is next
//   takeName(name): bool                   a quick way over a key that is this name; it may always say no
//   simpleSize(at, end): usize             a quick way over a value with no parts; it may always say zero
//   asInteger, asF32, asF64                the last head as that number, if it fits exactly
//   isTime(): bool, asTimestamp(): i64     for an extension; the rest of a time is then in `nanoseconds`
//   scan(start, end): Status               as a wire's
//   invalidByte(): u8                      one that starts no value
//
// `Out` has no fields. Each method writes at an address and returns the next, as `output.ts` describes:
//
//   nil, bool, unit, char, integer, fixedInteger, wideInteger, float32, float64, time, ext
//   head(program, at, kind, count)         of a string, bytes, an array or a map
//   finish(program, start, end): isize     comes after each message; its new end, or a negated `Status`

import { Status } from "../../wire/status";
import { decodeValue } from "./decoder";
import { encodeValue } from "./encoder";
import { writer } from "./output";
import { notesSize } from "./skip";

/** The wire of such a format. `../wire.ts` says what each method must do. */
@unmanaged
export class SelfDescribing<In, Out> {
  hasPools(_program: usize): bool {
    return true;
  }

  scratchSize(program: usize, length: usize): u64 {
    return notesSize(program, length) + changetype<In>(0).scratchSize(program, length);
  }

  decode(program: usize, start: usize, end: usize): Status {
    return decodeValue<In>(program, start, end);
  }

  scan(_program: usize, start: usize, end: usize): Status {
    return changetype<In>(0).scan(start, end);
  }

  encode(program: usize, tape: usize, _tapeEnd: usize, start: usize): isize {
    const end = encodeValue<In, Out>(program, tape, start);
    return end < 0 ? end : writer<Out>().finish(program, start, usize(end));
  }
}
