// No input makes an error's message long.

import { runInNewContext } from "node:vm";
import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import * as rpc from "postcard-wasm/rpc";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { failure } from "../hex.js";
import { pair, refusal } from "../rpc/pair.js";

const LONG = "k".repeat(1 << 20);
const KEYS = {
  "an identifier": LONG,
  spaces: `${LONG} `,
  controls: "\n\0".repeat(1 << 19),
  emoji: `a${"😀".repeat(1 << 18)}`,
};

function expectShortLine(message, most) {
  expect(message.length).toBeLessThan(most);
  expect(message).not.toMatch(/[\p{Cc}\p{Cs}]/u);
}

const encode = (schema, value) => p.codec(schema).encode(value);
const throwing = (thrown) =>
  p.transform(p.u8, {
    decode: Number,
    encode() {
      throw thrown;
    },
  });

test.for(Object.keys(KEYS))("a bad value under a 1 MB key of %s gives a short line, and the whole path", (kind) => {
  const key = KEYS[kind];
  const Flags = p.map(p.string, p.bool);
  const errors = [
    () => encode(Flags, new Map([[key, 2]])),
    () => encode(p.asObject(Flags), { [key]: 2 }),
    () => p.codec(Flags).decode(encode(p.map(p.string, p.u8), new Map([[key, 2]]))),
    () => msgpack.codec(Flags).decode(msgpack.encode({ [key]: 2 })),
    () => msgpack.encode({ [key]: Symbol() }),
    () => msgpack.decode(msgpack.encode({ [key]: 2 }).with(-1, 0xc1)),
    () => encode(p.struct({ [key]: p.bool }), { [key]: 2 }),
  ].map(failure);
  for (const { message, path } of errors) {
    expectShortLine(message, 250);
    expect(path.length === 1 && path[0] === key).toBe(true);
  }
});

const manyNames = (count, name) => Array.from({ length: count }, (_, index) => name + index);

const GROWING = {
  "many long steps": () =>
    msgpack.encode(manyNames(24, `${LONG} `).reduce((inner, key) => ({ [key]: inner }), Symbol())),
  "long variant names": () =>
    encode(p.enum(Object.fromEntries(manyNames(20, "\0".repeat(1000)).map((name) => [name, null]))), { tag: LONG }),
  "a bigint": () => encode(p.u64, 1n << 100_000n),
  "a bigint key": () =>
    encode(p.map(p.transform(p.u8, { decode: BigInt, encode: () => 0 }), p.bool), new Map([[1n << 100_000n, 2]])),
  "a class's name": () => encode(p.u8, { [Symbol.toStringTag]: LONG }),
  "what a transform throws": () => encode(throwing(new Error(KEYS.controls)), 1),
  "an unknown MessagePack variant": () => msgpack.codec(p.enum({ a: p.u8 })).decode(msgpack.encode({ [LONG]: 1 })),
  "a name in schema JSON": () => p.schemaFromJson({ postcardSchema: 1, root: { ref: LONG }, types: { [LONG]: LONG } }),
  "an option's name": () => p.codec(p.u8, { [LONG]: true }),
  "a Rust type's name": () => schemasFromRust(`struct A { a: ${LONG} }`).get("A"),
  "the name that is asked for": () => schemasFromRust("struct A;").get(LONG),
  "the names to choose from": () => schemasFromRust(manyNames(2000, "struct A").join(";").concat(";")).get("B"),
};

test.for(Object.keys(GROWING))("a message does not grow with %s", (name) => {
  expectShortLine(failure(GROWING[name]).message, 600);
});

test("a shortened message still says what was found, and how many names are left out", () => {
  expect(failure(GROWING["long variant names"]).message).toMatch(/expected .*, found "k+\.\.\."$/);
  expect(failure(GROWING["the names to choose from"]).message).toMatch(/choose from A0, .* and \d+ more$/);
});

test("an error of another realm is shown as an error, and its stack overflow is TooDeep", () => {
  expect(failure(() => encode(throwing(runInNewContext('new TypeError("no")')), 1)).message).toContain("TypeError: no");
  const endless = runInNewContext("(function again() { return 1 + again(); })");
  expect(failure(() => encode(p.transform(p.u8, { decode: Number, encode: endless }), 1)).code).toBe("TooDeep");
});

test("postcard-rpc's errors do not grow with a path, or with a transport's error", async () => {
  const [near, far] = pair();
  rpc.server().serve(far);
  const client = rpc.client(near);
  expectShortLine((await refusal(client.call(rpc.endpoint(LONG, p.u8, p.u8), 1))).message, 300);
  await client.close();

  const readable = new ReadableStream({ pull: (controller) => controller.error(new Error(KEYS.controls)) });
  const broken = rpc.client({ readable, writable: new WritableStream() });
  expectShortLine((await refusal(broken.call(rpc.ping, 1))).message, 300);
});

test.for(
  [`{"${LONG}":2}`, `{"a":"${LONG}"}`, `{"a":1${"0".repeat(1 << 20)}}`, `{"a":${LONG}}`].map((json) => ({ json })),
)("the command's complaint does not grow with its JSON (%#)", ({ json }) => {
  const folder = folderWith({ "flags.rs": "struct Flags(BTreeMap<String, bool>);" });
  const { status, errors } = postcard(`encode --hex -s ${folder}/flags.rs`, json);
  expect(status).toBe(1);
  expectShortLine(errors.trimEnd(), 250);
});
