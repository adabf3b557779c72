// The typed arrays of RFC 8746: a tag on bytes that are whole elements. Every host that runs WebAssembly is taken to
// be little-endian, as the tape takes it.

import { refusal } from "../self-describing/any-flattener.js";
import { Tag } from "../self-describing/values.js";
import { constructorOf } from "../tape/typed.js";
import { tagOf } from "../wording.js";

/** Each type's little-endian tag. Past one byte, the big-endian one is four less. */
const TAGS: Record<string, number> = {
  Uint8Array: 64,
  Uint8ClampedArray: 68,
  Uint16Array: 69,
  Uint32Array: 70,
  BigUint64Array: 71,
  Int8Array: 72,
  Int16Array: 77,
  Int32Array: 78,
  BigInt64Array: 79,
  Float16Array: 84,
  Float32Array: 85,
  Float64Array: 86,
};
const BIG_ENDIAN = -4;

function typeOf(tag: number): string | undefined {
  const types = Object.keys(TAGS);
  return types.find((type) => TAGS[type] === tag) ?? types.find((type) => TAGS[type] + BIG_ENDIAN === tag);
}

export function isTypedTag(tag: number | bigint): boolean {
  return tag >= TAGS.Uint8Array && tag <= TAGS.Float64Array && typeOf(tag as number) !== undefined;
}

/** `undefined` for any other value, and for a `Uint8Array`, which is plain bytes. */
export function taggedArray(value: unknown): Tag | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const tag = TAGS[tagOf(value)];
  if (!tag || tag === TAGS.Uint8Array) return undefined;
  return new Tag(tag, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
}

/** Half floats become a `Float32Array`, since not every host has their own type. */
export function typedArrayOf(tag: number, content: Uint8Array): ArrayBufferView {
  const type = typeOf(tag) as string;
  const size = Number(/\d+/.exec(type)) / 8;
  if (content.length % size) throw refusal(content, `whole elements of ${size} bytes under tag ${tag}`);
  const bytes = new Uint8Array(content);
  if (tag !== TAGS[type]) for (let at = 0; at < bytes.length; at += size) bytes.subarray(at, at + size).reverse();
  if (type === "Float16Array") return Float32Array.from(new Uint16Array(bytes.buffer), numberOfHalf);
  return new (constructorOf(type))(bytes.buffer) as ArrayBufferView;
}

function numberOfHalf(half: number): number {
  const [exponent, fraction] = [(half >> 10) & 0x1f, half & 0x3ff];
  const finite = exponent ? (0x400 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24;
  return (half >> 15 ? -1 : 1) * (exponent < 0x1f ? finite : fraction ? Number.NaN : Infinity);
}
