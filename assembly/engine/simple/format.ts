// A value of ugorji's simple format starts with one of these. To an integer's is added the logarithm of its width.
// To that of anything with a length is added one more than that, or zero if it is empty.

export const enum Marker {
  Unused = 0x00,
  Nil = 0x01,
  False = 0x02,
  True = 0x03,
  Float32 = 0x04,
  Float64 = 0x05,
  Positive = 0x08,
  Negative = 0x0c,
  /** Then a length, and what Go's `Time.MarshalBinary` gives. */
  Time = 0x18,
  String = 0xd8,
  Bytes = 0xe0,
  Array = 0xe8,
  Map = 0xf0,
  Ext = 0xf8,
}

/** A time counts its seconds from the year 1. */
export const SECONDS_BEFORE_1970: i64 = 62_135_596_800;

/** A version, seconds, nanoseconds and the zone's minutes. Version 2 adds the zone's seconds. */
export const TIME_SIZE: u32 = 15;
