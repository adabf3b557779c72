// Turns a shape into the engine's bytecode. `abi.ts` describes each op.

import { Header, MAX_COPY, Op } from "../../assembly/engine/abi.js";
import type { Shape, ShapeOf } from "../schema/shape.js";

/**
 * Neighbouring fields share one op where they can. A `traced` program has a mark before every
 * item, which keeps them apart: it is slower, but it says where each item lies.
 */
export function assemble(root: Shape, traced: boolean): number[] {
  const code: number[] = [];
  /** The operands that wait for the address of a separate shape's code. */
  const calls: [operand: number, target: Shape][] = [];
  /** Where the last op starts, unless a jump lands after it. */
  let last = -1;

  /** Adds an op, and returns the index of its first operand. */
  function emit(...words: number[]): number {
    last = code.length;
    code.push(...words);
    return last + 1;
  }

  function label(): number {
    last = -1;
    return Header.Code + 4 * code.length;
  }

  /** Adds bytes to the last `Copy`, or to a new one. A `flag` is one byte that must be 0 or 1. */
  function copy(size: number, flag = false): void {
    if (code[last] !== Op.Copy || code[last + 1] + size > MAX_COPY) emit(Op.Copy, 0, 0, 0, 0, 0, 0);
    const before = code[last + 1];
    if (flag) code[last + 3 + (before >> 2)] |= 0xfe << (8 * before);
    code[last + 1] += size;
  }

  function number(shape: ShapeOf<"number">): void {
    const { size } = shape.type;
    const signed = Number(shape.type.signed);
    if (isRaw(shape)) copy(size);
    else if (shape.order) emit(Op.Reverse, size);
    else if (size > 8) emit(Op.Wide, size, signed);
    else if (code[last] === Op.Fields && code[last + 3] === size && code[last + 4] === signed) code[last + 1]++;
    else emit(Op.Fields, 1, Op.Run, size, signed);
    if (shape.safe) emit(Op.Safe, size, signed);
  }

  function call(target: Shape, levels: number): void {
    // Shared parts can make a type of no bytes huge, so each call of one is charged by its weight.
    if (target.empty) emit(Op.Times, target.weight, Op.Empty);
    calls.push([emit(Op.Call, 0, levels), target]);
  }

  function item(shape: Shape): void {
    if (traced) emit(Op.Mark);
    if (shape.separate) call(shape, 0);
    else inline(shape);
  }

  function repeat(...parts: Shape[]): void {
    if (parts.every((part) => part.empty)) emit(Op.Empty);
    const exit = emit(Op.Loop, 0);
    const top = label();
    parts.forEach(item);
    emit(Op.Next, top);
    code[exit] = label();
  }

  function list({ item: element, length, max }: ShapeOf<"list">): void {
    // The size of each item, if one op can take them all.
    const size = !traced && element.kind === "number" && !element.safe ? element.type.size : 0;
    const raw = size > 0 && isRaw(element as ShapeOf<"number">);
    if (raw && length && size * length <= MAX_COPY) {
      copy(size * length);
      return;
    }
    emit(length === undefined ? Op.Count : Op.Times, length ?? max);
    if (raw) emit(Op.Block, size);
    else if (size && size <= 8 && element.kind === "number" && !element.order)
      emit(Op.Run, size, Number(element.type.signed));
    else repeat(element);
  }

  function variants({ bodies }: ShapeOf<"enum">): void {
    const table = emit(Op.Variant, bodies.length) + 1;
    code.length += bodies.length;
    const exits = bodies.map((body, index) => {
      if (!body) return table + index;
      code[table + index] = label();
      item(body);
      return emit(Op.Jump, 0);
    });
    for (const exit of exits) code[exit] = label();
  }

  function inline(shape: Shape): void {
    switch (shape.kind) {
      case "unit":
        break;
      case "bool":
        copy(1, true);
        break;
      case "char":
        emit(Op.Char, 4, 0);
        break;
      case "number":
        number(shape);
        break;
      case "string":
      case "bytes":
        emit(shape.kind === "string" ? Op.String : Op.Bytes, shape.max);
        break;
      case "option": {
        copy(1, true);
        const op = last;
        code[op] = Op.Option;
        item(shape.inner);
        code[op + 2] = label();
        break;
      }
      case "list":
        if (shape.extra?.assemble && !traced) shape.extra.assemble(shape, { code, emit, label, item });
        else list(shape);
        break;
      case "tuple":
      case "record":
        shape.items.forEach(item);
        break;
      case "map":
        emit(Op.Count, shape.max);
        repeat(shape.key, shape.value);
        break;
      case "enum":
        variants(shape);
        break;
      case "transform":
        item(shape.inner);
        break;
      case "recur":
        // The trace has the target as an item of its own.
        if (traced) emit(Op.Mark);
        call(shape.target, 1);
        break;
      default:
        shape satisfies never;
    }
  }

  if (traced) emit(Op.Mark);
  inline(root);
  emit(Op.End);
  const addresses = new Map<Shape, number>();
  for (const [operand, target] of calls) {
    if (!addresses.has(target)) {
      addresses.set(target, label());
      inline(target);
      emit(Op.Return);
    }
    code[operand] = addresses.get(target) as number;
  }
  return code;
}

/** Whether a number's bytes are the same on the wire and on the tape. */
function isRaw({ type, order }: ShapeOf<"number">): boolean {
  return type.float || type.size === 1 || order === "le";
}
