// Builds a large value a little at a time. It goes down into containers until the parts are small,
// and leaves those to the usual materializers. Each `yield` is a chance to let other tasks run.

import { COLUMN_GAP } from "../../assembly/engine/abi.js";
import { materializerOf } from "../compile/index.js";
import { columnsOf } from "../schema/columns.js";
import type { Shape, ShapeOf } from "../schema/shape.js";
import { setOwn } from "../tape/properties.js";
import type { TapeReader } from "../tape/reader.js";
import { transformMaterializer } from "../tape/transform.js";
import { constructorOf } from "../tape/typed.js";

export type Steps<T> = Generator<void, T>;

/** Bytes of tape that take well under a millisecond to build, and bytes that take about that to copy. */
const STEP = 16 << 10;
const COPY_STEP = 1 << 20;

export function* copyInSteps(source: Uint8Array): Steps<ArrayBuffer> {
  const copy = new Uint8Array(source.length);
  for (let at = 0; at < copy.length; at += COPY_STEP) {
    if (at) yield;
    copy.set(source.subarray(at, at + COPY_STEP), at);
  }
  return copy.buffer;
}

/** `room` is the most tape that the value is thought to take. */
export function* buildInSteps(shape: Shape, tape: TapeReader, room: number): Steps<unknown> {
  if (room <= STEP && shape.kind !== "bytes") return materializerOf(shape)(tape);
  const end = tape.at + room;
  const part = (inner: Shape): Steps<unknown> => buildInSteps(inner, tape, end - tape.at);

  /** Reads `count` rows of the given parts, and hands each part's value to `keep`. */
  function* rows(
    count: number,
    parts: Shape[],
    keep: (row: number, index: number, value: unknown) => void,
  ): Steps<void> {
    const isSmall = (end - tape.at) / count <= STEP;
    const readers = parts.map(materializerOf);
    for (let row = 0; row < count && parts.length; yield) {
      if (isSmall) row = smallRows(tape, readers, row, count, keep);
      else for (const [index, inner] of parts.entries()) keep(row, index, yield* part(inner));
      if (!isSmall) row++;
    }
  }

  function* typed(type: string, size: number): Steps<unknown> {
    const start = tape.take(size);
    return new (constructorOf(type))(yield* copyInSteps(tape.memory.subarray(start, start + size)));
  }

  function* columns(list: ShapeOf<"list">, count: number): Steps<unknown> {
    const all = columnsOf(list);
    const arrays: unknown[][] = [];
    for (const { type, size } of all) {
      arrays.push((size ? yield* typed(type, count * size) : new (constructorOf(type))(count)) as unknown[]);
      if (size) tape.take(COLUMN_GAP);
      yield;
    }
    const others = arrays.filter((_, index) => !all[index].size);
    yield* rows(
      count,
      all.flatMap((column) => (column.size ? [] : column.shape)),
      (row, index, value) => {
        others[index][row] = value;
      },
    );
    return Object.fromEntries(all.map(({ name }, index) => [name, arrays[index]]));
  }

  switch (shape.kind) {
    case "unit":
    case "bool":
    case "char":
    case "number":
    case "string":
    case "any":
      return materializerOf(shape)(tape);
    case "bytes":
      return new Uint8Array(yield* copyInSteps(tape.memory.subarray(tape.index(), tape.index())));
    case "option": {
      if (!tape.memory[tape.at++]) return null;
      const some = yield* part(shape.inner);
      return shape.boxed ? { some } : some;
    }
    case "list": {
      const { item, view } = shape;
      const count = shape.length ?? tape.index();
      if (view === "columns") return yield* columns(shape, count);
      if (view && item.kind === "number") return yield* typed(`${item.type.stem}Array`, count * item.type.size);
      const items = new Array(count);
      yield* rows(count, [item], (row, _, value) => {
        items[row] = value;
      });
      return items;
    }
    case "tuple":
    case "record": {
      const values: unknown[] = [];
      for (const item of shape.items) values.push(yield* part(item));
      return shape.kind === "tuple"
        ? values
        : Object.fromEntries(shape.names.map((name, index) => [name, values[index]]));
    }
    case "map": {
      const entries = shape.view ? {} : new Map();
      let key: unknown;
      const count = tape.index();
      yield* rows(count, [shape.key, shape.value], (_, index, value) => {
        if (!index) key = value;
        else if (entries instanceof Map) entries.set(key, value);
        else setOwn(entries, key as string, value, count);
      });
      return entries;
    }
    case "enum": {
      const index = tape.index();
      const [tag, body] = [shape.names[index], shape.bodies[index]];
      return shape.view ? tag : body ? { tag, value: yield* part(body) } : { tag };
    }
    case "transform": {
      const value = yield* part(shape.inner);
      return transformMaterializer(shape, () => value)(tape);
    }
    case "recur":
      return yield* part(shape.target);
  }
}

/** One step's worth. It stands apart from the generator so that the engine optimizes it. Returns the next row. */
function smallRows(
  tape: TapeReader,
  readers: ((tape: TapeReader) => unknown)[],
  first: number,
  count: number,
  keep: (row: number, index: number, value: unknown) => void,
): number {
  const [stop, last] = [tape.at + STEP, Math.min(count, first + STEP)];
  let row = first;
  for (; row < last && tape.at < stop; row++) {
    for (let index = 0; index < readers.length; index++) keep(row, index, readers[index](tape));
  }
  return row;
}
