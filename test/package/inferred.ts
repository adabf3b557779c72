// Checked by tsc and never run. See types.test.ts.

import * as p from "postcard-wasm";
import { expectTypeOf } from "vitest";

declare function valueFor<T>(schema: p.Schema<T>): T;

expectTypeOf(valueFor(p.tuple([p.bool, p.char, p.string, p.unit]))).toEqualTypeOf<[boolean, string, string, null]>();
expectTypeOf(valueFor(p.tuple([p.u32, p.f64, p.i64, p.usize]))).toEqualTypeOf<[number, number, bigint, bigint]>();
expectTypeOf(valueFor(p.bytes)).toEqualTypeOf<Uint8Array>();
expectTypeOf(valueFor(p.array(p.seq(p.u8), 2))).toEqualTypeOf<number[][]>();
expectTypeOf(valueFor(p.map(p.string, p.u64))).toEqualTypeOf<Map<string, bigint>>();
expectTypeOf(valueFor(p.bounded(p.string, 4))).toEqualTypeOf<string>();
expectTypeOf(valueFor(p.fixint(p.u64, "be"))).toEqualTypeOf<bigint>();

expectTypeOf(valueFor(p.option(p.u8))).toEqualTypeOf<number | null>();
expectTypeOf(valueFor(p.option(p.option(p.u8)))).toEqualTypeOf<{ some: number | null } | null>();
expectTypeOf(valueFor(p.option(p.struct(p.unit)))).toEqualTypeOf<{ some: null } | null>();

expectTypeOf(valueFor(p.struct(null))).toEqualTypeOf<null>();
expectTypeOf(valueFor(p.struct(p.u8))).toEqualTypeOf<number>();
expectTypeOf(valueFor(p.struct([p.u8, p.bool]))).toEqualTypeOf<[number, boolean]>();

const Mode = p.enum({ Idle: null, Run: p.u16, Move: [p.i16, p.i16], Fault: { code: p.u8 } });
type Mode =
  | { tag: "Idle" }
  | { tag: "Run"; value: number }
  | { tag: "Move"; value: [number, number] }
  | { tag: "Fault"; value: { code: number } };
export const Reading = p.struct({ id: p.u32, mode: Mode, label: p.option(p.string) });
expectTypeOf<p.Infer<typeof Reading>>().toEqualTypeOf<{ id: number; mode: Mode; label: string | null }>();
expectTypeOf(valueFor(p.result(p.u8, p.unit))).toEqualTypeOf<
  { tag: "Ok"; value: number } | { tag: "Err"; value: null }
>();

type Tree = { value: number; children: Tree[]; parent: Tree | null };
const Tree: p.Schema<Tree> = p.struct({
  value: p.u8,
  children: p.seq(p.lazy(() => Tree)),
  parent: p.option(p.lazy(() => Tree)),
});
expectTypeOf(p.codec(Tree).decode).returns.toEqualTypeOf<Tree>();

expectTypeOf(valueFor(p.asNumber(p.u64))).toEqualTypeOf<number>();
expectTypeOf(valueFor(p.asTyped(p.bounded(p.seq(p.f32), 9)))).toEqualTypeOf<Float32Array>();
expectTypeOf(valueFor(p.asTyped(p.array(p.fixint(p.i64, "le"), 2)))).toEqualTypeOf<BigInt64Array>();
expectTypeOf(valueFor(p.asObject(p.map(p.string, p.u8)))).toEqualTypeOf<Record<string, number>>();
expectTypeOf(valueFor(p.asName(p.enum({ Off: null, On: null })))).toEqualTypeOf<"Off" | "On">();

const Row = p.struct({ id: p.u32, on: p.bool, name: p.string, at: p.asNumber(p.u64), fault: p.option(p.u8) });
expectTypeOf(valueFor(p.asColumns(p.seq(Row)))).toEqualTypeOf<{
  id: Uint32Array;
  on: Uint8Array;
  name: string[];
  at: Float64Array;
  fault: (number | null)[];
}>();

const Time = p.transform(p.u32, { decode: (seconds) => new Date(1000 * seconds), encode: (date) => +date / 1000 });
const Text = p.transform(p.option(p.string), { decode: (text) => text ?? "", encode: (text) => text || null });
expectTypeOf(valueFor(p.option(Time))).toEqualTypeOf<Date | null>();
expectTypeOf(valueFor(p.option(Text))).toEqualTypeOf<{ some: string } | null>();

expectTypeOf(p.decodeStream(p.codec(Mode))).toEqualTypeOf<TransformStream<Uint8Array, Mode>>();
expectTypeOf(p.codec(Mode).accumulator().feed).returns.toEqualTypeOf<p.Received<Mode>[]>();

// @ts-expect-error: a variant needs its value
p.codec(Mode).encode({ tag: "Run" });
// @ts-expect-error: no typed array holds strings
p.asTyped(p.seq(p.string));
// @ts-expect-error: a variant has a value
p.asName(Mode);
// @ts-expect-error: the keys are not strings
p.asObject(p.map(p.u8, p.u8));
// @ts-expect-error: it is a number already
p.asNumber(p.u32);
