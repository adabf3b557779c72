// A shape is a schema reduced to what bytes and values depend on. Newtypes and `lazy` are gone,
// structs are tuples or records, and each cycle passes through one `recur`. Programs, readers and
// writers are all made from shapes.

import { badSchema } from "../errors.js";
import { quote } from "../wording.js";
import type { EnumAttributes, Naming, StructAttributes } from "./attributes.js";
import { type BodyNode, type Conversion, isNullable, MAX_HEIGHT, type Node, type WithAttributes } from "./node.js";
import { type NumberType, numberType } from "./numbers.js";

type Outline =
  | { kind: "unit"; isStruct?: true }
  | { kind: "bool" }
  | { kind: "char" }
  /** `safe`: a wide integer whose value is a number. */
  | { kind: "number"; type: NumberType; order: "le" | "be" | undefined; safe: boolean }
  | { kind: "string"; max: number }
  /** `isRest`: they have no length on the wire, and run to the end of the message. */
  | { kind: "bytes"; max: number; isRest?: true; isSeq?: boolean | undefined }
  /** `boxed`: Some is `{ some: value }`. */
  | { kind: "option"; inner: Shape; boxed: boolean }
  /** A seq, or an array if it has a `length`. */
  | { kind: "list"; item: Shape; length: number | undefined; max: number; view: "typed" | "columns" | undefined }
  | ({ kind: "tuple"; items: Shape[] } & WithAttributes)
  | ({ kind: "record"; names: string[]; items: Shape[] } & WithAttributes & StructAttributes)
  | { kind: "map"; key: Shape; value: Shape; max: number; view: "object" | undefined }
  /** A unit variant has no body. */
  | ({
      kind: "enum";
      names: string[];
      bodies: (Shape | undefined)[];
      view: "name" | undefined;
      namings: Naming[];
      place: string | undefined;
    } & EnumAttributes)
  /** A value that says its own type. With `isTime`, that must be a time. Its format supplies the code for it. */
  | { kind: "any"; isTime: boolean; place: string | undefined }
  | ({ kind: "transform"; inner: Shape } & Conversion)
  /** One level further into a recursive type. */
  | { kind: "recur"; target: Shape };

interface Facts {
  /** Whether it takes no room on the tape. */
  empty: boolean;
  /** Whether its code stands alone and is called. Other code is repeated wherever it is used. */
  separate: boolean;
  /** The shapes in its code, where a separate one counts once. */
  weight: number;
  height: number;
  /** Whether a string lies anywhere inside it, not counting recursion. */
  hasText: boolean;
  /** Whether it may end in bytes that run to the end of the message. */
  hasRest: boolean;
}

export type Shape = Outline & Facts;
export type ShapeOf<Kind extends Shape["kind"]> = Extract<Shape, { kind: Kind }>;

/** The `max` of a container without a bound. */
export const UNBOUNDED = 0xffffffff;

/** Repeating only light code keeps its total linear, even where each type uses the one before it twice. */
const MAX_INLINE_WEIGHT = 64;

/** A heavier shape of no bytes is separate, so that its parts count towards `maxEmptyItems`. */
const MAX_EMPTY_WEIGHT = 4;

