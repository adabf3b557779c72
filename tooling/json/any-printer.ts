// From a tape without a schema to JSON text. What JSON lacks is an object with one key from `SPECIAL_KEYS`.

import { Tag } from "../../assembly/engine/self-describing/abi.js";
import { takeBignum } from "../../bindings/cbor/tags.js";
import { msgpack } from "../../bindings/msgpack/format.js";
import type { Shape } from "../../bindings/schema/shape.js";
import { passLayout, TAGGED_SLOT, tagAt } from "../../bindings/self-describing/any-materializer.js";
import { formatOf } from "../../bindings/self-describing/plans.js";
import type { TapeReader } from "../../bindings/tape/reader.js";
import { toBase64 } from "./base64.js";
import { printFloat } from "./floats.js";
import type { Output } from "./output.js";

const SPECIAL_KEYS = ["$bin", "$ext", "$float", "$map", "$timestamp"];
const ALL_SPECIAL_KEYS = [...SPECIAL_KEYS, "$simple", "$tag"];

/** MessagePack has no tags and no simple values, so in its JSON `$tag` and `$simple` are plain keys. */
export function specialKeysOf(any: Shape): string[] {
  return formatOf(any) === msgpack ? SPECIAL_KEYS : ALL_SPECIAL_KEYS;
}

const widened = /* @__PURE__ */ new DataView(new ArrayBuffer(8));

/** The tape must have exact timestamps. */
export function printAny(tape: TapeReader, out: Output, any: Shape): void {
  const { view } = tape;
  const tag: Tag = tape.memory[tape.at++];
  const base64 = (): string => `"${toBase64(tape.bytesAt(tape.take(8)))}"`;
  switch (tag) {
    case Tag.Nil:
    case Tag.False:
    case Tag.True:
      out.text(tag === Tag.Nil ? "null" : `${tag === Tag.True}`);
      break;
    case Tag.Int:
    case Tag.Number:
      out.text(`${tag === Tag.Int ? view.getInt32(tape.take(4), true) : view.getFloat64(tape.take(8), true)}`);
      break;
    case Tag.Unsigned:
    case Tag.Negative:
      out.text(
        `${tag === Tag.Unsigned ? view.getBigUint64(tape.take(8), true) : view.getBigInt64(tape.take(8), true)}`,
      );
      break;
    case Tag.Huge:
      out.text(`${~view.getBigUint64(tape.take(8), true)}`);
      break;
    case Tag.Simple:
      out.text(`{"$simple":${tape.memory[tape.at++]}}`);
      break;
    case Tag.Tagged:
      printTagged(tape, out, any);
      break;
    case Tag.Float32:
      // Nothing in the text will say that it was narrow, so it needs the digits of an f64.
      widened.setFloat64(0, view.getFloat32(tape.take(4), true), true);
      printDouble(out, widened, 0);
      break;
    case Tag.Float64:
      printDouble(out, view, tape.take(8));
      break;
    case Tag.String:
      out.text(JSON.stringify(tape.stringAt(tape.take(8))));
      break;
    case Tag.Bytes:
      out.text(`{"$bin":${base64()}}`);
      break;
    case Tag.Ext:
      out.text(`{"$ext":[${view.getInt16(tape.take(6), true)},${base64()}]}`);
      break;
    case Tag.Timestamp:
      out.text(`{"$timestamp":[${view.getBigInt64(tape.take(8), true)},${tape.index()}]}`);
      break;
    default:
      printContainer(tape, out, tag, any);
  }
}

function printDouble(out: Output, view: DataView, at: number): void {
  const isPlain = Number.isFinite(view.getFloat64(at, true));
  if (!isPlain) out.text('{"$float":');
  printFloat(out, view, at, 8);
  if (!isPlain) out.text("}");
}

function printTagged(tape: TapeReader, out: Output, any: Shape): void {
  const tag = tagAt(tape.view, tape.take(TAGGED_SLOT));
  const bignum = takeBignum(tape, tag);
  if (bignum !== undefined) {
    out.text(`${bignum}`);
    return;
  }
  out.text(`{"$tag":[${tag},`);
  printAny(tape, out, any);
  out.text("]}");
}

function printContainer(tape: TapeReader, out: Output, tag: Tag, any: Shape): void {
  const [count, end] = [tape.index(), tape.index()];
  const asPairs =
    tag === Tag.Map || (tag !== Tag.Array && count === 1 && specialKeysOf(any).includes(tape.stringAt(tape.at + 1)));
  out.text(asPairs ? '{"$map":[' : tag === Tag.Array ? "[" : "{");
  for (let index = 0; index < count; index++) {
    if (index) out.text(",");
    if (asPairs) out.text("[");
    printAny(tape, out, any);
    if (tag === Tag.Array) continue;
    out.text(asPairs ? "," : ":");
    printAny(tape, out, any);
    if (asPairs) out.text("]");
  }
  out.text(asPairs ? "]}" : tag === Tag.Array ? "]" : "}");
  if (tag === Tag.Record) passLayout(tape, end);
}
