// The ops of each kind in MessagePack. `assembly/engine/msgpack/abi.ts` describes them.

import { Header, Op } from "../../assembly/engine/abi.js";
import { Order, Pack } from "../../assembly/engine/msgpack/abi.js";
import type { Assembler, Dialect } from "../engine/assembler.js";
import type { Shape, ShapeOf } from "../schema/shape.js";

export function dialectFor(sortKeys: boolean): Dialect {
  return (out, shape, before) => {
    switch (shape.kind) {
      case "unit":
        out.emit(Pack.Unit, Number(!!shape.isStruct));
        break;
      case "bool":
        out.emit(Pack.Bool);
        break;
      case "char":
        out.emit(Pack.Char);
        break;
      case "number":
        number(out, shape);
        break;
      case "string":
      case "bytes":
        out.emit(shape.kind === "string" ? Pack.String : Pack.Bytes, shape.max);
        break;
      case "option": {
        const exit = out.emit(Pack.Option, 0);
        out.item(shape.inner);
        out.code[exit] = out.label();
        break;
      }
      case "list":
        list(out, shape);
        break;
      case "tuple":
        out.emit(Pack.Array, shape.items.length);
        for (const item of shape.items) out.item(item);
        break;
      case "record":
        record(out, shape, before);
        break;
      case "map":
        if (sortKeys) out.emit(Pack.StartSorted);
        out.emit(Pack.Map, shape.max);
        out.repeat([shape.key, shape.value]);
        if (sortKeys) out.emit(Pack.EndSorted);
        break;
      case "enum": {
        const { names, bodies } = shape;
        out.branches(bodies, withNames(out, Pack.Variant, names, bodies.map(Boolean), names.length));
        break;
      }
      default:
        shape satisfies never;
    }
  };
}

/** Adds a name where no op will run into it, and returns its offset. */
export function addName(out: Assembler, name: string, flag: boolean): number {
  const offset = out.label();
  const bytes = new TextEncoder().encode(name);
  const padded = new Uint8Array(4 * Math.ceil(bytes.length / 4));
  padded.set(bytes);
  out.emit(bytes.length, Number(flag));
  const view = new DataView(padded.buffer);
  for (let at = 0; at < padded.length; at += 4) out.code.push(view.getUint32(at, true));
  return offset;
}

/** Adds an op that lists names and then targets. Returns the index of its first target. */
function withNames(out: Assembler, op: Pack, names: string[], flags: boolean[], targets: number): number {
  const table = out.emit(op, names.length) + 1;
  out.code.length += names.length + targets;
  for (const [index, name] of names.entries()) out.code[table + index] = addName(out, name, flags[index]);
  return table + names.length;
}

function number(out: Assembler, { type, order, safe }: ShapeOf<"number">): void {
  const signed = Number(type.signed);
  if (type.float) out.emit(Pack.Float, type.size);
  else out.emit(Pack.Integer, type.size, signed, !order ? Order.None : order === "le" ? Order.Little : Order.Big);
  if (safe) out.emit(Op.Safe, type.size, signed);
}

function list(out: Assembler, { item, length, max }: ShapeOf<"list">): void {
  out.emit(length === undefined ? Op.Count : Pack.Array, length ?? max);
  if (out.traced || item.kind !== "number" || item.safe) {
    out.repeat([item]);
  } else {
    out.emit(Pack.Run);
    number(out, item);
  }
}

function record(out: Assembler, { names, items }: ShapeOf<"record">, before?: (index: number) => void): void {
  const struct = Header.Code + 4 * out.code.length;
  const target = withNames(out, Pack.Struct, names, items.map(isOptional), 1);
  out.code[target] = out.label();
  for (const [index, item] of items.entries()) {
    before?.(index);
    out.emit(Pack.Field, index, out.code[target - names.length + index], struct);
    out.item(item);
  }
  out.emit(Pack.EndStruct, struct);
}

/** Whether the first byte of a shape's tape is an option's tag. */
function isOptional(shape: Shape): boolean {
  const seen = new Set<Shape>();
  let inner = shape;
  while ((inner.kind === "transform" || inner.kind === "recur") && !seen.has(inner)) {
    seen.add(inner);
    inner = inner.kind === "transform" ? inner.inner : inner.target;
  }
  return inner.kind === "option";
}
