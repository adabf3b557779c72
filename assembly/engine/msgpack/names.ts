// The names of fields, variants and steps, as a program holds them.

import { Kind } from "../../msgpack/kind";
import { MessagePackReader } from "../../msgpack/reader";

@unmanaged
export class Name {
  length: u32;
  /** That a field is optional, or that a variant has a body. */
  flag: u32;

  @inline
  static at(address: usize): Name {
    return changetype<Name>(address);
  }

  /** One of those that a `Struct` or a `Variant` op lists. */
  @inline
  static of(program: usize, op: usize, index: u32): Name {
    return Name.at(program + load<usize>(op + 4 * index, 8));
  }

  @inline
  get text(): usize {
    return changetype<usize>(this) + offsetof<Name>();
  }

  /** Whether the bytes at `start` begin with it. */
  @inline
  isAt(start: usize): bool {
    const length = this.length;
    let same: u32 = 0;
    for (let index: u32 = 0; index === same && index < length; index += 16) {
      same += ctz(~i8x16.bitmask(i8x16.eq(v128.load(start + index), v128.load(this.text + index))));
    }
    return same >= length;
  }
}

/**
 * Which of an op's names the last head means: by its text, or as serde also allows, by its bytes
 * or its index. Returns their count if it is none. A name's bytes are stepped over.
 */
export function indexOfKey(program: usize, op: usize, reader: MessagePackReader): u32 {
  const count = load<u32>(op, 4);
  if (reader.kind === Kind.Unsigned) return u32(min<u64>(reader.argument, count));
  const start = reader.input.cursor;
  if ((reader.kind !== Kind.String && reader.kind !== Kind.Bytes) || !reader.input.skip(usize(reader.argument)))
    return count;
  for (let index: u32 = 0; index < count; index++) {
    const name = Name.of(program, op, index);
    if (name.length === u32(reader.argument) && name.isAt(start)) return index;
  }
  return count;
}
