// Where the type that reads some postcard bytes differs from the type that wrote them, and whether that does harm.

import { formatPath, type Path } from "../../bindings/errors.js";
import { coreOf, partsOf, type Shape, type ShapeOf, shapeOf, UNBOUNDED } from "../../bindings/schema/shape.js";
import { plural } from "../../bindings/wording.js";
import { variantsOf } from "./declared.js";
import type { Identity } from "./identical.js";
import { heightOf } from "./samples.js";
import { inside, paired, type Rows, type Slot, UNNAMED } from "./slots.js";

export interface Difference {
  path: Path;
  reason: string;
  /** Where to look for a message that shows the harm. Left out if there is none. */
  harm?: Harm;
}

export interface Harm {
  /** To the part of the writer's type. */
  route: number[];
  /** A length that the part must have. */
  length?: number;
  /** A number that it must be. */
  value?: bigint;
  /** Whether the part's bytes are taken for those of another type. */
  isMistaken?: boolean;
  /** Whether the reader is sure to notice. */
  onlyFails?: boolean;
}

export interface Sides {
  /** Each is `old` or `new`. */
  writer: string;
  reader: string;
  fillsDefaults: boolean;
}

/** Whether nothing follows a part in the writer's message, and in the reader's. */
type Ends = [writer: boolean, reader: boolean];

const BYTE = /* @__PURE__ */ shapeOf({ kind: "u8" });

