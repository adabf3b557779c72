// A seq of structs as one object with a column for each field.
//
// On the tape, the count is followed by each number or bool column in its final layout, and then by
// the rows' other fields. While it runs a row, the engine switches its tape to each column in turn.

import { COLUMN_GAP, Op } from "../../../assembly/engine/abi.js";
import { Status } from "../../../assembly/wire/status.js";
import { badSchema } from "../../errors.js";
import { partsOf, type Shape, type ShapeOf } from "../../schema/shape.js";
import { tagOf } from "../../wording.js";
import { Fault, mismatch, within } from "../fault.js";
import { ownField } from "../flattener.js";
import { isInherited } from "../materializer.js";
import type { Extra } from "./extra.js";

export interface Column {
  name: string;
  shape: Shape;
  /** `Array`, or the name of a typed array. */
  type: string;
  /** The size of an item that the engine stores in the column itself. Otherwise zero. */
  size: number;
}

export function columnsOf(list: ShapeOf<"list">): Column[] {
  const { item } = list;
  // The program itself keeps the columns' places, so it cannot be in two sets of them at once.
  if (item.kind !== "record" || leadsTo(item, list))
    throw badSchema("the rows of asColumns cannot hold those columns again");
  return item.items.map((shape, index) => {
    const name = item.names[index];
    if (shape.kind === "bool") return { name, shape, type: "Uint8Array", size: 1 };
    if (shape.kind !== "number" || (shape.type.size > 8 && !shape.safe)) return { name, shape, type: "Array", size: 0 };
    return shape.safe
      ? { name, shape, type: "Float64Array", size: 0 }
      : { name, shape, type: `${shape.type.stem}Array`, size: shape.type.size };
  });
}

function leadsTo(start: Shape, goal: Shape): boolean {
  const reached = new Set([start]);
  for (const shape of reached)
    for (const part of shape.kind === "recur" ? [shape.target] : partsOf(shape)) reached.add(part);
  return reached.has(goal);
}

export function constructorOf(type: string): Uint8ArrayConstructor {
  return globalThis[type as "Uint8Array"];
}

export const columnsExtra: Extra<ShapeOf<"list">> = {
  assemble(shape, out) {
    const columns = columnsOf(shape);
    const direct = columns.filter(({ size }) => size).length;
    out.emit(Op.Count, shape.max);
    // Each `Column` op keeps its column's place. The tape's own place waits in the first one's spare word.
    const places = columns.map(({ size }) => {
      if (size) out.emit(Op.Column, size, direct, 0, 0);
      return size && out.label() - 8;
    });
    const home = (places.find((place) => place) ?? 0) + 4;
    let current = home;
    const turnTo = (place: number): void => {
      if (place !== current) out.emit(Op.Switch, current, place);
      current = place;
    };
    out.repeat([shape.item], () => {
      out.dialect(out, shape.item as ShapeOf<"record">, (index) => turnTo(places[index] || home));
      turnTo(home);
    });
  },

  materializer(shape, part) {
    const columns = columnsOf(shape);
    const others = columns.flatMap((column, index) => (column.size ? [] : [{ index, read: part(column.shape) }]));
    return (tape) => {
      const count = tape.index();
      const arrays = columns.map(({ type, size }): unknown[] | Uint8Array => {
        if (!size) return new (constructorOf(type))(count);
        const start = tape.take(count * size + COLUMN_GAP);
        return new (constructorOf(type))(tape.memory.slice(start, start + count * size).buffer);
      });
      for (let row = 0; others.length && row < count; row++) {
        for (let other = 0; other < others.length; other++) arrays[others[other].index][row] = others[other].read(tape);
      }
      return Object.fromEntries(columns.map(({ name }, index) => [name, arrays[index]]));
    };
  },

  flattener(shape, part) {
    const columns = columnsOf(shape);
    const others = columns.flatMap((column, index) => (column.size ? [] : [{ index, write: part(column.shape) }]));
    return (tape, start, value) => {
      if (tagOf(value) !== "Object") throw mismatch(shape, value, "an object of columns");
      const object = value as Record<string, unknown>;
      const arrays = columns.map(
        ({ name }) => (isInherited(name) ? ownField(object, name) : object[name]) as Uint8Array,
      );
      const count = arrays[0]?.length;
      for (const [index, column] of columns.entries()) checkColumn(column, arrays[index], count);

      tape.admit(shape, count, shape.item.empty);
      let at = tape.index(start, count);
      for (const [index, { size }] of columns.entries()) {
        const { buffer, byteOffset } = arrays[index];
        if (size)
          at = tape.fit((count ? tape.raw(at, new Uint8Array(buffer, byteOffset, count * size)) : at) + COLUMN_GAP);
      }
      for (let row = 0; others.length && row < count; row++) {
        for (const { index, write } of others) {
          try {
            at = write(tape, at, arrays[index][row]);
          } catch (thrown) {
            throw within(thrown, [row, columns[index].name]);
          }
        }
      }
      return at;
    };
  },
};

function checkColumn({ name, shape, type }: Column, array: Uint8Array, count: number): void {
  const isRight = type === "Array" ? Array.isArray(array) : ArrayBuffer.isView(array) && tagOf(array) === type;
  if (!isRight) throw within(mismatch(shape, array, `an instance of ${type}`), [name]);
  if (array.length !== count) {
    throw within(
      new Fault(Status.BadValue, `expected ${count} items, as the first column has, found ${array.length}`),
      [name],
    );
  }
  const row = shape.kind === "bool" ? array.findIndex((flag) => flag > 1) : -1;
  if (row >= 0) throw within(mismatch(shape, array[row], "0 or 1"), [row, name]);
}
