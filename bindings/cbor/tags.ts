// The values that only CBOR has: tags, with bignums and typed arrays among them, and simple values. Times are the engine's.

import { KnownTag } from "../../assembly/cbor/tags.js";
import { Tag as Slot } from "../../assembly/engine/self-describing/abi.js";
import { isUint8Array } from "../bytes.js";
import { enter, putBytes, putTag, refusal } from "../self-describing/any-flattener.js";
import { callExtension, checkExtensions, extenderOf } from "../self-describing/extensions.js";
import type { OwnValues } from "../self-describing/format.js";
import { Simple, Tag, UNDEFINED } from "../self-describing/values.js";
import type { TapeReader } from "../tape/reader.js";
import type { TapeWriter } from "../tape/writer.js";
import { isTypedTag, taggedArray, typedArrayOf } from "./typed-arrays.js";

/** Gives a tag a JavaScript value of your own. */
export interface Extension<T = unknown> {
  /** From 4 up. Those below are times and bignums. */
  tag: number | bigint;
  /** Asked about every value but null, booleans, numbers and strings, before any built-in rule. */
  matches(value: unknown): boolean;
  /** The content to put under the tag: any value that CBOR holds. */
  encode(value: T): unknown;
  decode(content: unknown): T;
}

const HEX = "0123456789abcdef";
const TWO_TO_64 = 2n ** 64n;

export function tagValues(given: readonly unknown[]): OwnValues {
  const isFree = (tag: unknown): boolean => isTag(tag) && tag > KnownTag.NegativeBignum;
  const extensions = checkExtensions<Extension>(given, "tag", isFree, "from 4 to 2 ** 64 - 1");

  return {
    extend: extenderOf(extensions, "tag", Tag),
    flatten(tape, start, value, inner) {
      if (value === undefined || value instanceof Simple)
        return putSimple(tape, start, value ? value.value : UNDEFINED);
      if (typeof value === "bigint" && value < -(2n ** 63n) && value >= -TWO_TO_64) {
        tape.view.setUint8(start, Slot.Huge);
        tape.view.setBigUint64(start + 1, ~value, true);
        return tape.fit(start + 9);
      }
      const tagged = value instanceof Tag ? value : typeof value === "bigint" ? bignumOf(value) : taggedArray(value);
      if (!tagged) return 0;
      const at = enterTag(tape, start, tagged.tag);
      // The bytes of a bignum or of a typed array are no value of the user's, for an extension to match.
      const end =
        tagged === value
          ? inner(tape, at, tagged.value)
          : putBytes(tape, putTag(tape, at, Slot.Bytes), tagged.value as Uint8Array);
      tape.levelsLeft++;
      return end;
    },
    build(tag, content) {
      const extension = extensions.size ? extensions.get(BigInt(tag)) : undefined;
      if (extension) return callExtension(`tag ${tag}`, () => extension.decode(content));
      if (!isBignumTag(tag) && !isTypedTag(tag)) return new Tag(tag, content);
      if (!isUint8Array(content)) throw refusal(content, `bytes under tag ${tag}`);
      return isBignumTag(tag) ? bigintOf(tag, content) : typedArrayOf(tag as number, content);
    },
  };
}

/** Goes into a tag. The caller writes its content, and gives the level back. */
export function enterTag(tape: TapeWriter, start: number, tag: unknown): number {
  if (!isTag(tag)) throw refusal(tag, "a tag's number, from 0 to 2 ** 64 - 1");
  const at = enter(tape, start, Slot.Tagged, 1);
  tape.view.setBigUint64(at, BigInt(tag), true);
  return tape.fit(at + 8);
}

/** Reads the content of a tag from a decoded tape, if the two are a bignum. Otherwise it reads nothing. */
export function takeBignum(tape: TapeReader, tag: number | bigint): bigint | undefined {
  const isBignum = isBignumTag(tag) && tape.memory[tape.at] === Slot.Bytes;
  return isBignum ? bigintOf(tag, tape.bytesAt(tape.take(9) + 1)) : undefined;
}

function isBignumTag(tag: number | bigint): boolean {
  return tag === KnownTag.Bignum || tag === KnownTag.NegativeBignum;
}

function bigintOf(tag: number | bigint, bytes: Uint8Array): bigint {
  // In one buffer, since a string for each byte would take ninety times the memory.
  const digits = new Uint8Array(2 * bytes.length);
  for (let at = 0; at < digits.length; at++) digits[at] = HEX.charCodeAt((bytes[at >> 1] >> (at % 2 ? 0 : 4)) & 15);
  const value = BigInt(`0x0${new TextDecoder().decode(digits)}`);
  return tag === KnownTag.Bignum ? value : ~value;
}

function isTag(tag: unknown): tag is number | bigint {
  return (typeof tag === "bigint" ? tag < TWO_TO_64 : Number.isSafeInteger(tag)) && (tag as number) >= 0;
}

/** `undefined` if a plain integer holds it. */
function bignumOf(value: bigint): Tag | undefined {
  if (value < TWO_TO_64 && value >= -TWO_TO_64) return undefined;
  const digits = (value < 0 ? ~value : value).toString(16);
  const even = digits.length % 2 ? `0${digits}` : digits;
  const bytes = new Uint8Array(even.length / 2).map((_, at) => Number.parseInt(even.slice(2 * at, 2 * at + 2), 16));
  return new Tag(value < 0 ? KnownTag.NegativeBignum : KnownTag.Bignum, bytes);
}

function putSimple(tape: TapeWriter, at: number, value: number): number {
  const isSimple = Number.isInteger(value) && ((value >= 0 && value < 20) || (value >= 32 && value < 256));
  if (!isSimple && value !== UNDEFINED) throw refusal(value, "a simple value from 0 to 19 or from 32 to 255");
  tape.view.setUint8(at + 1, value);
  return tape.fit(putTag(tape, at, Slot.Simple) + 1);
}
