// Passing over values without decoding them.

import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Register } from "../abi";
import { get, STACK_END, set } from "../memory";
import { has } from "../program";
import { FormatFlag } from "./abi";
import { hasTags, rawHead } from "./heads";
import { isInInput } from "./missing";

// Fields that come out of order are skipped first and decoded afterwards. In a recursive type each
// level would then skip all below it again, so there `skip` notes where each container ends. The
// notes are a word for each byte of input, going down from the tape.

let isNoting = false;
/** The containers before this address that can still be met are noted. */
let notedUpTo: usize = 0;

export function notesSize(program: usize, length: usize): u64 {
  return has(program, FormatFlag.Recursive) ? 4 * u64(length) : 0;
}

export function forgetNotes(program: usize): void {
  isNoting = has(program, FormatFlag.Recursive);
  notedUpTo = 0;
}

/** Where a reader's own scratch memory ends, for a message that has this many bytes at most. */
export function scratchEnd(program: usize, length: usize): usize {
  return get(Register.TapeStart) - usize(notesSize(program, length));
}

function noteOf(container: usize): usize {
  return get(Register.TapeStart) - 4 * (container - get(Register.Payload) + 1);
}

/** Steps over one value, which may nest so many `levels` of containers. */
export function skip<In>(reader: In, levels: u32): void {
  const input = reader.input;
  const base = get(Register.StackTop);
  const hasNotes = isNoting && isInInput(input.cursor);
  let top = base;
  let left: u32 = 1;
  while (input.status === Status.Ok) {
    // The last item goes the long way, which also closes its container.
    let at = input.cursor;
    for (const end = input.end; left > 1; left--) {
      const size = inline.always(reader.simpleSize(at, end));
      if (!size) break;
      at += size;
    }
    input.cursor = at;

    const kind = inline.always(rawHead<In>(reader));
    const isTag = hasTags<In>() && kind === Kind.Tag;
    if (kind < Kind.Array || (kind > Kind.Invalid && !isTag)) {
      if (hasBytes(kind)) inline.always(reader.span());
    } else if (kind === Kind.Invalid) {
      return;
    } else if (hasNotes && reader.head < notedUpTo) {
      input.cursor = load<usize>(noteOf(reader.head));
    } else if ((top - base) >> 3 === levels || top + 8 > STACK_END) {
      set(Register.LevelsLeft, usize(levels) - ((top - base) >> 3));
      input.fail(Status.TooDeep);
    } else {
      store<u32>(top, left);
      store<usize>(top, reader.head, 4);
      top += 8;
      left = isTag ? 2 : reader.items() + 1;
    }

    while (!--left) {
      if (top === base) {
        if (hasNotes) notedUpTo = max(notedUpTo, input.cursor);
        return;
      }
      top -= 8;
      left = load<u32>(top);
      if (hasNotes) store<usize>(noteOf(load<usize>(top, 4)), input.cursor);
    }
  }
}
