// How structs and tagged enums lie in a self-describing format: as serde has them, each is a list of entries.

import { Missing, Rule } from "../../assembly/engine/self-describing/abi.js";
import { describeMember, isOptional, type Struct, withDefault } from "../engine/defaults.js";
import { badSchema } from "../errors.js";
import type { Naming } from "../schema/attributes.js";
import { coreOf, type Shape, type ShapeOf, shapeOf } from "../schema/shape.js";
import { checkTagged } from "../schema/tagged.js";
import type { Defaults } from "./defaults.js";
import type { Key } from "./names.js";
import type { SchemaOptions } from "./options.js";
import { certainLength } from "./short-arrays.js";

export interface Layout {
  entries: Entry[];
  rules: Rule | 0;
  /** The most items that an array may have if it lacks entries. `short-arrays.ts` says why. */
  limit: number;
}

export interface Entry extends Naming {
  name: string;
  /** A field's or a variant's shape; the name that a tag has; or nothing, for the content of a unit variant. */
  value: Shape | Key | undefined;
  /** What is read if it did not come: an encoded value, or a rule. */
  missing: Uint8Array | Missing;
  /** The tape of the value for which it is left out. */
  omitted?: Uint8Array | undefined;
  /** Whether another writer may leave it out. */
  isOmissible?: boolean | undefined;
}

const UNIT = /* @__PURE__ */ shapeOf({ kind: "unit" });
const NONE = /* @__PURE__ */ Uint8Array.of(0);

export class Layouts {
  /** A variant's body is copied, and its copy has the tags that lie beside its fields. */
  readonly #tags = new Map<Shape, Entry[]>();
  readonly #bodies = new Map<Shape, (Shape | undefined)[]>();
  readonly #structs = new Map<Shape, Layout>();

  /**
   * Without `defaults`, it lays out the plain form that every codec reads: structs as whole arrays, variants by name.
   */
  constructor(
    private readonly options: SchemaOptions<unknown>,
    private readonly defaults?: Defaults,
  ) {}

  tagsBeside(shape: Shape): Entry[] {
    return this.#tags.get(shape) ?? [];
  }

  keyOf({ names, namings }: ShapeOf<"enum">, index: number): Key {
    return (this.defaults && namings[index].key) ?? names[index];
  }

  /** For a record, a tuple with attributes, or a unit beside a tag. */
  ofStruct(shape: Struct | ShapeOf<"unit">): Layout {
    const layout = this.#structs.get(shape) ?? this.#struct(shape);
    this.#structs.set(shape, layout);
    return layout;
  }

  /** For an enum with a tag: a variant's own struct, or else its body, which then has the tag among its fields. */
  ofVariant(shape: ShapeOf<"enum">, index: number): Layout | Shape {
    const { tag = "", content, other, bodies, unknownFields } = shape;
    const tagsOf = (variant: number): Entry[] => [
      ...this.tagsBeside(shape),
      { name: tag, value: this.keyOf(shape, variant), missing: Missing.Required },
    ];
    const body = bodies[index];
    if (content !== undefined) {
      const entry: Entry = body
        ? { name: content, value: body, missing: Missing.Absent }
        : { name: content, value: undefined, ...this.#unitContent() };
      return this.#layout([...tagsOf(index), entry], this.#refusal(unknownFields));
    }
    if (!body) return this.#layout(tagsOf(index), index === other ? Rule.SkipsRest : this.#refusal());
    if (!this.#bodies.has(shape)) {
      checkTagged(shape);
      this.#bodies.set(
        shape,
        bodies.map((each, variant) => each && this.#beside(each, tagsOf(variant))),
      );
    }
    return this.#bodies.get(shape)?.[index] as Shape;
  }

  #unitContent(): Pick<Entry, "missing" | "omitted"> {
    if (!this.defaults) return { missing: Missing.Required };
    return { missing: this.defaults.bytesOf(UNIT, null), omitted: new Uint8Array(0) };
  }

