type Bits = 8 | 16 | 32 | 64 | 128;

type IntegerKind = `${"u" | "i"}${Bits | "size"}`;
export type NumberKind = IntegerKind | "f32" | "f64";

export interface NumberType {
  name: NumberKind;
  /** In bytes, in memory. */
  size: number;
  float: boolean;
  signed: boolean;
  /** Whether it is an integer that a number cannot hold. */
  wide: boolean;
  /** As in `Uint16`: the stem of its typed array's name and of its `DataView` methods. */
  stem: string;
}

export function isNumberKind(kind: string): kind is NumberKind {
  return "u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize f32 f64".split(" ").includes(kind);
}

export function numberType(name: NumberKind): NumberType {
  // serde sends `usize` and `isize` as 64 bits from every target.
  const bits = Number(name.slice(1)) || 64;
  const float = name[0] === "f";
  const signed = name[0] === "i";
  const family = float ? "Float" : signed ? "Int" : "Uint";
  const wide = bits > 32 && !float;
  return { name, size: bits / 8, float, signed, wide, stem: `${wide ? "Big" : ""}${family}${bits}` };
}

/** An integer type's least and greatest values. */
export function rangeOf({ size, signed }: NumberType): [bigint, bigint] {
  const count = 1n << BigInt(8 * size);
  return signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}