export function shapeOf(root: Node): Shape {
  const shapes = new Map<Node, Shape>();
  /** The nodes being visited, each with the `recur` shapes that wait for it. */
  const open = new Map<Node, ShapeOf<"recur">[]>();

  function visit(node: Node): Shape {
    const known = shapes.get(node);
    if (known) return known;
    const waiting = open.get(node);
    if (waiting) {
      const recur = measure({ kind: "recur" } as Outline) as ShapeOf<"recur">;
      waiting.push(recur);
      return recur;
    }
    if (open.size > MAX_HEIGHT) throw tooHigh();

    const recurs: ShapeOf<"recur">[] = [];
    open.set(node, recurs);
    const shape = reduce(node);
    open.delete(node);
    for (const recur of recurs) {
      if (recur === shape) throw badSchema("a type consists of nothing but itself");
      if (shape.hasRest) throw misplacedRest("in a recursive type");
      recur.target = shape;
      shape.separate = true;
    }
    shapes.set(node, shape);
    return shape;
  }

  function reduce(node: Node): Shape {
    const max = ("max" in node ? node.max : undefined) ?? UNBOUNDED;
    switch (node.kind) {
      case "unit":
      case "bool":
      case "char":
        return measure({ kind: node.kind });
      case "string":
        return measure({ kind: "string", max });
      case "bytes":
        return measure({ kind: "bytes", max, isSeq: node.isSeq });
      case "any":
      case "timestamp":
        return measure({ kind: "any", isTime: node.kind === "timestamp", place: node.place });
      case "rest":
        return measure({ kind: "bytes", max, isRest: true });
      case "option":
        return measure({ kind: "option", inner: visit(node.inner), boxed: isNullable(node.inner) });
      case "seq":
      case "array": {
        const length = node.kind === "array" ? node.length : undefined;
        return measure({ kind: "list", item: visit(node.item), length, max, view: node.view });
      }
      case "tuple":
        return reduceBody({ form: "tuple", items: node.items });
      case "map":
        return measure({ kind: "map", key: visit(node.key), value: visit(node.value), max, view: node.view });
      case "struct":
        return reduceBody(node.body);
      case "enum": {
        const { variants, view, other, tag, content, unknownFields, place } = node;
        return measure({
          kind: "enum",
          names: variants.map(({ name }) => name),
          bodies: variants.map(({ body }) => (body.form === "unit" ? undefined : reduceBody(body, unknownFields))),
          namings: variants.map(({ aliases, key }) => ({ aliases, key })),
          ...{ view, other, tag, content, unknownFields, place },
        });
      }
      case "lazy":
        return visit(node.force());
      case "transform":
        return measure({ kind: "transform", inner: visit(node.inner), decode: node.decode, encode: node.encode });
      default:
        return measure({ kind: "number", type: numberType(node.kind), order: node.order, safe: !!node.view });
    }
  }

  function reduceBody(body: BodyNode, ofEnum?: "refuse"): Shape {
    switch (body.form) {
      case "unit":
        return measure({ kind: "unit", isStruct: true });
      case "newtype":
        return visit(body.inner);
      case "tuple":
        return measure({ kind: "tuple", items: body.items.map(visit), attributes: body.attributes });
      case "named": {
        const { fields, attributes, as, unknownFields = ofEnum } = body;
        const items = fields.map(({ type }) => visit(type));
        return measure({ kind: "record", names: fields.map(({ name }) => name), items, attributes, as, unknownFields });
      }
    }
  }

  return visit(root);
}

/** The shapes directly inside one. A `recur` has none, so following these always ends. */
export function partsOf(shape: Outline): Shape[] {
  switch (shape.kind) {
    case "unit":
    case "bool":
    case "char":
    case "number":
    case "string":
    case "bytes":
    case "any":
    case "recur":
      return [];
    case "option":
    case "transform":
      return [shape.inner];
    case "list":
      return [shape.item];
    case "tuple":
    case "record":
      return shape.items;
    case "map":
      return [shape.key, shape.value];
    case "enum":
      return shape.bodies.filter((body) => body !== undefined);
  }
}

/** A shape and all that lie inside it, through recursion too. */
export function shapesIn(root: Shape): Set<Shape> {
  const reached = new Set([root]);
  for (const shape of reached) {
    for (const part of shape.kind === "recur" ? [shape.target] : partsOf(shape)) reached.add(part);
  }
  return reached;
}

/** What lies inside any transforms and recursion. */
export function coreOf(shape: Shape): Shape {
  const seen = new Set<Shape>();
  let inner = shape;
  while ((inner.kind === "transform" || inner.kind === "recur") && !seen.has(inner)) {
    seen.add(inner);
    inner = inner.kind === "transform" ? inner.inner : inner.target;
  }
  return inner;
}

function measure(outline: Outline): Shape {
  const parts = partsOf(outline);
  const weight = parts.reduce((sum, part) => sum + (part.separate ? 1 : part.weight), 1);
  const height = parts.reduce((most, part) => Math.max(most, part.height), 0) + 1;
  if (height > MAX_HEIGHT) throw tooHigh();
  const length = outline.kind === "list" ? outline.length : undefined;
  const onlyParts = length !== undefined || ["unit", "tuple", "record", "transform"].includes(outline.kind);
  const empty = length === 0 || (onlyParts && parts.every((part) => part.empty));
  const hasText = outline.kind === "string" || parts.some((part) => part.hasText);
  return {
    ...outline,
    empty,
    hasText,
    hasRest: endsInRest(outline, parts),
    separate: weight > (empty ? MAX_EMPTY_WEIGHT : MAX_INLINE_WEIGHT),
    weight,
    height,
  };
}

/** Throws if anything could follow such bytes. */
function endsInRest(outline: Outline, parts: Shape[]): boolean {
  const { kind } = outline;
  const index = parts.findIndex((part) => part.hasRest);
  if (index < 0) return kind === "bytes" && !!outline.isRest;
  if (kind === "list" || kind === "map") throw misplacedRest("in a seq, an array or a map");
  if ((kind === "tuple" || kind === "record") && index + 1 < parts.length) {
    throw misplacedRest(`before ${kind === "record" ? quote(outline.names[index + 1]) : `member ${index + 1}`}`);
  }
  return true;
}

function misplacedRest(place: string): Error {
  return badSchema(`expected p.rest last in a message, found it ${place}; p.bytes has a length, and can go anywhere`);
}

function tooHigh(): Error {
  return badSchema(`a schema nests more than ${MAX_HEIGHT} deep, or never ends`);
}
