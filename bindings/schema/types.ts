// What the type checker knows of a schema. `node.ts` has what the runtime knows.

/**
 * Describes a Rust type whose JavaScript value is `T`.
 *
 * `Form` says what `T` cannot, such as which kind of number it is, so that views can be typed. Leave
 * it out when you annotate a recursive schema: `const Tree: p.Schema<Tree> = ...`.
 *
 * `In` is what encoding takes, where that is more than `T`. `Out` is what decoding gives, where that
 * is more exact than `T`. Their defaults stand for `T` and do not name it, so that every schema of a
 * `T` is a `Schema<T>`, and a generic function infers `T` from the first parameter alone.
 */
export interface Schema<T = unknown, Form = unknown, In = never, Out = unknown> {
  readonly "~schema": true;
  /** Never set: it only carries the types. Methods compare both ways, so `In` and `Out` forbid no assignment. */
  readonly "~types"?: { readonly value: T; readonly form: Form; input?(value: In): void; output?(value: Out): void };
}

/** The JavaScript value of a schema. */
export type Infer<S> = S extends Schema<infer T> ? T : never;

/** What encoding takes: also a number for a wide integer, a missing key for an option, and readonly data. */
export type Input<S> = S extends Schema<infer T, unknown, infer In> ? ([In] extends [never] ? T : In) : never;

// The next two are wrapped in `[...][0]`, which drops the alias. A user's declaration file could not name it.

/** What decoding gives: as `Infer`, with bytes and typed arrays that are known to lie in an `ArrayBuffer`. */
export type Output<S> = [
  S extends Schema<infer T, unknown, never, infer Out> ? (unknown extends Out ? T : Out) : never,
][0];

/** `Out` where it says more than `T`. Generic code can always use the result as a `T`. */
export type Decoded<T, Out> = [unknown extends Out ? T : [T] extends [Out] ? T : [Out] extends [T] ? Out : T][0];

export type FormOf<S> = S extends Schema<unknown, infer Form> ? Form : never;

/** The body of a struct or a variant: unit, newtype, tuple or named fields. */
export type Body = null | Schema | readonly Schema[] | { readonly [name: string]: Schema };

export type BodyValue<B> = B extends null
  ? null
  : B extends Schema<infer T>
    ? T
    : { -readonly [Key in keyof B]: Infer<B[Key]> };

export type BodyInput<B> = B extends null
  ? null
  : B extends Schema
    ? Input<B>
    : B extends readonly Schema[]
      ? { readonly [Key in keyof B]: Input<B[Key]> }
      : FieldsInput<B, { [Name in keyof B]: MayBeMissing<Input<B[Name]>> extends true ? Name : never }[keyof B]>;

/** Encoding reads a missing key as `undefined`. A schema of unknown type is not known to take that. */
type MayBeMissing<In> = unknown extends In ? false : undefined extends In ? true : false;

type FieldsInput<B, Optional extends keyof B> = Merged<
  { readonly [Name in Exclude<keyof B, Optional>]: Input<B[Name]> } & { readonly [Name in Optional]?: Input<B[Name]> }
>;

type Merged<Parts> = Parts extends unknown ? { [Name in keyof Parts]: Parts[Name] } : never;

export type BodyOutput<B> = B extends null
  ? null
  : B extends Schema
    ? Output<B>
    : { -readonly [Key in keyof B]: Output<B[Key]> };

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

export type EnumInput<Variants> = Variants extends unknown
  ? {
      [Name in keyof Variants]: Variants[Name] extends null
        ? { readonly tag: Name }
        : { readonly tag: Name; readonly value: BodyInput<Variants[Name]> };
    }[keyof Variants]
  : never;

export type EnumOutput<Variants> = Variants extends unknown
  ? {
      [Name in keyof Variants]: Variants[Name] extends null
        ? { tag: Name }
        : { tag: Name; value: BodyOutput<Variants[Name]> };
    }[keyof Variants]
  : never;

/** Whether the Rust type's own value can be `null`. A transform's result has no say in that. */
export type Nullability<S> =
  FormOf<S> extends "nullable" | "not nullable" ? FormOf<S> : null extends Infer<S> ? "nullable" : "not nullable";

export type OptionValue<S, Some = Infer<S>> = Nullability<S> extends "nullable" ? { some: Some } | null : Some | null;

export type OptionInput<S> =
  Nullability<S> extends "nullable" ? { readonly some: Input<S> } | null | undefined : Input<S> | null | undefined;

export interface TypedArrays<Memory extends ArrayBufferLike = ArrayBufferLike> {
  u8: Uint8Array<Memory>;
  i8: Int8Array<Memory>;
  u16: Uint16Array<Memory>;
  i16: Int16Array<Memory>;
  u32: Uint32Array<Memory>;
  i32: Int32Array<Memory>;
  u64: BigUint64Array<Memory>;
  i64: BigInt64Array<Memory>;
  usize: BigUint64Array<Memory>;
  isize: BigInt64Array<Memory>;
  f32: Float32Array<Memory>;
  f64: Float64Array<Memory>;
}

type ColumnTypes<Memory extends ArrayBufferLike> = TypedArrays<Memory> & {
  bool: Uint8Array<Memory>;
  safe: Float64Array<Memory>;
};

/** `List` is the column where no typed array holds a `T`. */
type Column<T, Form, List, Memory extends ArrayBufferLike> = Form extends keyof ColumnTypes<Memory>
  ? ColumnTypes<Memory>[Form]
  : Form extends string | object
    ? List
    : // The schema was annotated, so which kind of number it is cannot be told.
      [T] extends [number | boolean]
      ? ArrayLike<number>
      : [T] extends [bigint]
        ? ArrayLike<bigint>
        : List;

type FieldForm<Form, Name extends PropertyKey> = Form extends { fields: Record<Name, infer Field> } ? Field : unknown;

export type Columns<Row, Form, Memory extends ArrayBufferLike = ArrayBufferLike> = Row extends unknown
  ? { [Name in keyof Row]: Column<Row[Name], FieldForm<Form, Name>, Row[Name][], Memory> }
  : never;

/** `In` is the input of the seq of rows. A column of options may hold `undefined`, but may not be missing. */
export type ColumnsInput<Row, Form, In> = In extends readonly (infer RowIn)[]
  ? {
      readonly [Name in keyof Row]: Column<
        Row[Name],
        FieldForm<Form, Name>,
        readonly RowIn[Name & keyof RowIn][],
        ArrayBufferLike
      >;
    }
  : never;
