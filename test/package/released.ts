// Uses of the types that version 0.1.0 allowed, and that every later one must. Checked by tsc and never run.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import * as rpc from "postcard-wasm/rpc";
import type { Pool } from "postcard-wasm/worker";
import { expectTypeOf } from "vitest";

declare const anyBytes: Uint8Array;
declare const anyBuffer: Buffer;
declare const client: rpc.Client;
declare const server: rpc.Server;
declare const workers: Pool;

const Packet = p.struct({ id: p.u64, data: p.bytes, note: p.option(p.string), levels: p.asTyped(p.seq(p.f32)) });
type Packet = { id: bigint; data: Uint8Array; note: string | null; levels: Float32Array };
expectTypeOf<p.Infer<typeof Packet>>().toEqualTypeOf<Packet>();

const packet: p.Infer<typeof Packet> = { id: 1n, data: Buffer.from("a"), note: null, levels: new Float32Array(1) };
packet.data = anyBytes;
packet.data = anyBuffer;
const codec = p.codec(Packet);

// Annotations.
export const schemas: [p.Schema, p.Schema<Packet>, p.Schema<bigint, "u64">] = [Packet, Packet, p.u64];
export const same: typeof Packet = Packet as p.Schema<Packet, NonNullable<(typeof Packet)["~types"]>["form"]>;
export const codecs: [p.Codec<Packet>, p.Codec<unknown>, p.Codec<Packet>] = [codec, codec, msgpack.codec(Packet)];
export const annotated: p.Codec<Packet> = p.codec(Packet, { cobs: true });
export const explicit: [p.Codec<Packet>, p.Schema<Packet>] = [p.codec<Packet>(Packet), p.lazy<Packet>(() => Packet)];
export const streams: [TransformStream<Packet, Uint8Array>, TransformStream<Uint8Array, Packet>] = [
  p.encodeStream(codec),
  p.decodeStream(codec),
];
export const accumulator: p.Accumulator<Packet> = codec.accumulator();
export const wrapped: p.Codec<Packet> = { ...codec, decode: () => packet };
export const many: Packet[] = [packet].map(codec.encode).map(codec.decode);
export const pooled: Promise<Packet> = workers.decode<Packet>(codec, anyBytes);
export const either: p.Codec<bigint> = p.codec(anyBytes.length ? p.u64 : (p.i64 as p.Schema<bigint>));

// biome-ignore lint/suspicious/noExplicitAny: `any` must stay `any`.
expectTypeOf(p.codec(Packet as p.Schema<any>).decode(anyBytes)).toBeAny();
expectTypeOf(p.codec(p.schemaFromJson("")).decode(anyBytes)).toBeUnknown();

// Generic code.
function copy<T>(schema: p.Schema<T>, value: T): T {
  const { encode, decode } = p.codec(schema);
  return decode(encode(value));
}
function copyBy<T>(by: p.Codec<T>, value: T): T {
  return by.decode(by.encode(value));
}
expectTypeOf(copy(Packet, packet)).toEqualTypeOf<Packet>();
expectTypeOf(copyBy(codec, packet)).toEqualTypeOf<Packet>();

type ValueOf<C> = C extends p.Codec<infer T> ? T : C extends p.Schema<infer T> ? T : never;
expectTypeOf<ValueOf<typeof codec>>().toEqualTypeOf<Packet>();
expectTypeOf<ValueOf<typeof Packet>>().toEqualTypeOf<Packet>();

export function codecOf<T>(schema: p.Schema<T>): p.Codec<T> {
  return p.codec(schema);
}
export function listOf<T>(item: p.Schema<T>): p.Schema<T[]> {
  return p.seq(item);
}
export function listOfSchema<S extends p.Schema>(item: S): p.Codec<p.Infer<S>[]> {
  return p.codec(p.seq(item));
}
export function envelope<T>(body: p.Schema<T>, value: T): T {
  const by = p.codec(p.struct({ id: p.u64, body }));
  return by.decode(by.encode({ id: 1n, body: value })).body;
}
export function envelopeOfSchema<S extends p.Schema>(body: S, value: p.Infer<S>): p.Infer<S> {
  const by = p.codec(p.struct({ data: p.bytes, body }));
  return by.decode(by.encode({ data: anyBytes, body: value })).body;
}
export function first<S extends p.Schema>(item: S): p.Infer<S> | undefined {
  return p.codec(p.seq(item)).decode(anyBytes).find(Boolean);
}
export function dictionary<T>(item: p.Schema<T>): p.Codec<Record<string, T>> {
  return p.codec(p.asObject(p.map(p.string, item)));
}
export function record<Fields extends Record<string, p.Schema>>(fields: Fields) {
  const by = p.codec(p.struct(fields));
  return copyBy(by, by.decode(by.encode(by.decode(anyBytes))));
}
export function optional<T>(item: p.Schema<T>) {
  const by = p.codec(p.option(item));
  by.encode(by.decode(anyBytes));
  return by;
}
expectTypeOf(optional(p.u8).decode(anyBytes)).toEqualTypeOf<number | null>();

// Recursion and transforms.
type Tree = { data: Uint8Array; size: bigint; children: Tree[]; next: Tree | null };
const Tree: p.Schema<Tree> = p.struct({
  data: p.bytes,
  size: p.u64,
  children: p.seq(p.lazy(() => Tree)),
  next: p.option(p.lazy(() => Tree)),
});
p.codec(p.seq(Tree)).encode([{ data: anyBuffer, size: 1n, children: [], next: null }]);
p.codec(p.transform(p.bytes, { decode: (data) => ({ data }), encode: ({ data }) => data })).encode({ data: anyBytes });

// postcard-rpc.
const Echo = rpc.endpoint("echo", Packet, Packet);
const News = rpc.topic("news", Packet);
export const routes: [rpc.Endpoint<Packet, Packet>, rpc.Endpoint, rpc.Topic<Packet>, rpc.Topic] = [
  Echo,
  Echo,
  News,
  News,
];
export const reply: Promise<Packet> = client.call<Packet, Packet>(Echo, packet);
export const subscription: rpc.Subscription<Packet> = client.subscribe(News);
server.handle(Echo, (request: Packet) => request).on(News, (message: Packet) => server.publish(News, message));
export function ask<Request, Response>(to: rpc.Endpoint<Request, Response>, request: Request): Promise<Response> {
  return client.call(to, request);
}
