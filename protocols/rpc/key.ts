// A key is the 64-bit FNV-1a hash of a path and then of a type, lowest byte first.

import { checkArgument } from "../../bindings/arguments.js";
import { badSchema } from "../../bindings/errors.js";
import { nodeOf } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import { describe, typesIn } from "./description.js";
import type { Kind, Member, NamedType } from "./named-type.js";

/** What stands for each kind in the hash. */
const TAGS = `Bool 11 I8 c5 U8 3d I16 1d I32 0d I64 0b I128 02 U16 83 U32 d3 U64 13 U128 8b Usize 6b Isize ad F32 ef F64 71
  Char c1 String 25 ByteArray 65 Option 6d Unit 47 UnitStruct bf NewtypeStruct 9d Seq 03 Tuple a7 TupleStruct 05 Map 4f
  Struct 7f Enum e9 Schema b3 UnitVariant b5 NewtypeVariant df TupleVariant c7 StructVariant 67`;

/** Shared parts can make a small schema's description vast. */
const MAX_HASHED_BYTES = 1 << 22;

const encoder = /* @__PURE__ */ new TextEncoder();
let tags: Map<string, number> | undefined;

/** The eight bytes by which postcard-rpc knows a path and a type. Views, bounds and transforms do not change them. */
export function key(path: string, schema: Schema): Uint8Array {
  checkArgument(typeof path === "string", "the path", "a string", path);
  return hash(path, hashedBytes(describe(nodeOf(schema, "the type"))));
}

/** Names of fields and variants count. Names of types do not. */
export function hashedBytes(type: NamedType): Uint8Array {
  tags ??= new Map(Array.from(TAGS.matchAll(/(\w+) (\w\w)/g), ([, name, hex]) => [name, Number.parseInt(hex, 16)]));
  const bytes: number[] = [];
  const add = (kind: Kind): void => {
    if (bytes.push(tags?.get(kind.tag) ?? 0) > MAX_HASHED_BYTES) throw badSchema("the type is too large to have a key");
    if (!["Enum", "Struct", "StructVariant"].includes(kind.tag)) {
      for (const { ty } of typesIn(kind)) add(ty);
      return;
    }
    for (const { name, ty } of kind.value as Member<NamedType & Kind>[]) {
      for (const byte of encoder.encode(name)) bytes.push(byte);
      add(kind.tag === "Enum" ? ty : ty.ty);
    }
  };
  add(type.ty);
  return Uint8Array.from(bytes);
}

export function hash(path: string, type: Uint8Array): Uint8Array {
  let [low, high] = [0x84222325, 0xcbf29ce4];
  for (const bytes of [encoder.encode(path), type]) {
    for (const byte of bytes) {
      // The prime is 2^40 + 0x1b3.
      const mixed = (low ^ byte) >>> 0;
      const product = mixed * 0x1b3;
      high = (Math.imul(high, 0x1b3) + (mixed << 8) + Math.floor(product / 2 ** 32)) | 0;
      low = product >>> 0;
    }
  }
  return Uint8Array.from({ length: 8 }, (_, index) => (index < 4 ? low : high) >> (8 * (index & 3)));
}

/** One byte of a key at a narrower width. Each halving folds neighbouring bytes together. */
export function byteOf(key: Uint8Array, width: number, index: number): number {
  const step = (key.length / width) | 0;
  let byte = 0;
  for (let part = 0; part < step; part++) byte ^= key[index * step + part];
  return byte;
}

/** Whether two keys are equal at a width, which is by default the narrower one's. */
export function matches(
  one: Uint8Array,
  other: Uint8Array,
  width: number = Math.min(one.length, other.length),
): boolean {
  for (let index = 0; index < width; index++)
    if (byteOf(one, width, index) !== byteOf(other, width, index)) return false;
  return true;
}

/** Whether bytes match a key, and are too many to do so by chance. */
export function isUnmistakable(key: Uint8Array, bytes: Uint8Array): boolean {
  return bytes.length >= 4 && matches(key, bytes);
}
