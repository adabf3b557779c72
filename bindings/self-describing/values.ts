// The values of the self-describing formats that JavaScript has no type for.

import { brand } from "../brand.js";

/** An extension value whose type nobody has registered. It encodes to the bytes that it came from. */
export class Ext {
  constructor(
    /** From -128 to 127. */
    readonly type: number,
    readonly data: Uint8Array,
  ) {}
}
brand(Ext, "Ext");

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
  /** From -128 to 127, but not -1, which is the timestamp. */
  type: number;
  /** Asked about every value but null, booleans, numbers and strings, before any built-in rule. */
  matches(value: unknown): boolean;
  encode(value: T): Uint8Array;
  decode(data: Uint8Array): T;
}
