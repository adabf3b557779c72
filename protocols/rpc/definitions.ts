import type { Codec } from "../../bindings/codec.js";
import { codec } from "../../bindings/postcard/index.js";
import { array, enumeration, struct } from "../../bindings/schema/containers.js";
import { string, u8, u32, unit } from "../../bindings/schema/primitives.js";
import type { Infer, Schema } from "../../bindings/schema/types.js";
import { key } from "./key.js";
import { NamedType } from "./named-type.js";

/** A request that gets one response. `Schema` explains the `In` and `Out` parameters. */
export interface Endpoint<
  Request = unknown,
  Response = unknown,
  RequestIn = never,
  ResponseIn = never,
  RequestOut = unknown,
  ResponseOut = unknown,
> {
  readonly path: string;
  readonly request: Schema<Request, unknown, RequestIn, RequestOut>;
  readonly response: Schema<Response, unknown, ResponseIn, ResponseOut>;
  readonly requestKey: Uint8Array;
  readonly responseKey: Uint8Array;
}

/** Messages that go one way, and are not acknowledged. */
export interface Topic<Message = unknown, In = never, Out = unknown> {
  readonly path: string;
  readonly message: Schema<Message, unknown, In, Out>;
  readonly key: Uint8Array;
}

/* @__NO_SIDE_EFFECTS__ */
export function endpoint<
  Request,
  Response,
  RequestIn = never,
  ResponseIn = never,
  RequestOut = unknown,
  ResponseOut = unknown,
>(
  path: string,
  request: Schema<Request, unknown, RequestIn, RequestOut>,
  response: Schema<Response, unknown, ResponseIn, ResponseOut>,
): Endpoint<Request, Response, RequestIn, ResponseIn, RequestOut, ResponseOut> {
  return Object.freeze({ path, request, response, requestKey: key(path, request), responseKey: key(path, response) });
}

/* @__NO_SIDE_EFFECTS__ */
export function topic<Message, In = never, Out = unknown>(
  path: string,
  message: Schema<Message, unknown, In, Out>,
): Topic<Message, In, Out> {
  return Object.freeze({ path, message, key: key(path, message) });
}

/** Codecs that take the place of a schema's own, whatever the limits. The command puts in ones that speak JSON. */
export const codecs: WeakMap<Schema, Codec<unknown>> = /* @__PURE__ */ new WeakMap();
const made: WeakMap<Schema, Codec<unknown>> = /* @__PURE__ */ new WeakMap();

/** With the default limits. It is for the protocol's own messages, which a user's limits must not stop. */
export function codecFor<T>(schema: Schema<T>): Codec<T> {
  if (!codecs.has(schema) && !made.has(schema)) made.set(schema, codec(schema));
  return (codecs.get(schema) ?? made.get(schema)) as Codec<T>;
}

// What every server has.

const Key = struct(array(u8, 8));

const WireErrorType = enumeration({
  FrameTooLong: struct({ len: u32, max: u32 }),
  FrameTooShort: struct({ len: u32 }),
  DeserFailed: null,
  SerFailed: null,
  UnknownKey: null,
  FailedToSpawn: null,
  KeyTooSmall: null,
});
export type WireErrorValue = Infer<typeof WireErrorType>;

const SchemaDataType = enumeration({
  Type: NamedType,
  Endpoint: { path: string, request_key: Key, response_key: Key },
  Topic: { path: string, key: Key, direction: enumeration({ ToServer: null, ToClient: null }) },
});
export type SchemaData = Infer<typeof SchemaDataType>;

const TotalsType = struct({
  types_sent: u32,
  endpoints_sent: u32,
  topics_in_sent: u32,
  topics_out_sent: u32,
  errors: u32,
});
export type Totals = Infer<typeof TotalsType>;

/** Every server answers it with the number that it was sent. */
export const ping: Endpoint<number, number> = endpoint("postcard-rpc/ping", u32, u32);
/** A server's log lines. */
export const logging: Topic<string> = topic("postcard-rpc/logging", string);

export const errors: Topic<WireErrorValue> = topic("error", WireErrorType);
export const getSchemas: Endpoint<null, Totals> = endpoint("postcard-rpc/schemas/get", unit, TotalsType);
export const schemaData: Topic<SchemaData> = topic("postcard-rpc/schema/data", SchemaDataType);
