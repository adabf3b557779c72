// One engine for every format whose values each start with a head: a kind, and a number, a length or a count. A format
// is two classes, which every function here takes as the type arguments `In` and `Out`.
//
// `In` is a `HeadReader`, and has these besides:
//
//   over(input): In                        one over this input
//   open(program): void                    comes before each message, and may fail
//   nextHead(): Kind                       as `next`, but past any tags, and with references and indefinite lengths resolved
//   nextPlainHead(): Kind                  the same, for a program with no `Head` ops
//   span(): usize                          steps over the bytes of a string, bytes or an extension; their address
//   isLent(): bool                         whether those bytes lay elsewhere than after their head
//   takeNil(): bool                        steps over a nil, if one is next
//   takeName(name): bool                   a quick way over a key that is this name; it may always say no
//   simpleSize(at, end): usize             a quick way over a value with no parts; it may always say zero
//   isTime(): bool, asTimestamp(): i64     the rest of a time is then in `nanoseconds`
//   invalidByte(): u8                      one that starts no value
//
// These are optional, and `heads.ts` has the defaults of the first four:
//
//   nextRawHead(): Kind                    as `nextHead`, but a tag is a head of its own; with it comes `enterTag`
//   passBreaks(): void                     steps over the ends of values of indefinite length
//   endOf(start): usize                    where the value that was read from `start` ends
//   pass(): void                           steps over one value of the engine's own output
//   takeBignum(slot, signed): bool         an integer of 128 bits
//   scratchSize, scan, start, settle       as in `../wire.ts`
//
// `Out` has no fields. Each method writes at an address and returns the next, as `output.ts` describes:
//
//   nil, bool, integer, fixedInteger, float32, float64
//   head(program, at, kind, count)         of a string, bytes, an array or a map
//   time(program, at, seconds, nanoseconds)    zero if the format cannot hold it
//   ext                                    or, in a format with tags: tag, simple and huge
//
// These are optional, and `output.ts` has the defaults of the first two:
//
//   unit(program, at, isStruct)
//   wideInteger(program, at, slot, signed)     one of 128 bits
//   finish(program, start, end)                comes after each message; its new end, or a negated `Status`

import { Status } from "../../wire/status";
import { decodeValue } from "./decoder";
import { encodeValue } from "./encoder";
import { writer } from "./output";
import { scanHeads } from "./scan";
import { notesSize } from "./skip";

/** The wire of such a format. `../wire.ts` says what each method must do. */
@unmanaged
export class SelfDescribing<In, Out> {
  hasPools(_program: usize): bool {
    return true;
  }

  scratchSize(program: usize, length: usize): u64 {
    const format = changetype<In>(0);
    if (isDefined(format.scratchSize)) return notesSize(program, length) + format.scratchSize(program, length);
    else return notesSize(program, length);
  }

  start(program: usize, length: usize): void {
    if (isDefined(changetype<In>(0).start)) changetype<In>(0).start(program, length);
  }

  settle(isGood: bool): void {
    if (isDefined(changetype<In>(0).settle)) changetype<In>(0).settle(isGood);
  }

  decode(program: usize, start: usize, end: usize): Status {
    return decodeValue<In>(program, start, end);
  }

  scan(_program: usize, start: usize, end: usize): Status {
    if (isDefined(changetype<In>(0).scan)) return changetype<In>(0).scan(start, end);
    else return scanHeads<In>(start, end);
  }

  encode(program: usize, tape: usize, _tapeEnd: usize, start: usize): isize {
    const end = encodeValue<In, Out>(program, tape, start);
    if (isDefined(writer<Out>().finish)) return end < 0 ? end : writer<Out>().finish(program, start, usize(end));
    else return end;
  }
}
