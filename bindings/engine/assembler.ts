// Turns a shape into the engine's bytecode. `abi.ts` describes each op.

import { Header, MAX_COPY, Op } from "../../assembly/engine/abi.js";
import type { Shape, ShapeOf } from "../schema/shape.js";

/**
 * A `traced` program marks every item and fuses none. It is slower, but it says where each item
 * lies, and it can stop at the end of the input and go on later.
 */
export function assemble(root: Shape, traced: boolean): number[] {
  const code: number[] = [];
  /** Each separate shape, with the operands that wait for its address. */
  const routines = new Map<Shape, number[]>();
  /** Where the code ended after the last `Copy`, unless a jump has come to land there. */
  let copyEnd = -1;

  function label(): number {
    copyEnd = -1;
    return Header.Code + 4 * code.length;
  }

  /** Adds an op whose target is not yet known, and returns the index of that operand. */
  function jump(op: Op): number {
    return code.push(op, 0) - 1;
  }

  function copy(size: number): void {
    if (!traced && copyEnd === code.length && code[copyEnd - 1] + size <= MAX_COPY) code[copyEnd - 1] += size;
    else copyEnd = code.push(Op.Copy, size);
  }

  function call(target: Shape, levels: number): void {
    // Shared parts can make a type of no bytes huge, so each call of one is charged as an item.
    if (target.empty) code.push(Op.Times, 1, Op.Empty);
    const callers = routines.get(target) ?? [];
    routines.set(target, callers);
    callers.push(jump(Op.Call));
    code.push(levels);
  }

  function item(shape: Shape): void {
    if (traced) code.push(Op.Mark);
    if (shape.separate) call(shape, 0);
    else inline(shape);
  }

  function repeat(parts: Shape[]): void {
    if (parts.every((part) => part.empty)) code.push(Op.Empty);
    const exit = jump(Op.Loop);
    const top = label();
    parts.forEach(item);
    code.push(Op.Next, top);
    code[exit] = label();
  }

  function list(shape: ShapeOf<"list">): void {
    const { item: element, length } = shape;
    const raw = traced ? 0 : rawSize(element);
    if (raw && length && raw * length <= MAX_COPY) {
      copy(raw * length);
      return;
    }
    code.push(...(length === undefined ? [Op.Count, shape.max] : [Op.Times, length]));
    if (raw) code.push(Op.Run, Op.Copy, raw);
    else if (!traced && isRunOfVarints(element)) code.push(Op.Run, varintOp(element), element.type.size);
    else repeat([element]);
  }

  function variants({ bodies }: ShapeOf<"enum">): void {
    const table = code.push(Op.Variant, bodies.length);
    const exits: number[] = [];
    for (const _ of bodies) code.push(0);
    bodies.forEach((body, index) => {
      if (!body) {
        exits.push(table + index);
        return;
      }
      code[table + index] = label();
      item(body);
      exits.push(jump(Op.Jump));
    });
    for (const exit of exits) code[exit] = label();
  }

  function inline(shape: Shape): void {
    switch (shape.kind) {
      case "unit":
        break;
      case "bool":
        code.push(Op.Bool);
        break;
      case "char":
        code.push(Op.Char);
        break;
      case "number":
        if (isRaw(shape)) copy(shape.type.size);
        else if (shape.order) code.push(Op.Reverse, shape.type.size);
        else code.push(varintOp(shape));
        if (shape.safe) code.push(Op.Safe, shape.type.size, Number(shape.type.signed));
        break;
      case "string":
      case "bytes":
        code.push(shape.kind === "string" ? Op.String : Op.Bytes, shape.max);
        break;
      case "option": {
        const none = jump(Op.Option);
        item(shape.inner);
        code[none] = label();
        break;
      }
      case "list":
        list(shape);
        break;
      case "tuple":
      case "record":
        shape.items.forEach(item);
        break;
      case "map":
        code.push(Op.Count, shape.max);
        repeat([shape.key, shape.value]);
        break;
      case "enum":
        variants(shape);
        break;
      case "transform":
        item(shape.inner);
        break;
      case "recur":
        // The trace has the target as an item of its own.
        if (traced) code.push(Op.Mark);
        call(shape.target, 1);
        break;
      default:
        shape satisfies never;
    }
  }

  if (traced) code.push(Op.Mark);
  inline(root);
  code.push(Op.End);
  const addresses = new Map<Shape, number>();
  for (const shape of routines.keys()) {
    addresses.set(shape, label());
    inline(shape);
    code.push(Op.Return);
  }
  for (const [shape, address] of addresses) for (const caller of routines.get(shape) ?? []) code[caller] = address;
  return code;
}

/** Whether a number's bytes are the same on the wire and on the tape. */
function isRaw({ type, order }: ShapeOf<"number">): boolean {
  return type.float || type.size === 1 || order === "le";
}

function isRunOfVarints(shape: Shape): shape is ShapeOf<"number"> {
  return shape.kind === "number" && !isRaw(shape) && !shape.order && !shape.safe && shape.type.size <= 8;
}

function varintOp({ type }: ShapeOf<"number">): Op {
  return Op.U16 + 2 * (Math.log2(type.size) - 1) + Number(type.signed);
}

/** The size of a shape that is raw numbers and nothing else. Otherwise zero. */
function rawSize(shape: Shape): number {
  if (shape.kind === "number") return isRaw(shape) && !shape.safe ? shape.type.size : 0;
  if (shape.separate) return 0;
  let size = 0;
  if (shape.kind === "list") size = (shape.length ?? 0) * rawSize(shape.item);
  if (shape.kind === "tuple" || shape.kind === "record") {
    const sizes = shape.items.map(rawSize);
    size = sizes.includes(0) ? 0 : sizes.reduce((sum, part) => sum + part, 0);
  }
  return size < 2 ** 31 ? size : 0;
}
