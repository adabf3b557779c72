// What the type checker knows of a schema. `node.ts` has what the runtime knows.

/**
 * Describes a Rust type whose JavaScript value is `T`.
 *
 * `Form` says what `T` cannot, such as which kind of number it is, so that views can be typed. Leave
 * it out when you annotate a recursive schema: `const Tree: p.Schema<Tree> = ...`.
 */
export interface Schema<T = unknown, Form = unknown> {
  readonly "~schema": true;
  /** Never set: it only carries the types. */
  readonly "~types"?: { readonly value: T; readonly form: Form };
}

/** The JavaScript value of a schema. */
export type Infer<S> = S extends Schema<infer T> ? T : never;

export type FormOf<S> = S extends Schema<unknown, infer Form> ? Form : never;

/** The body of a struct or a variant: unit, newtype, tuple or named fields. */
export type Body = null | Schema | readonly Schema[] | { readonly [name: string]: Schema };

export type BodyValue<B> = B extends null
  ? null
  : B extends Schema<infer T>
    ? T
    : { -readonly [Key in keyof B]: Infer<B[Key]> };

export type BodyForm<B> = B extends Schema
  ? FormOf<B>
  : B extends null | readonly Schema[]
    ? unknown
    : { fields: { -readonly [Name in keyof B]: FormOf<B[Name]> } };

/** The condition always holds. It makes an editor show the union itself, and not this name. */
export type EnumValue<Variants> = Variants extends unknown
  ? {
      [Name in keyof Variants]: Variants[Name] extends null
        ? { tag: Name }
        : { tag: Name; value: BodyValue<Variants[Name]> };
    }[keyof Variants]
  : never;

/** Whether the Rust type's own value can be `null`. A transform's result has no say in that. */
export type Nullability<S> =
  FormOf<S> extends "nullable" | "not nullable" ? FormOf<S> : null extends Infer<S> ? "nullable" : "not nullable";

export type OptionValue<S> = Nullability<S> extends "nullable" ? { some: Infer<S> } | null : Infer<S> | null;

export interface TypedArrays {
  u8: Uint8Array;
  i8: Int8Array;
  u16: Uint16Array;
  i16: Int16Array;
  u32: Uint32Array;
  i32: Int32Array;
  u64: BigUint64Array;
  i64: BigInt64Array;
  usize: BigUint64Array;
  isize: BigInt64Array;
  f32: Float32Array;
  f64: Float64Array;
}

type ColumnTypes = TypedArrays & { bool: Uint8Array; safe: Float64Array };

type Column<T, Form> = Form extends keyof ColumnTypes
  ? ColumnTypes[Form]
  : Form extends string | object
    ? T[]
    : // The schema was annotated, so which kind of number it is cannot be told.
      [T] extends [number | boolean]
      ? ArrayLike<number>
      : [T] extends [bigint]
        ? ArrayLike<bigint>
        : T[];

export type Columns<Row, Form> = Row extends unknown
  ? { [Name in keyof Row]: Column<Row[Name], Form extends { fields: Record<Name, infer Field> } ? Field : unknown> }
  : never;
