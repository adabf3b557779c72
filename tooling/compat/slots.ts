// Postcard writes structs, tuples and arrays as their members alone. So two types are compared as two rows of slots,
// which are the parts that have bytes of their own.

import { isOptional } from "../../bindings/engine/defaults.js";
import { badSchema, type Path } from "../../bindings/errors.js";
import { coreOf, type Shape } from "../../bindings/schema/shape.js";
import type { Identity } from "./identical.js";

export interface Slot {
  shape: Shape;
  /** The shape that it lies directly in. */
  owner?: Shape;
  path: Path;
  /** The index of each part on the way from the message. */
  route: number[];
  /** The names of the fields that it lies in, within its row, and their aliases. A member with no name has its route. */
  names: string[];
  /** Whether `fillDefaults` can stand in for it. `undefined` if it is no field, though it may hold some. */
  hasDefault?: boolean | undefined;
}

export interface Rows {
  pairs: [written: Slot, read: Slot][];
  /** What one side has after the other has ended. At most one of these has any. */
  unread: Slot[];
  unwritten: Slot[];
}

export const UNNAMED = "\0";

/** A type that uses each part twice has a million slots after twenty levels. */
const MAX_SLOTS = 100_000;

/** `steps` are what a path shows for it, if anything. */
export function inside(slot: Slot, shape: Shape, index: number, ...steps: Path): Slot {
  return {
    shape: coreOf(shape),
    owner: slot.shape,
    path: [...slot.path, ...steps],
    route: [...slot.route, index],
    names: [],
  };
}

export function paired(written: Slot[], read: Slot[], identity: Identity): Rows {
  const [left, right] = [written, read].map(reversed);
  const pairs: Rows["pairs"] = [];
  const open = (stack: Slot[]): void => {
    for (const member of reversed(membersOf(stack.pop() as Slot))) stack.push(member);
  };
  for (let steps = 0; left.length && right.length; steps++) {
    if (steps > MAX_SLOTS) throw badSchema(`the types differ in more than ${MAX_SLOTS} parts; compare smaller ones`);
    const [{ shape: one }, { shape: other }] = [left[left.length - 1], right[right.length - 1]];
    const areAlike = (isArray(one) && isArray(other) && one.length === other.length) || identity.holds(one, other);
    if (areAlike || !(isGroup(one) || isGroup(other))) {
      pairs.push([left.pop() as Slot, right.pop() as Slot]);
      continue;
    }
    if (isGroup(one)) open(left);
    if (isGroup(other)) open(right);
  }
  // A whole struct that is no field, such as a variant's new body, is filled field by field.
  while (right.at(-1)?.hasDefault === undefined && right.length && isStruct(right[right.length - 1].shape)) open(right);
  return { pairs, unread: left.reverse(), unwritten: right.reverse() };
}

function reversed(slots: Slot[]): Slot[] {
  return slots.filter(({ shape }) => !shape.empty).reverse();
}

function isArray(shape: Shape): shape is Shape & { kind: "list"; length: number } {
  return shape.kind === "list" && shape.length !== undefined;
}

function isStruct({ kind }: Shape): boolean {
  return kind === "record" || kind === "tuple";
}

function isGroup(shape: Shape): boolean {
  return isStruct(shape) || isArray(shape);
}

function membersOf(slot: Slot): Slot[] {
  const { shape, names } = slot;
  const unnamed = (index: number): string => `${UNNAMED}${slot.route} ${index}`;
  if (isArray(shape)) {
    const length = Math.min(shape.length, MAX_SLOTS + 1);
    return Array.from({ length }, (_, index) => ({
      ...inside(slot, shape.item, index, index),
      names: [...names, unnamed(index)],
      hasDefault: false,
    }));
  }
  if (shape.kind !== "record" && shape.kind !== "tuple") return [slot];
  return shape.items.map((item, index) => {
    const { aliases = [], key, default: given } = shape.attributes?.[index] ?? {};
    const own = shape.kind === "record" ? [shape.names[index], ...aliases] : [unnamed(index)];
    return {
      ...inside(slot, item, index, shape.kind === "record" ? own[0] : index),
      names: [...names, ...own, ...(key ? [`${key}`] : [])],
      hasDefault: !!given || isOptional(shape, index),
    };
  });
}
