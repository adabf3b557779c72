// A value of ugorji's simple format starts with one of these markers, plus the width of the number after it.
// An integer adds 0 to 3, for 1, 2, 4 or 8 bytes. A length adds 1 to 4 for those widths, or 0 if it is zero.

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
