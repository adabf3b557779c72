// The names of fields, variants and steps, as a program holds them.

import { Kind } from "../../wire/kind";
import { Rule } from "./abi";

/** Text, or an integer key, whose two's complement then lies in place of the text. */
@unmanaged
export class Name {
  /** `Kind.String`, `Kind.Unsigned` or `Kind.Negative`. */
  kind: Kind;
  length: u32;

  @inline
  static at(address: usize): Name {
    return changetype<Name>(address);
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
 * A struct's fields or an enum's variants. Its `Key`s follow it. In an enum, key n is the one that variant n writes.
 */
@unmanaged
export class Members {
  count: u32;
  rules: Rule;
  /**
   * For a struct, the most items that an array may have if it lacks fields: in a longer one, it cannot be told which
   * were left out. For an enum, the index of its `other` variant, or `count` if it has none.
   */
  limit: u32;
  keyCount: u32;

  @inline
  static at(address: usize): Members {
    return changetype<Members>(address);
  }

  @inline
  has(rule: Rule): bool {
    return (this.rules & rule) !== 0;
  }

  @inline
  key(index: u32): Key {
    return changetype<Key>(changetype<usize>(this) + offsetof<Members>() + index * offsetof<Key>());
  }
}

@unmanaged
export class Key {
  /** The offset of a `Name` in the program. */
  name: usize;
  /** The member that it is read as. */
  index: u32;
  /** Whether the variant that writes it has a body. */
  hasBody: u32;
}

/** The last key whose bytes were stepped over, and those bytes, for the words of an error. */
export let lastKey: usize = 0;
export let lastKeyText: usize = 0;

export function forgetKey(): void {
  lastKey = 0;
}

/** Steps over the bytes of the last head, if it is a string or, as serde also allows for a name, bytes. Otherwise zero. */
export function takeKeyText<In>(reader: In): usize {
  if (reader.kind !== Kind.String && reader.kind !== Kind.Bytes) return 0;
  lastKey = reader.head;
  lastKeyText = reader.span();
  return lastKeyText;
}

/** Whether the last head is this name. `text` is what `takeKeyText` gave. */
export function isName<In>(name: Name, reader: In, text: usize): bool {
  if (name.kind !== Kind.String) return name.kind === reader.kind && load<u64>(name.text) === reader.argument;
  return text !== 0 && name.length === reader.argument && name.isAt(text);
}

/** Which member the last head means. Returns their count if it is none. A name's bytes are stepped over. */
export function indexOfKey<In>(program: usize, members: Members, reader: In): u32 {
  if (reader.kind === Kind.Unsigned && members.has(Rule.ByIndex)) return u32(min<u64>(reader.argument, members.count));
  const text = inline.always(takeKeyText<In>(reader));
  for (let index: u32 = 0; index < members.keyCount; index++) {
    const key = members.key(index);
    const name = Name.at(program + key.name);
    if (inline.always(isName<In>(name, reader, text))) return key.index;
  }
  return members.count;
}
