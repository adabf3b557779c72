// Every CBOR value starts with a head (RFC 8949, section 3): a marker byte with a major type in its top three bits, and a
// big-endian argument of up to eight bytes. An argument below 24 lies in the marker itself.
//
// There are no tables here, since a module would carry them whether it used them or not.

import { Kind } from "../wire/kind";

/** The major types, each as its first marker. */
export const enum Major {
  Unsigned = 0x00,
  /** The value is -1 minus the argument. */
  Negative = 0x20,
  Bytes = 0x40,
  String = 0x60,
  Array = 0x80,
  Map = 0xa0,
  Tag = 0xc0,
  Simple = 0xe0,
}

export const enum Marker {
  /** Added to any major type, the first of three values that RFC 8949 reserves. */
  Reserved = 28,
  /** Added to the major type of a string, bytes, an array or a map. */
  Indefinite = 31,
  False = 0xf4,
  True = 0xf5,
  Null = 0xf6,
  Undefined = 0xf7,
  /** A simple value from 32 up follows. */
  Simple = 0xf8,
  Float16 = 0xf9,
  Float32 = 0xfa,
  Float64 = 0xfb,
  Break = 0xff,
}

/** The largest argument that lies in its marker. */
export const MAX_OWN: u32 = 23;

/** The kind of a marker's major type. */
export function kindOf(marker: u32): Kind {
  // biome-ignore format: this is a table, of four bits for each major type
  const kinds = u32(Kind.Unsigned | Kind.Negative << 4 | Kind.Bytes << 8 | Kind.String << 12 |
    Kind.Array << 16 | Kind.Map << 20 | Kind.Tag << 24 | Kind.Simple << 28);
  return (kinds >> (4 * (marker >> 5))) & 15;
}

/** For a string, bytes, an array or a map. */
export function majorOf(kind: Kind): Major {
  if (kind === Kind.String) return Major.String;
  return kind === Kind.Bytes ? Major.Bytes : kind === Kind.Array ? Major.Array : Major.Map;
}

/** The bytes of argument after a marker that is neither reserved nor indefinite. */
export function widthOf(marker: u32): u32 {
  return select<u32>(1 << (marker & 3), 0, (marker & 31) > MAX_OWN);
}

/** The marker of the shortest head. It avoids branches on size, since real data mixes sizes. */
export function markerOf(major: Major, argument: u64): u32 {
  const wide = MAX_OWN + 1 + u32(argument > 0xff) + u32(argument > 0xffff) + u32(argument > 0xffffffff);
  return major | select<u32>(wide, u32(argument), argument > MAX_OWN);
}
