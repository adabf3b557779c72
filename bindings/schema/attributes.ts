// What serde's attributes say of a field, a struct or an enum, beyond its layout. Each format honours them, or refuses
// them when its codec is made. None changes a postcard-rpc key.

/** The other names of a field or a variant. */
export interface Naming {
  /** Names that are read too. */
  aliases?: readonly string[] | undefined;
  /** What is written in place of its name. */
  key?: string | number | undefined;
}

export interface FieldAttributes extends Naming {
  /** A function, so that a default of `null` is told from none. */
  default?: (() => unknown) | undefined;
  omitDefault?: boolean | undefined;
  /** It has no default, even as an option. From Rust source, this is the reason. */
  required?: boolean | string | undefined;
  /** The file and line of `skip_serializing_if`. */
  place?: string | undefined;
}

export interface StructAttributes {
  as?: "array" | "map" | undefined;
  unknownFields?: "refuse" | undefined;
}

export interface EnumAttributes {
  /** The index of the unit variant that an unknown one is read as. */
  other?: number | undefined;
  /** The key of the variant's name, which then lies beside its fields, or else beside `content`. */
  tag?: string | undefined;
  content?: string | undefined;
  /** For the fields of its variants. */
  unknownFields?: "refuse" | undefined;
}

/** The index of the member that each name or integer is read as. A member's own name wins over another's alias or key. */
export function readKeys(
  names: readonly string[],
  namings: readonly (Naming | undefined)[] = [],
): Map<string | number, number> {
  const keys = new Map<string | number, number>(names.map((name, index) => [name, index]));
  for (const [index, { aliases = [], key } = {}] of namings.entries()) {
    for (const other of key === undefined ? aliases : [key, ...aliases]) keys.set(other, keys.get(other) ?? index);
  }
  return keys;
}