export function differences(written: Shape, read: Shape, sides: Sides, identity: Identity): Difference[] {
  const { writer, reader, fillsDefaults } = sides;
  const found: Difference[] = [];
  const met = new Map<Shape, Map<Shape, Set<string>>>();
  const harmless = (path: Path, reason: string): void => void found.push({ path, reason });
  const harmful = ({ path, route }: Pick<Slot, "path" | "route">, reason: string, more?: Partial<Harm>): void =>
    void found.push({ path, reason, harm: { route, ...more } });

  function isNew(left: Shape, right: Shape, detail: string): boolean {
    const details = met.get(left)?.get(right) ?? new Set<string>();
    met.set(left, (met.get(left) ?? new Map()).set(right, details));
    return details.size < details.add(detail).size;
  }

  function compareRows(owner: Slot, left: Slot[], right: Slot[], [writerEnds, readerEnds]: Ends): void {
    const rows = paired(left, right, identity);
    const { pairs, unread, unwritten } = rows;
    const move = firstMove(rows);
    for (const [index, [one, other]] of pairs.slice(0, move?.index).entries()) {
      const isLast = index === pairs.length - 1;
      const [from, to] = [one.path.at(-1), other.path.at(-1)];
      if (one.names.length && typeof from === "string" && typeof to === "string" && from !== to) {
        harmless(one.path, `is read as ${formatPath(other.path)}, which is in its place`);
      }
      compare(one, other, [writerEnds && isLast && !unread.length, readerEnds && isLast && !unwritten.length]);
    }
    if (move) {
      const [one, other] = pairs[move.index];
      const member = move.name.startsWith(UNNAMED) ? "a member" : `\`${move.name}\``;
      harmful(one, `is read as ${formatPath(other.path) || "the value"}, since ${member} has another place`);
    } else if (unread.length && readerEnds) {
      harmless(unread[0].path, `is not in the ${reader} type, and is left unread, which needs a frame and no checksum`);
    } else if (unread.length) {
      harmful(unread[0], `is not in the ${reader} type, which takes its bytes for what follows`);
    } else if (unwritten.length) {
      missing({ ...owner, path: unwritten[0].path }, unwritten, writerEnds);
    }
  }

  function missing(at: Slot, slots: Slot[], isAtEnd: boolean): void {
    const lacking = slots.find(({ hasDefault, shape }) => !hasDefault && !(shape.kind === "bytes" && shape.isRest));
    const cause = `is not in the ${writer} data`;
    if (!isAtEnd) harmful(at, `${cause}, and more data follows, so no default can stand in for it`);
    else if (lacking) harmful({ ...at, path: lacking.path }, `${cause}, and has no default`);
    else if (fillsDefaults) for (const { path } of slots) harmless(path, `${cause}, and takes its default`);
    else harmful(at, `${cause}; a reader with --fill-defaults or fillDefaults gives it its default`);
  }

  function compare(one: Slot, other: Slot, ends: Ends): void {
    const [left, right] = [one.shape, other.shape];
    if (identity.holds(left, right)) return;
    // A type that is used in many places, or inside itself, is compared once.
    const isLeaf = !partsOf(left).length && left.kind !== "enum";
    const [place, detail] = isLeaf ? [one.owner, one.route.at(-1)] : [left, ends];
    if (place && !isNew(place, right, `${detail}`)) return;
    const change = `${showShape(left)} is read as ${showShape(right)}`;

    if (left.kind === "option" && right.kind === "option") {
      const some = inside(one, left.inner, 0);
      compareRows(some, [some], [inside(other, right.inner, 0)], ends);
    } else if (left.kind === "enum" && right.kind === "enum") {
      compareEnums(one, other, ends);
    } else if (left.kind === "number" && right.kind === "number" && haveOneEncoding(left, right)) {
      if (left.type.size < right.type.size) harmless(one.path, change);
      else if (left.type.size > right.type.size) harmful(one, `${change}, which is narrower`);
      compareNumbered(one, other);
    } else if (isText(left) && right.kind === "string") {
      compareBounds(one, left.kind === "char" ? 4 : left.max, right.max, "byte");
    } else if (left.kind === "string" && right.kind === "char") {
      harmful(one, `${change}, which is one character`, { length: 2 });
    } else if (left.hasRest && right.hasRest && left.kind === "bytes" && right.kind === "bytes") {
      compareBounds(one, left.max, right.max, "byte");
    } else if (isCollection(left) && isCollection(right)) {
      compareBounds(one, left.max, right.max, "item");
      if (right.kind === "map" && left.kind !== "map")
        harmful(one, `${change}, which drops a repeated key`, { length: 2 });
      const items = itemsOf(other);
      const hasOneAtMost =
        right.max < 2 || ("length" in right && right.length === 1) || items.every(({ shape }) => shape.empty);
      compareRows({ ...one, route: [...one.route, 0] }, itemsOf(one), items, [false, ends[1] && hasOneAtMost]);
    } else {
      harmful(one, `${change}, which has other bytes or another meaning`, { isMistaken: true });
    }
  }

  function compareBounds(at: Slot, most: number, allowed: number, unit: string): void {
    const limit = `the ${reader} type holds ${allowed === UNBOUNDED ? `any number of ${unit}s` : plural(allowed, unit)}`;
    if (most > allowed) harmful(at, `${limit}, and the ${writer} one more`, { length: allowed + 1, onlyFails: true });
    else if (most < allowed) harmless(at.path, `${limit}, and the ${writer} one fewer`);
  }

  /** For enums that are sent as numbers. */
  function compareNumbered(one: Slot, other: Slot): void {
    const [left, right] = [one.shape, other.shape].map(variantsOf);
    if (!left || !right) return;
    const [written, read] = [new Set(left.values()), new Set(right.values())];
    for (const [value, name] of left) {
      const [at, taken] = [{ ...one, path: [...one.path, name] }, right.get(value)];
      if (taken === name) continue;
      if (taken === undefined) {
        harmful(at, `the ${reader} type has no variant with the number ${value}`, { value, onlyFails: true });
      } else if (read.has(name) || written.has(taken)) {
        harmful(at, `its number, ${value}, is that of ${taken} in the ${reader} type`, { value });
      } else {
        harmless(at.path, `is read as ${taken}, which has its number`);
      }
    }
    for (const [value, name] of right) {
      if (!left.has(value) && !written.has(name)) harmless([...other.path, name], `is only in the ${reader} type`);
    }
  }

  function compareEnums(one: Slot, other: Slot, ends: Ends): void {
    const [left, right] = [one.shape, other.shape] as ShapeOf<"enum">[];
    for (const [index, name] of left.names.entries()) {
      const [body, taken] = [left.bodies[index], right.names[index]];
      const variant = inside(one, body ?? one.shape, index, name);
      // No message has such a variant.
      if (body && heightOf(body) === Infinity) continue;
      if (index >= right.names.length) {
        const fallback = right.names[right.other ?? -1];
        if (fallback === name && !body) continue;
        const fate = fallback === undefined ? "" : `, which reads it as ${fallback}`;
        harmful(variant, `the ${reader} type has no variant with the index ${index}${fate}`);
      } else if (hasMoved(left, right, index)) {
        harmful(variant, `its index, ${index}, is that of ${taken} in the ${reader} type`);
      } else if (right.other === index && left.other !== index && placeIn(right, left, index) !== index) {
        harmful(variant, `is read as ${taken}, which stands for any variant that the ${reader} type lacks`);
      } else {
        if (taken !== name) harmless(variant.path, `is read as ${taken}, which has its index`);
        const read = right.bodies[index];
        compareRows(variant, body ? [variant] : [], read ? [inside(other, read, index, taken)] : [], ends);
      }
    }
    for (const name of right.names.slice(left.names.length)) {
      if (!left.names.includes(name)) harmless([...other.path, name], `is only in the ${reader} type`);
    }
  }

  const [left, right] = [written, read].map(
    (shape): Slot => ({ shape: coreOf(shape), path: [], route: [], names: [] }),
  );
  compareRows(left, [left], [right], [true, true]);
  return found;
}

