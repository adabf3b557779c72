// A binc value starts with a byte whose high four bits are its type. What the low four say is beside each.

export const enum Type {
  /** A `Special`. */
  Special = 0x00,
  /** One less than the bytes of the magnitude. */
  Positive = 0x10,
  Negative = 0x20,
  /** A `Float`. */
  Float = 0x30,
  /**
   * From 4 up, the length plus four. From 0 to 3, a length of 1, 2, 4 or 8 bytes follows. `Bytes`, `Array`, `Map` and
   * `Ext` are alike.
   */
  String = 0x40,
  Bytes = 0x50,
  Array = 0x60,
  Map = 0x70,
  /** Its length. It starts with a byte of `Time` flags. */
  Time = 0x80,
  /** One less than the integer. */
  Small = 0x90,
  /** Each is a `SymbolFlag`. */
  Symbol = 0xb0,
  Unused = 0xe0,
  Ext = 0xf0,
}

export const enum Special {
  Nil,
  False,
  True,
  NotANumber,
  PlusInfinity,
  MinusInfinity,
  FloatZero,
  Zero,
  MinusOne,
}

export const enum Float {
  Single = 1,
  Double = 3,
  /** A count follows, and then so many of its bytes. The rest are zero. */
  Pruned = 8,
}

/** Bits 4 to 2 are one less than the bytes of the seconds, and bits 1 and 0 likewise for the nanoseconds. */
export const enum Time {
  Seconds = 0x80,
  Nanoseconds = 0x40,
  Zone = 0x20,
}

/**
 * An id follows. A definition then has a length and the text. Its low two bits choose a length of 1, 2, 4 or 8 bytes.
 */
export const enum SymbolFlag {
  Defines = 4,
  WideId = 8,
}

export const MAX_OWN_LENGTH: u32 = 11;
