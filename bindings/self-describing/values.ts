// The values of the self-describing formats that JavaScript has no type for.

import { brand } from "../brand.js";

/** An extension value whose type nobody has registered. It encodes to the bytes that it came from. */
export class Ext {
  constructor(
    /** From -128 to 127 in MessagePack, and from 0 to 255 in binc and simple. */
    readonly type: number,
    readonly data: Uint8Array,
  ) {}
}
brand(Ext, "Ext");

/** A value under a CBOR tag that nobody has registered. It encodes to that tag again. */
export class Tag {
  constructor(
    /** A bigint only where a number is not safe. */
    readonly tag: number | bigint,
    readonly value: unknown,
  ) {}
}
brand(Tag, "Tag");

/** A CBOR simple value that has no meaning yet: from 0 to 19, or from 32 to 255. */
export class Simple {
  constructor(readonly value: number) {}
}
brand(Simple, "Simple");

/** The simple value that is `undefined`. */
export const UNDEFINED = 23;

export function simpleOf(value: number): Simple | undefined {
  return value === UNDEFINED ? undefined : new Simple(value);
}

/** A time since 1970 with nothing rounded. `nanoseconds` counts forwards, before 1970 too. */
export class Timestamp {
  constructor(
    readonly seconds: bigint,
    readonly nanoseconds: number = 0,
  ) {}
}
brand(Timestamp, "Timestamp");

/** One value that is still encoded. Decode its `bytes` later, or put it in a value to embed them as they are. */
export class Raw {
  constructor(readonly bytes: Uint8Array) {}
}
brand(Raw, "Raw");

/** Gives an extension type a JavaScript value of your own. */
export interface Extension<T = unknown> {
  /** As an `Ext` has it. MessagePack's -1 is the timestamp, and cannot be given. */
  type: number;
  /** Asked about every value but null, booleans, numbers and strings, before any built-in rule. */
  matches(value: unknown): boolean;
  encode(value: T): Uint8Array;
  decode(data: Uint8Array): T;
}