/** The first pair of slots where a member has moved: the writer has its name in one slot, and the reader in another. */
function firstMove({ pairs, unread, unwritten }: Rows): { index: number; name: string } | undefined {
  const only = (own: Slot, other: Slot): string[] => own.names.filter((name) => !other.names.includes(name));
  const left = new Set([...pairs.flatMap(([one, other]) => only(one, other)), ...unread.flatMap(({ names }) => names)]);
  const come = new Set([
    ...pairs.flatMap(([one, other]) => only(other, one)),
    ...unwritten.flatMap(({ names }) => names),
  ]);
  for (const [index, [one, other]] of pairs.entries()) {
    const name = only(one, other).find((own) => come.has(own)) ?? only(other, one).find((own) => left.has(own));
    if (name !== undefined) return { index, name };
  }
  return undefined;
}

/** Where a variant of `from` stands in `among`: by its name, its name in Rust, or an alias. */
function placeIn(among: ShapeOf<"enum">, from: ShapeOf<"enum">, index: number): number {
  const [name, ident] = [from.names[index], from.namings[index].key];
  const places = [
    among.names.indexOf(name),
    among.namings.findIndex(({ key }) => key !== undefined && key === ident),
    among.namings.findIndex(({ aliases }) => aliases?.includes(name)),
  ];
  return places.find((place) => place >= 0) ?? -1;
}

function hasMoved(left: ShapeOf<"enum">, right: ShapeOf<"enum">, index: number): boolean {
  const place = placeIn(right, left, index);
  return place !== index && (place >= 0 || ![-1, index].includes(placeIn(left, right, index)));
}

/** Varints of one sign are alike, whatever their width. */
function haveOneEncoding(one: ShapeOf<"number">, other: ShapeOf<"number">): boolean {
  const isVarint = ({ type, order }: ShapeOf<"number">): boolean => !type.float && type.size > 1 && !order;
  if (one.type.name === other.type.name && one.order === other.order) return true;
  return isVarint(one) && isVarint(other) && one.type.signed === other.type.signed;
}

function isText(shape: Shape): shape is ShapeOf<"string" | "char"> {
  return shape.kind === "string" || shape.kind === "char";
}

function isCollection(shape: Shape): shape is ShapeOf<"list" | "map" | "bytes"> {
  return shape.kind === "list" || shape.kind === "map" || (shape.kind === "bytes" && !shape.isRest);
}

function itemsOf(slot: Slot): Slot[] {
  const { shape } = slot;
  if (shape.kind === "map") return [inside(slot, shape.key, 0, 0, "key"), inside(slot, shape.value, 1, 0, "value")];
  return [{ ...inside(slot, shape.kind === "list" ? shape.item : BYTE, 0, 0), hasDefault: false }];
}

function showShape(shape: Shape): string {
  if (shape.kind === "number") return shape.order ? `a ${shape.order} fixint of ${shape.type.name}` : shape.type.name;
  if (shape.kind === "bytes") return shape.isRest ? "the rest of the frame" : "bytes";
  return shape.kind === "option" || shape.kind === "enum"
    ? `an ${shape.kind}`
    : `a ${shape.kind === "list" ? "seq" : shape.kind}`;
}
