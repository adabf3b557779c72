import { deepStrictEqual } from "node:assert";
import * as p from "postcard-wasm";
import { seeded } from "./generate.js";
import { optionsOf } from "./model.js";
import { PREFIXES, prefixed } from "./prefixes.js";

/** Everything that an accumulator reports, when `nextSize` says where to cut. */
export function receive(codec, bytes, nextSize = () => bytes.length, withWords = false) {
  const accumulator = codec.accumulator();
  const results = [];
  for (let at = 0; at < bytes.length; ) {
    const chunk = Uint8Array.from(bytes.subarray(at, at + nextSize()));
    at += chunk.length;
    for (const result of accumulator.feed(chunk)) results.push(result);
    // A reader may use its buffer again as soon as `feed` returns.
    chunk.fill(0xee);
  }
  return [...results, ...accumulator.end()].map((result) =>
    result.ok
      ? result.value
      : {
          code: result.error.code,
          offset: result.error.offset,
          path: result.error.path,
          ...(withWords && { words: result.error.message }),
        },
  );
}

export function checkChunking({ seed, schema, options, encoded, inputs }) {
  checkCuts(seed, (limits) => p.codec(p.schemaFromJson(schema), { ...optionsOf(options), limits }), encoded, inputs);
  if (!options.cobs)
    checkPrefixes(seed, (more) => p.codec(p.schemaFromJson(schema), more), optionsOf(options), encoded, inputs);
}

/** Good and damaged messages in one stream give the same results, however it is cut. */
export function checkCuts(seed, codecWith, good, damaged) {
  const random = seeded(seed);
  const codec = codecWith({ maxEmptyItems: 2000, ...(random.oneIn(3) && { maxBytes: random.between(1, 400) }) });
  const parts = random.list(8, () => random.pick(random.oneIn(4) ? damaged : good));
  const bytes = Buffer.from(parts.join(""), "hex");
  const whole = receive(codec, bytes, undefined, true);
  for (const most of [1, 20, 600]) {
    deepStrictEqual(
      receive(codec, bytes, () => random.between(0, most), true),
      whole,
    );
  }
}

/** The peer's unframed messages, each put after its length, and with its checksum in either order. */
function checkPrefixes(seed, codecWith, { crc }, good, damaged) {
  const random = seeded(seed);
  const [prefix, order] = [random.pick(PREFIXES), random.pick(["le", "be"])];
  const options = { prefix, crc: crc && { ...crc, order } };
  const [bare, codec] = [codecWith({ crc }), codecWith(options)];
  const fits = (hex) => hex.length / 2 <= ({ u8: 0xff, u16le: 0xffff, u16be: 0xffff }[prefix] ?? Infinity);
  const frameOf = (hex) => {
    const body = Buffer.from(hex, "hex");
    if (crc && order === "be") body.subarray(-crc.width / 8).reverse();
    return prefixed(prefix, body);
  };

  for (const hex of good.filter(fits)) {
    const value = bare.decode(Buffer.from(hex, "hex"));
    deepStrictEqual(codec.take(Buffer.concat([frameOf(hex), Uint8Array.of(7)])), { value, rest: Uint8Array.of(7) });
    deepStrictEqual(codec.decode(codec.encode(value)), value);
    // A map may repeat a key, and a NaN lose its payload, so a value that was read need not give the same bytes.
    deepStrictEqual(codec.encode(value), frameOf(Buffer.from(bare.encode(value)).toString("hex")));
  }
  const [goodFrames, badFrames] = [good, damaged].map((all) =>
    ["00", ...all.filter(fits)].map((hex) => Buffer.from(frameOf(hex)).toString("hex")),
  );
  // Those that are left bare have wrong lengths.
  checkCuts(seed, (limits) => codecWith({ ...options, limits }), goodFrames, [...badFrames, ...damaged]);
}
