// Turns a shape into the engine's bytecode. This much is the same for every wire: marks, loops and
// calls. A dialect adds the ops of each kind.

import { Header, Op } from "../../assembly/engine/abi.js";
import { columnsOf } from "../schema/columns.js";
import type { Shape, ShapeOf } from "../schema/shape.js";

/** Adds a shape's own ops, and its parts through `item`. In a row of columns, each member comes after `before`. */
export type Dialect = (assembler: Assembler, shape: OwnShape, before?: (index: number) => void) => void;

export type OwnShape = Exclude<Shape, { kind: "transform" | "recur" }>;

export class Assembler {
  readonly code: number[] = [];
  /** Where the last op starts, unless a jump lands after it. Neighbours may then share that op. */
  lastOp = -1;
  /** The operands that wait for the address of a separate shape's code. */
  readonly #calls: [operand: number, target: Shape][] = [];

  /** A `traced` program has a mark before every item: it is slower, but it says where each item lies. */
  constructor(
    readonly dialect: Dialect,
    readonly traced: boolean,
  ) {}

  /** The whole program. */
  assemble(root: Shape): number[] {
    this.#mark();
    this.#inline(root);
    this.emit(Op.End);
    const addresses = new Map<Shape, number>();
    for (const [operand, target] of this.#calls) {
      if (!addresses.has(target)) {
        addresses.set(target, this.label());
        this.#inline(target);
        this.emit(Op.Return);
      }
      this.code[operand] = addresses.get(target) as number;
    }
    return this.code;
  }

  /** Adds an op, and returns the index of its first operand. */
  emit(...words: number[]): number {
    this.lastOp = this.code.length;
    this.code.push(...words);
    return this.lastOp + 1;
  }

  /** Adds a length and its bytes, in whole words. No op may run into them. */
  addBytes(bytes: Uint8Array): void {
    this.emit(bytes.length);
    for (let at = 0; at < bytes.length; at += 4) {
      this.code.push(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    }
  }

  /** The offset of the next op in the program. */
  label(): number {
    this.lastOp = -1;
    return Header.Code + 4 * this.code.length;
  }

  item(shape: Shape): void {
    this.#mark();
    if (shape.separate) this.#call(shape, 0);
    else this.#inline(shape);
  }

  /** Repeats the counted rows of `parts`. `fill` may write a row's ops in its own way. */
  repeat(parts: Shape[], fill?: () => void): void {
    if (parts.every((part) => part.empty)) this.emit(Op.Empty);
    const exit = this.emit(Op.Loop, 0);
    const top = this.label();
    if (fill) fill();
    else for (const part of parts) this.item(part);
    this.emit(Op.Next, top);
    this.code[exit] = this.label();
  }

  /** Adds each variant's body, and fills in the table of targets that starts at index `table`. */
  branches(bodies: (Shape | undefined)[], table: number): void {
    const exits = bodies.map((body, index) => {
      if (!body) return table + index;
      this.code[table + index] = this.label();
      this.item(body);
      return this.emit(Op.Jump, 0);
    });
    for (const exit of exits) this.code[exit] = this.label();
  }

  #mark(): void {
    if (this.traced) this.emit(Op.Mark);
  }

  #call(target: Shape, levels: number): void {
    // Shared parts can make a type of no bytes huge, so each call of one is charged by its weight.
    if (target.empty) this.emit(Op.Times, target.weight, Op.Empty);
    this.#calls.push([this.emit(Op.Call, 0, levels), target]);
  }

  #inline(shape: Shape): void {
    if (shape.kind === "transform") {
      this.item(shape.inner);
    } else if (shape.kind === "recur") {
      // The trace has the target as an item of its own.
      this.#mark();
      this.#call(shape.target, 1);
    } else if (shape.kind === "list" && shape.view === "columns") {
      this.#columns(shape);
    } else {
      this.dialect(this, shape);
    }
  }

  /** `tape/columns.ts` has the layout. A traced program has plain rows in its place. */
  #columns(shape: ShapeOf<"list">): void {
    const columns = columnsOf(shape).map(({ size }) => ({ size: this.traced ? 0 : size }));
    const direct = columns.filter(({ size }) => size).length;
    this.emit(Op.Count, shape.max);
    // Each `Column` op keeps its column's place. The tape's own place waits in the first one's spare word.
    const places = columns.map(({ size }) => {
      if (size) this.emit(Op.Column, size, direct, 0, 0);
      return size && this.label() - 8;
    });
    const home = (places.find((place) => place) ?? 0) + 4;
    let current = home;
    const turnTo = (place: number): void => {
      if (place !== current) this.emit(Op.Switch, current, place);
      current = place;
    };
    this.repeat([shape.item], () => {
      this.#mark();
      this.dialect(this, shape.item as ShapeOf<"record">, (index) => turnTo(places[index] || home));
      turnTo(home);
    });
  }
}
