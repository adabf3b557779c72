// From JavaScript values to a tape of `Tag`s.

import { Tag } from "../../assembly/engine/self-describing/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { isUint8Array } from "../bytes.js";
import { exceeded } from "../limits.js";
import { type ShapeOf, shapeOf } from "../schema/shape.js";
import { entrySteps, Fault, faultOf, mismatch, within } from "../tape/fault.js";
import type { Flattener, TapeWriter } from "../tape/writer.js";
import { showValue, tagOf } from "../wording.js";
import type { Format, OwnValues } from "./format.js";
import { Ext, Raw, Simple, Tag as Tagged, Timestamp } from "./values.js";

const TEXT = /* @__PURE__ */ shapeOf({ kind: "string" }) as ShapeOf<"string">;
const BYTES = /* @__PURE__ */ shapeOf({ kind: "bytes" }) as ShapeOf<"bytes">;
const { hasOwnProperty: has } = Object.prototype;

export class AnyFlattener {
  readonly #format: Format;
  readonly #own: OwnValues;
  readonly #inner: Flattener = (tape, at, value) => this.value(tape, at, value);
  readonly #omitsUndefined: boolean;
  readonly #checkRaw: (bytes: Uint8Array) => void;

  /** `checkRaw` throws unless the bytes are exactly one value. */
  constructor(format: Format, own: OwnValues, omitsUndefined: boolean, checkRaw: (bytes: Uint8Array) => void) {
    this.#format = format;
    this.#omitsUndefined = omitsUndefined;
    this.#own = own;
    this.#checkRaw = checkRaw;
  }

  /** Checks a value and writes it at `at`. Takes and returns an address that `tape.fit` has passed. */
  value(tape: TapeWriter, at: number, value: unknown): number {
    if (typeof value === "number") return putNumber(tape, at, value);
    if (typeof value === "string") return putString(tape, at, value);
    if (typeof value === "boolean") return putTag(tape, at, value ? Tag.True : Tag.False);
    return value === null ? putTag(tape, at, Tag.Nil) : this.#other(tape, at, value);
  }

  #other(tape: TapeWriter, at: number, value: unknown): number {
    const own = this.#own;
    const extended = own.extend?.(value);
    if (extended) return own.flatten(tape, at, extended, this.#inner);
    if (Array.isArray(value)) return this.#array(tape, at, value);
    if (value?.constructor === Object) return this.#object(tape, at, value as Record<string, unknown>);
    const end = own.flatten(tape, at, value, this.#inner);
    if (end) return end;
    if (value === undefined) return putTag(tape, at, Tag.Nil);
    if (typeof value === "bigint") return putBigint(tape, at, value);
    if (isUint8Array(value)) return putBytes(tape, putTag(tape, at, Tag.Bytes), value);
    if (value instanceof Timestamp) return putTimestamp(tape, at, value);
    if (value instanceof Raw) return this.#raw(tape, at, value.bytes);
    const foreign = describeForeign(value);
    if (foreign)
      throw new Fault(Status.BadValue, `expected a value that ${this.#format.title} holds, found ${foreign}`);
    switch (tagOf(value)) {
      case "Object":
        return this.#object(tape, at, value as Record<string, unknown>);
      case "Map":
        return this.#map(tape, at, value as Map<unknown, unknown>);
      case "Date":
        return putDate(tape, at, value as Date);
      default:
        throw mismatch(BYTES, value, `a value that ${this.#format.title} holds or an extension matches`);
    }
  }

  #array(tape: TapeWriter, start: number, items: unknown[]): number {
    const count = items.length;
    let at = enter(tape, start, Tag.Array, count);
    let index = 0;
    try {
      for (; index < count; index++) {
        const item = items[index];
        at = typeof item === "number" ? putNumber(tape, at, item) : this.value(tape, at, item);
      }
    } catch (thrown) {
      throw within(thrown, [index]);
    }
    tape.levelsLeft++;
    return at;
  }

  #object(tape: TapeWriter, start: number, object: Record<string, unknown>): number {
    let at = enter(tape, start, Tag.Map, 0);
    let count = 0;
    let current = "";
    try {
      // V8 makes this very pattern fast.
      for (const key in object) {
        if (!has.call(object, key)) continue;
        current = key;
        const item = object[key];
        if (item === undefined && this.#omitsUndefined) continue;
        at = this.value(tape, putString(tape, at, key), item);
        count++;
      }
    } catch (thrown) {
      throw within(thrown, [current]);
    }
    tape.view.setUint32(start + 1, count, true);
    tape.levelsLeft++;
    return at;
  }

