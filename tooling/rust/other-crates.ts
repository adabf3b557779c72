// Types of other crates, each as the Rust type that has its bytes. The interop tests check every line against the crate.

/** A Rust type, the variants of an enum, or a function of what the name's brackets matched. */
export type Layout = string | Record<string, string> | ((...groups: string[]) => string);

export interface OtherCrate {
  /** Older versions have other bytes, or were not checked. */
  since?: string;
  /** A name is a regular expression, and its parameters follow it. `$1` stands for what its first brackets matched. */
  types: Record<string, Layout>;
}

const GLAM_SCALARS: Record<string, string> = { "": "f32", D: "f64", I: "i32", U: "u32", B: "bool" };

const IROH: OtherCrate = { since: "0.35.0", types: { "PublicKey|EndpointId|NodeId": "[u8; 32]", RelayUrl: "str" } };

/** By package, with `_` for `-`. Modules are left out, since no two of a crate's types here share a name. */
export const OTHER_CRATES: Record<string, OtherCrate> = {
  arrayvec: {
    since: "0.6.0",
    types: { "ArrayVec<T, N>": "heapless::Vec<T, N>", "ArrayString<N>": "heapless::String<N>" },
  },
  bytes: { types: { "Bytes|BytesMut": "[u8]" } },
  chrono: { types: { "DateTime|NaiveDate|NaiveTime|NaiveDateTime": "str", "TimeDelta|Duration": "(i64, i32)" } },
  either: { types: { "Either<L, R>": { Left: "L", Right: "R" } } },
  fixed: {
    since: "1.0.0",
    types: {
      "([IU])(\\d+)F(\\d+)": (sign, whole, fraction) => `${sign.toLowerCase()}${Number(whole) + Number(fraction)}`,
      "Fixed([IU]\\d+)": (bits) => bits.toLowerCase(),
    },
  },
  glam: {
    since: "0.15.0",
    types: {
      "([DIUB]?)Vec([234])A?": (scalar, length) => `[${GLAM_SCALARS[scalar]}; ${length}]`,
      "([IU]\\d+)Vec([234])": (scalar, length) => `[${scalar.toLowerCase()}; ${length}]`,
      "(D?)Quat": (scalar) => `[${GLAM_SCALARS[scalar]}; 4]`,
      "(D?)Mat([234])A?": (scalar, side) => `[${GLAM_SCALARS[scalar]}; ${side} * ${side}]`,
    },
  },
  half: { types: { "f16|bf16": "u16" } },
  indexmap: {
    types: { "IndexMap<K, V>": "std::collections::HashMap<K, V>", "IndexSet<T>": "std::collections::HashSet<T>" },
  },
  iroh: IROH,
  iroh_base: IROH,
  nalgebra: {
    // Before this, a matrix had its length in front.
    since: "0.32.3",
    types: {
      "(?:Vector|RowVector|Point|Translation|UnitVector)([1-6])<T>": "[T; $1]",
      "(?:SVector|RowSVector|Point)<T, N>": "[T; N]",
      "(?:Matrix|Rotation)([1-6])<T>": "[T; $1 * $1]",
      "Matrix([1-6])x([1-6])<T>": "[T; $1 * $2]",
      "SMatrix<T, R, C>": "[T; R * C]",
      "Quaternion|UnitQuaternion<T>": "[T; 4]",
      "Unit<T>": "T",
    },
  },
  serde_big_array: { types: { "Array<T, N>": "[T; N]" } },
  serde_bytes: { types: { "ByteBuf|Bytes": "[u8]", "ByteArray<N>": "heapless::Vec<u8, N>" } },
  smallvec: { types: { "SmallVec<[T; N]>": "[T]", "SmallVec<T, N>": "[T]" } },
  time: { since: "0.3.0", types: { Duration: "(i64, i32)", Date: "(i32, u16)" } },
};
