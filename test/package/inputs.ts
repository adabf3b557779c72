// What encoding takes and decoding gives. Checked by tsc and never run.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import * as rpc from "postcard-wasm/rpc";
import type { Pool } from "postcard-wasm/worker";
import { expectTypeOf } from "vitest";

declare const anyBytes: Uint8Array;
declare const client: rpc.Client;
declare const server: rpc.Server;
declare const workers: Pool;
declare function inputFor<S>(schema: S): p.Input<S>;

export const Packet = p.struct({ id: p.u64, data: p.bytes, note: p.option(p.string), tags: p.seq(p.u8) });
expectTypeOf<p.Input<typeof Packet>>().toEqualTypeOf<{
  readonly id: bigint | number;
  readonly data: Uint8Array;
  readonly note?: string | null | undefined;
  readonly tags: readonly number[];
}>();

type Wide = bigint | number;
expectTypeOf(inputFor(p.fixint(p.i128, "le"))).toEqualTypeOf<Wide>();
expectTypeOf(inputFor(p.struct(p.lazy(() => p.usize)))).toEqualTypeOf<Wide>();
expectTypeOf(inputFor(p.tuple([p.u64, p.unit]))).toEqualTypeOf<readonly [Wide, null]>();
expectTypeOf(inputFor(p.bounded(p.map(p.u64, p.i64), 2))).toEqualTypeOf<ReadonlyMap<Wide, Wide>>();
expectTypeOf(inputFor(p.asObject(p.map(p.string, p.u64)))).toEqualTypeOf<Readonly<Record<string, Wide>>>();
expectTypeOf(inputFor(p.asNumber(p.u64))).toEqualTypeOf<number>();
expectTypeOf(inputFor(p.asTyped(p.seq(p.u64)))).toEqualTypeOf<BigUint64Array>();
p.codec(p.enum({ Idle: null, Move: [p.u64], Stop: { why: p.option(p.u8) } })).encode({ tag: "Stop", value: {} });
p.codec(p.result(p.u64, p.unit)).encode({ tag: "Ok", value: 1 });
p.codec(p.option(p.option(p.u64))).encode({ some: 1 });

const codec = p.codec(Packet);
const loose = { id: 1, data: anyBytes, tags: [1, 2] } as const;
codec.encode(loose);
codec.encodeInto({ ...loose, data: Buffer.alloc(1), note: undefined }, anyBytes);
codec.size(loose);
msgpack.codec(Packet).encode(loose);
p.encodeStream(codec).writable.getWriter().write(loose);
export function send<S extends p.Schema>(schema: S, value: p.Input<S>): Uint8Array {
  return p.codec(schema).encode(value);
}

const Table = p.asColumns(p.seq(p.struct({ id: p.u16, on: p.bool, data: p.bytes, big: p.option(p.u128) })));
p.codec(Table).encode({ id: new Uint16Array(1), on: anyBytes, data: [anyBytes], big: [1, undefined] as const });

const received = codec.safeDecode(anyBytes);
const table = p.codec(Table).decode(anyBytes);
const { value: variant } = p.codec(p.enum({ A: [p.option(p.bytes)] })).decode(anyBytes);
new Blob([
  codec.decode(anyBytes).data,
  codec.take(anyBytes).value.data,
  codec.decodeAll(anyBytes)[0].data,
  received.ok ? received.value.data : received.error.code,
  msgpack.codec(Packet).decode(anyBytes).data,
  (await workers.decode(codec, anyBytes)).data,
  (await p.decodeStream(codec).readable.getReader().read()).value?.data ?? "",
  p.codec(p.asTyped(p.seq(p.f32))).decode(anyBytes),
  p.codec(p.asObject(p.map(p.string, p.bounded(p.bytes, 1)))).decode(anyBytes).key,
  variant[0] ?? "",
  table.id,
  table.on,
  table.data[0],
]);

const Echo = rpc.endpoint("echo", Packet, Packet);
const News = rpc.topic("news", Packet);
new Blob([(await client.call(Echo, loose)).data]);
client.publish(News, loose);
for await (const { data } of client.subscribe(News)) new Blob([data]);
server.handle(Echo, async ({ data }) => ({ ...loose, id: new Blob([data]).size }));
server.on(News, ({ data }) => new Blob([data])).publish(News, loose);

expectTypeOf<p.PostcardError["code"]>().toEqualTypeOf<p.ErrorCode>();
expectTypeOf<p.PostcardError["path"]>().toEqualTypeOf<p.Path>();
p.decodeStream(codec, { onError: console.error } satisfies p.DecodeStreamOptions);

// @ts-expect-error: a string is no integer
codec.encode({ ...loose, id: "1" });
// @ts-expect-error: only an option may be missing
codec.encode({ data: anyBytes, tags: [] });
// @ts-expect-error: a misspelt option would be sent as None
codec.encode({ id: 1, data: anyBytes, tags: [], nte: "" });
// @ts-expect-error: a unit is not an option
p.codec(p.struct({ nothing: p.unit })).encode({});
// @ts-expect-error: a narrow integer is a number
p.codec(p.u32).encode(1n);
// @ts-expect-error: the tuple is too short
p.codec(p.tuple([p.u8, p.u8])).encode([1]);
// @ts-expect-error: bytes are a Uint8Array
p.codec(p.bytes).encode([1]);
// @ts-expect-error: the transform takes only a bigint
p.codec(p.transform(p.string, { decode: BigInt, encode: String })).encode(1);
// @ts-expect-error: a column of options must be there
p.codec(Table).encode({ id: new Uint16Array(1), on: anyBytes, data: [] });
// @ts-expect-error: the request is checked
client.call(Echo, { ...loose, id: "1" });
// @ts-expect-error: the reply is checked
server.handle(Echo, () => ({ ...loose, id: "1" }));
// @ts-expect-error: the message is checked
server.publish(News, { id: 1 });
// @ts-expect-error: the stream's values are checked
p.encodeStream(codec).writable.getWriter().write({ id: 1 });
// @ts-expect-error: a codec of one type is not that of another
export const other: p.Codec<string> = codec;