  #map(tape: TapeWriter, start: number, map: Map<unknown, unknown>): number {
    // A copy, since a getter or an extension may change the map while it is being written.
    const entries = [...map].filter(([, item]) => item !== undefined || !this.#omitsUndefined);
    let at = enter(tape, start, Tag.Map, entries.length);
    for (const [index, [key, item]] of entries.entries()) {
      let isKey = true;
      try {
        at = this.value(tape, at, key);
        isKey = false;
        at = this.value(tape, at, item);
      } catch (thrown) {
        throw within(thrown, isKey ? [index, "key"] : entrySteps(index, key));
      }
    }
    tape.levelsLeft++;
    return at;
  }

  #raw(tape: TapeWriter, at: number, bytes: Uint8Array): number {
    const end = putBytes(tape, putTag(tape, at, Tag.Raw), bytes);
    try {
      this.#checkRaw(bytes);
    } catch (thrown) {
      throw faultOf(thrown, undefined, "expected a Raw to hold one value, found");
    }
    return end;
  }
}

/** For a value that only other formats have, which must not pass for a plain object. */
function describeForeign(value: unknown): string | undefined {
  if (value instanceof Ext) return `an extension of type ${showValue(value.type)}`;
  if (value instanceof Simple) return `the simple value ${showValue(value.value)}`;
  return value instanceof Tagged ? `tag ${showValue(value.tag)}` : undefined;
}

export function refusal(value: unknown, expected: string): Fault {
  return mismatch(BYTES, value, expected);
}

/** For `p.timestamp`. */
export function flattenTime(tape: TapeWriter, at: number, value: unknown): number {
  if (tagOf(value) !== "Date") throw mismatch(BYTES, value, "a Date");
  return putDate(tape, at, value as Date);
}

/** Goes into a container. The caller gives the level back. */
export function enter(tape: TapeWriter, at: number, tag: Tag.Array | Tag.Map | Tag.Tagged, count: number): number {
  if (tape.levelsLeft-- < 0) throw new Fault(Status.TooDeep, `${exceeded(tape.limits, "maxDepth")}, or a cycle`);
  tape.admit(BYTES, count, false);
  tape.view.setUint8(at, tag);
  return tape.index(at + 1, count);
}

export function putTag(tape: TapeWriter, at: number, tag: Tag): number {
  tape.view.setUint8(at, tag);
  return tape.fit(at + 1);
}

function putNumber(tape: TapeWriter, at: number, value: number): number {
  const { view } = tape;
  // The engine tells a wider integer from a fraction, and zero from minus zero.
  if ((value | 0) !== value || Object.is(value, -0)) {
    view.setUint8(at, Tag.Number);
    view.setFloat64(at + 1, value, true);
    return tape.fit(at + 9);
  }
  view.setUint8(at, Tag.Int);
  view.setInt32(at + 1, value, true);
  return tape.fit(at + 5);
}

function putString(tape: TapeWriter, at: number, text: string): number {
  tape.view.setUint8(at, Tag.String);
  return tape.string(at + 1, text, TEXT);
}

function putBigint(tape: TapeWriter, at: number, value: bigint): number {
  if (value < -(2n ** 63n) || value >= 2n ** 64n) throw mismatch(BYTES, value, "an integer that fits i64 or u64");
  tape.view.setUint8(at, value < 0 ? Tag.Negative : Tag.Unsigned);
  tape.view.setBigUint64(at + 1, value, true);
  return tape.fit(at + 9);
}

export function putBytes(tape: TapeWriter, at: number, bytes: Uint8Array): number {
  if (!isUint8Array(bytes)) throw mismatch(BYTES, bytes);
  tape.admit(BYTES, bytes.length, false);
  return tape.raw(tape.index(at, bytes.length), bytes);
}

function putDate(tape: TapeWriter, at: number, date: Date): number {
  const milliseconds = Date.prototype.getTime.call(date);
  if (Number.isNaN(milliseconds)) throw new Fault(Status.BadValue, "expected a valid Date, found an invalid one");
  tape.view.setUint8(at, Tag.Date);
  tape.view.setFloat64(at + 1, milliseconds, true);
  return tape.fit(at + 9);
}

export function putTimestamp(tape: TapeWriter, at: number, { seconds, nanoseconds }: Timestamp): number {
  const whole = Number.isSafeInteger(seconds) ? BigInt(seconds) : seconds;
  if (typeof whole !== "bigint" || BigInt.asIntN(64, whole) !== whole)
    throw mismatch(BYTES, seconds, "seconds that fit i64");
  if (!Number.isInteger(nanoseconds) || nanoseconds < 0 || nanoseconds >= 1e9) {
    throw mismatch(BYTES, nanoseconds, "nanoseconds from 0 to 999999999");
  }
  tape.view.setUint8(at, Tag.Timestamp);
  tape.view.setBigInt64(at + 1, whole, true);
  return tape.index(at + 9, nanoseconds);
}
