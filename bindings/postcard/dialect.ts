// The ops of each kind in postcard. `abi.ts` describes them.

import { MAX_COPY, NO_DEFAULT, Op } from "../../assembly/engine/abi.js";
import type { Assembler, OwnShape } from "../engine/assembler.js";
import type { Struct } from "../engine/defaults.js";
import type { Shape, ShapeOf } from "../schema/shape.js";

/** Gives the bytes of a member's default, if it has one. */
export type Defaults = (struct: Struct, index: number) => Uint8Array | undefined;

/** With `defaults`, a message may end before any field. */
export function dialect(out: Assembler, shape: OwnShape, before?: (index: number) => void, defaults?: Defaults): void {
  const { code } = out;
  switch (shape.kind) {
    case "unit":
      break;
    case "bool":
      copy(out, 1, true);
      break;
    case "char":
      out.emit(Op.Char, 4, 0);
      break;
    case "number":
      number(out, shape);
      break;
    case "string":
    case "bytes":
      out.emit(shape.kind === "string" ? Op.String : shape.isRest ? Op.Rest : Op.Bytes, shape.max);
      break;
    case "option": {
      copy(out, 1, true);
      const op = out.lastOp;
      code[op] = Op.Option;
      out.item(shape.inner);
      code[op + 2] = out.label();
      break;
    }
    case "list":
      list(out, shape, !!defaults);
      break;
    case "tuple":
    case "record":
      for (const [index, item] of shape.items.entries()) {
        before?.(index);
        // The room for columns is judged by the input that is left, so a row of them is never filled.
        if (defaults) fill(out, item, before ? undefined : defaults(shape, index));
        out.item(item);
      }
      break;
    case "map":
      out.emit(Op.Count, shape.max);
      repeat(out, [shape.key, shape.value], !!defaults);
      break;
    case "enum": {
      const table = out.emit(Op.Variant, shape.bodies.length) + 1;
      code[table + shape.bodies.length] = shape.other ?? shape.bodies.length;
      out.branches(shape.bodies, table);
      break;
    }
    case "any":
      // `checkCarried` has refused it.
      break;
    default:
      shape satisfies never;
  }
}

function fill(out: Assembler, item: Shape, bytes?: Uint8Array): void {
  // These are whole even where the input has ended.
  if (item.empty || (item.kind === "bytes" && item.isRest)) return;
  const exit = out.emit(Op.Fill, 0);
  if (bytes) out.addBytes(bytes);
  else out.emit(NO_DEFAULT);
  out.code[exit] = out.label();
}

/**
 * Only fields are filled. If a whole item is missing, the message was cut short, even if its fields all have defaults.
 */
function repeat(out: Assembler, parts: Shape[], isFilled: boolean): void {
  out.repeat(parts, () => {
    for (const part of parts) {
      if (isFilled) fill(out, part);
      out.item(part);
    }
  });
}

/** Adds bytes to the last `Copy`, or to a new one. A `flag` is one byte that must be 0 or 1. */
function copy(out: Assembler, size: number, flag = false): void {
  const { code } = out;
  if (code[out.lastOp] !== Op.Copy || code[out.lastOp + 1] + size > MAX_COPY) out.emit(Op.Copy, 0, 0, 0, 0, 0, 0);
  const before = code[out.lastOp + 1];
  if (flag) code[out.lastOp + 3 + (before >> 2)] |= 0xfe << (8 * before);
  code[out.lastOp + 1] += size;
}

function number(out: Assembler, shape: ShapeOf<"number">): void {
  const { code, lastOp: last } = out;
  const { size } = shape.type;
  const signed = Number(shape.type.signed);
  if (isRaw(shape)) copy(out, size);
  else if (shape.order) out.emit(Op.Reverse, size, 0);
  else if (size > 8) out.emit(Op.Wide, size, signed);
  else if (code[last] === Op.Fields && code[last + 3] === size && code[last + 4] === signed) code[last + 1]++;
  else out.emit(Op.Fields, 1, Op.Run, size, signed);
  if (shape.safe) out.emit(Op.Safe, size, signed);
}

function list(out: Assembler, { item, length, max }: ShapeOf<"list">, isFilled: boolean): void {
  // The size of each item, if one op can take them all.
  const size = !out.traced && item.kind === "number" && !item.safe ? item.type.size : 0;
  const raw = size > 0 && isRaw(item as ShapeOf<"number">);
  if (raw && length && size * length <= MAX_COPY) {
    copy(out, size * length);
    return;
  }
  out.emit(length === undefined ? Op.Count : Op.Times, length ?? max);
  if (raw) out.emit(Op.Block, size);
  else if (size && size <= 8 && item.kind === "number" && !item.order) out.emit(Op.Run, size, Number(item.type.signed));
  else repeat(out, [item], isFilled);
}

/** Whether a number's bytes are the same on the wire and on the tape. */
export function isRaw({ type, order }: ShapeOf<"number">): boolean {
  return type.float || type.size === 1 || order === "le";
}
