// A seq of structs as one object with a column for each field.
//
// On the tape, the count is followed by each number or bool column in its final layout, and then by
// the rows' other fields. While it runs a row, the engine switches its tape to each column in turn.

import { COLUMN_GAP } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { type Column, columnsOf } from "../schema/columns.js";
import type { Shape, ShapeOf } from "../schema/shape.js";
import { tagOf } from "../wording.js";
import { Fault, mismatch, within } from "./fault.js";
import { isInherited, ownField } from "./properties.js";
import type { Materializer } from "./reader.js";
import { constructorOf } from "./typed.js";
import type { Flattener } from "./writer.js";

export function columnsMaterializer(shape: ShapeOf<"list">, part: (shape: Shape) => Materializer): Materializer {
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
}

export function columnsFlattener(shape: ShapeOf<"list">, part: (shape: Shape) => Flattener): Flattener {
  const columns = columnsOf(shape);
  const others = columns.flatMap((column, index) => (column.size ? [] : [{ index, write: part(column.shape) }]));
  return (tape, start, value) => {
    if (tagOf(value) !== "Object") throw mismatch(shape, value, "an object of columns");
    const object = value as Record<string, unknown>;
    const arrays = columns.map(({ name }) => (isInherited(name) ? ownField(object, name) : object[name]) as Uint8Array);
    const count = arrays[0]?.length;
    for (const [index, column] of columns.entries()) checkColumn(column, arrays[index], count);

    tape.admit(shape, count, shape.item.empty);
    let at = tape.index(start, count);
    for (const [index, { size }] of columns.entries()) {
      const { buffer, byteOffset } = arrays[index];
      if (size) at = tape.gap(count ? tape.raw(at, new Uint8Array(buffer, byteOffset, count * size)) : at);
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
}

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