  #beside(shape: Shape, tags: Entry[]): Shape {
    if (shape.kind === "transform") return { ...shape, inner: this.#beside(shape.inner, tags) };
    if (shape.kind === "recur") return { ...shape, target: this.#beside(shape.target, tags) };
    const copy = { ...shape };
    this.#tags.set(copy, tags);
    return copy;
  }

  #struct(shape: Struct | ShapeOf<"unit">): Layout {
    const tags = this.tagsBeside(shape);
    // serde writes this one as a map, whatever form structs have.
    if (shape.kind === "unit") return this.#layout(tags, this.#refusal(), "map");
    const form = shape.kind === "tuple" ? "array" : (shape.as ?? this.options.structs);
    const fields = shape.items.map((_, index) => this.#field(shape, index, form === "map"));
    const hasIndexes = !tags.length && !fields.some(({ key }) => typeof key === "number");
    const rules = shape.kind === "tuple" ? Rule.Unnamed : this.#refusal(shape.unknownFields);
    return this.#layout([...tags, ...fields], rules | (hasIndexes ? Rule.ByIndex : 0), form);
  }

  #layout(entries: Entry[], rules: number, form = this.options.structs): Layout {
    const mayShrink = entries.some(({ omitted }) => omitted);
    return {
      entries,
      rules: rules | (form === "map" && this.defaults ? Rule.WritesMap : 0) | (mayShrink ? Rule.MayShrink : 0),
      limit: certainLength(entries, !!this.options.zeroValues),
    };
  }

  #refusal(own?: "refuse"): number {
    return (this.options.unknownFields ?? own) === "refuse" ? Rule.RefusesUnknown : 0;
  }

  #field(struct: Struct, index: number, isMap: boolean): Entry {
    const [name, value] = [struct.kind === "record" ? struct.names[index] : `${index}`, struct.items[index]];
    const { defaults, options } = this;
    if (!defaults) return { name, value, missing: Missing.Required };
    const { aliases, key, omitDefault, required } = struct.attributes?.[index] ?? {};
    const missing = withDefault(struct, index, defaults.bytesOf) ?? (required ? Missing.Required : Missing.Absent);
    const tape = withDefault(struct, index, defaults.tapeOf) ?? (isOptional(struct, index) ? NONE : undefined);
    if (omitDefault && !tape && !required && !options.zeroValues) {
      const remedy = "give it a default, or set zeroValues for Go's omitempty";
      throw badSchema(`${describeMember(struct, index)} has omitDefault and no default; ${remedy}`);
    }
    // A None is left out only where a missing field is read as one.
    const isNone = coreOf(value).kind === "option" && tape?.[0] === 0;
    // Go reads no short array, and serde only one whose missing fields were given defaults.
    const mayLack = isMap || (!options.zeroValues && !!struct.attributes?.[index].default);
    const isOmitted = (omitDefault && !required && mayLack) || (options.omitNone && isMap && isNone);
    const omitted = isOmitted ? (tape ?? zeroTape(coreOf(value), defaults)) : undefined;
    return { name, aliases, key, value, missing, omitted, isOmissible: omitDefault };
  }
}

export function isLayout(variant: Layout | Shape): variant is Layout {
  return "entries" in variant;
}

/** The tape of what Go's `omitempty` leaves out. */
function zeroTape(shape: Shape, { tapeOf }: Defaults): Uint8Array | undefined {
  if (shape.kind === "any") return tapeOf(shape, shape.isTime ? new Date("0001-01-01T00:00Z") : null);
  if (shape.kind === "number" || shape.kind === "bool")
    return new Uint8Array(shape.kind === "bool" ? 1 : shape.type.size);
  const isSeq = shape.kind === "list" && shape.length === undefined && shape.view !== "columns";
  return isSeq || ["char", "string", "bytes", "map"].includes(shape.kind) ? new Uint8Array(4) : undefined;
}
