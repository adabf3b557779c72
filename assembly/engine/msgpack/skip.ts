// Passing over values without decoding them.

import { Form, formOf, UNUSED } from "../../msgpack/format";
import { Kind } from "../../msgpack/kind";
import { MessagePackReader } from "../../msgpack/reader";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { get, STACK_END, set } from "../memory";
import { has } from "../program";
import { Format } from "./abi";

/** For each marker, the size of its whole value, where the marker alone says that. Otherwise zero. */
const SIZES = memory.data(256);
for (let marker: u32 = 0; marker < 256; marker++) {
  const form = formOf(marker);
  const kind = Kind.Nil + load<u8>(form, Form.Kind);
  const width = load<u8>(form, Form.Width);
  if (kind < Kind.String) store<u8>(SIZES + marker, 1 + width);
  else if (kind === Kind.String && !width) store<u8>(SIZES + marker, 1 + (marker & load<u8>(form, Form.Mask)));
}

/** The size of the value at `at`, if it has no parts and no length after its marker, and is all there. Otherwise zero. */
export function simpleSize(at: usize, end: usize): usize {
  const size = usize(load<u8>(SIZES + load<u8>(at)));
  return size <= end - at ? size : 0;
}

// Fields that come out of order are skipped first and decoded afterwards. In a recursive type each
// level would then skip all below it again, so there `skip` notes where each container ends. The
// notes are a word for each byte of input, going down from the tape.

let isNoting = false;
/** The containers before this address that can still be met are noted. */
let notedUpTo: usize = 0;

export function notesSize(program: usize, length: usize): u64 {
  return has(program, Format.Recursive) ? 4 * u64(length) : 0;
}

export function forgetNotes(program: usize): void {
  isNoting = has(program, Format.Recursive);
  notedUpTo = 0;
}

function noteOf(container: usize): usize {
  return get(Register.TapeStart) - 4 * (container - get(Register.Payload) + 1);
}

/** Steps over one value, which may nest so many `levels` of containers. */
export function skip(reader: MessagePackReader, levels: u32): void {
  const input = reader.input;
  const base = get(Register.StackTop);
  let top = base;
  let left: u32 = 1;
  while (input.status === Status.Ok) {
    // The last item goes the long way, which also closes its container.
    let at = input.cursor;
    for (const end = input.end; left > 1; left--) {
      const size = inline.always(simpleSize(at, end));
      if (!size) break;
      at += size;
    }
    input.cursor = at;

    const kind = inline.always(reader.next());
    if (kind < Kind.Array) {
      if (kind >= Kind.String) inline.always(reader.body());
    } else if (kind === Kind.Invalid) {
      return;
    } else if (reader.head < notedUpTo) {
      input.cursor = load<usize>(noteOf(reader.head));
    } else if ((top - base) >> 3 === levels || top + 8 > STACK_END) {
      set(Register.LevelsLeft, usize(levels) - ((top - base) >> 3));
      input.fail(Status.TooDeep);
    } else {
      store<u32>(top, left);
      store<usize>(top, reader.head, 4);
      top += 8;
      left = reader.items() + 1;
    }

    while (!--left) {
      if (top === base) {
        if (isNoting) notedUpTo = max(notedUpTo, input.cursor);
        return;
      }
      top -= 8;
      left = load<u32>(top);
      if (isNoting) store<usize>(noteOf(load<usize>(top, 4)), input.cursor);
    }
  }
}

/** Counts off the heads of a value that comes in pieces. It finds no fault, and leaves that to decoding. */
export function scanValue(start: usize, end: usize): Status {
  const input = Reader.over(start, end - start);
  const reader = MessagePackReader.from(input);
  let left: u64 = get(Register.Op) === Header.Code ? 1 : u32(get(Register.Count));
  for (; left; left--) {
    if (input.remaining && load<u8>(input.cursor) === UNUSED) {
      input.skip(1);
      continue;
    }
    const kind = reader.next();
    if (kind === Kind.Array || kind === Kind.Map) left += reader.argument << u64(kind === Kind.Map);
    else if (kind >= Kind.String) reader.body();
    if (input.status !== Status.Ok) break;
  }
  set(Register.Op, 0);
  set(Register.Count, usize(min<u64>(left, u32.MAX_VALUE)));
  set(Register.Cursor, left ? reader.head : input.cursor);
  set(Register.Found, usize(reader.argument));
  return input.status;
}
