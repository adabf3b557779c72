// What every host runs. It is copied into a project that has the packed package installed.

import * as p from "postcard-wasm";
import * as json from "postcard-wasm/json";
import * as msgpack from "postcard-wasm/msgpack";

const Reading = p.struct({ id: p.u32, name: p.string, level: p.option(p.f32), total: p.u64 });
const Point = p.struct({ x: p.u16, y: p.i8 });

const fromHex = (hex) => Uint8Array.from(hex.match(/\w\w/g), (byte) => Number.parseInt(byte, 16));
const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
const printable = ({ total, ...rest }) => ({ ...rest, total: `${typeof total} ${total}` });
const failure = (error) => ({ isOurs: error instanceof p.PostcardError, path: error.path });

const READING = "ac02 0a 61c3a9e697a5f09fa680 01 0000c03f ffffffffffffffffff01";
/** Its name is one byte, which is not UTF-8. */
const BROKEN = "ac02 01 ff 00 00";

/** Long strings go through the host's own text functions. Each is 300 bytes. */
function longStrings() {
  const { encode, decode } = p.codec(p.string);
  return Object.entries({ abc: "616263", é: "c3a9", 日: "e697a5" }).map(([text, hex]) => {
    const times = 600 / hex.length;
    return [decode(fromHex(`ac02${hex.repeat(times)}`)), toHex(encode(text.repeat(times)))];
  });
}

/** Enough use for the fast path, where the host allows it. The host must hand lone surrogates on as they are. */
function afterMuchUse() {
  const codec = p.codec(p.seq(p.string));
  const input = fromHex(`02 1e${"61".repeat(30)} 02c3a9`);
  const results = new Set(Array.from({ length: 1500 }, () => toHex(codec.encode(codec.decode(input)))));
  try {
    return codec.encode(["a".repeat(30), "\ud83d", "\ude00"]);
  } catch (error) {
    return [...results, failure(error)];
  }
}

export function onThisThread() {
  const codec = p.codec(Reading);
  const results = {
    decoded: printable(codec.decode(fromHex(READING))),
    encoded: toHex(codec.encode({ id: 300, name: "aé日🦀", level: 1.5, total: 2n ** 64n - 1n })),
    long: longStrings(),
    used: afterMuchUse(),
    packed: [msgpack.decode(fromHex("81 a1 61 a2 c3a9")), toHex(msgpack.encode([300]))],
    json: [json.stringify(p.u64, 2n ** 64n - 1n), json.codec().decode(fromHex("5b 31 5d"))],
  };
  try {
    codec.decode(fromHex(BROKEN));
  } catch (error) {
    results.failure = failure(error);
  }
  return results;
}

export async function throughPool(workers) {
  const codec = p.codec(Reading);
  const { x, y } = await workers.decode(p.codec(p.asColumns(p.seq(Point))), fromHex("02 ac02ff 0102"));
  return {
    decoded: printable(await workers.decode(codec, fromHex(READING))),
    columns: [x, y].map((column) => `${column.constructor.name} ${column}`),
    frames: await workers.decodeAll(p.codec(Point, { cobs: true }), fromHex("04ac02ff00 03010200")),
    failure: await workers.decode(codec, fromHex(BROKEN)).catch(failure),
  };
}
