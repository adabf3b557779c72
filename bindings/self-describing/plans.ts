// Ties plans to the engine of a self-describing format.

import { FormatFlag, FormatOp } from "../../assembly/engine/self-describing/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { checkArgument } from "../arguments.js";
import { supply } from "../compile/index.js";
import type { Dialect } from "../engine/assembler.js";
import { decode } from "../engine/decode.js";
import { Plan } from "../engine/plan.js";
import type { Wire } from "../engine/wire.js";
import { badSchema, PostcardError } from "../errors.js";
import type { Settings } from "../options.js";
import { type Shape, type ShapeOf, shapeOf, shapesIn } from "../schema/shape.js";
import { Fault } from "../tape/fault.js";
import type { Materializer } from "../tape/reader.js";
import { AnyFlattener, flattenTime } from "./any-flattener.js";
import { AnyMaterializer, materializeTime } from "./any-materializer.js";
import { type Defaults, defaultsOf } from "./defaults.js";
import { dialectFor } from "./dialect.js";
import type { Format } from "./format.js";
import { Layouts } from "./layout.js";
import { maxPayload } from "./max-size.js";
import {
  FOR_QUERY,
  type Options,
  type QueryOptions,
  type SchemaOptions,
  type Switches,
  settleFormat,
  WITH_SCHEMA,
  WITHOUT_SCHEMA,
} from "./options.js";
import { queryDialect } from "./query.js";
import { pathIn, reasonFor } from "./reasons.js";

export function schemaPlan(format: Format, shape: Shape, options: SchemaOptions<unknown>): Plan {
  if (shape.hasRest) {
    const remedy = "use p.bytes, or for a whole frame's bytes, postcard's codec of p.rest with the same framing";
    throw badSchema(`expected a ${format.title} value, found p.rest, which has no head: ${remedy}`);
  }
  const all = [...shapesIn(shape)];
  const parts = all.filter((part) => part.kind === "any");
  const switches = { ...WITH_SCHEMA, ...(parts.length > 0 && WITHOUT_SCHEMA) };
  const [settings, flags] = settleFor(format, options, switches);
  const { structs = format.structs, omitNone } = options;
  const hasMaps = all.some((part) => part.kind === "record" && part.as === "map");
  checkArgument(!omitNone || structs === "map" || hasMaps, "structs", '"map" where omitNone is set', structs);
  supplyAll(format, parts, options);
  // serde holds the fields beside a tag as loose values, and then takes no bytes for a sequence.
  const isHeld = all.some((part) => part.kind === "enum" && part.tag !== undefined);
  const defaults = defaultsOf(format.engines, (field, usual) => planOf(format, field, usual, 0, {}));
  return planOf(format, shape, settings, flags | (isHeld ? FormatFlag.ByteSeqs : 0), { ...options, structs }, defaults);
}

/** For a message that only carries a value between two tapes. It has one form, and gives no attribute any effect. */
export function carrierPlan(format: Format, shape: Shape, settings: Settings, isExact: boolean): Plan {
  supplyAll(format, anyPartsOf(shape), {});
  return planOf(format, shape, settings, isExact ? FormatFlag.ExactTimestamps : 0, {});
}

function settleFor(format: Format, options: SchemaOptions<unknown>, switches: Switches): [Settings, number] {
  const [settings, flags] = settleFormat(options, { ...switches, ...format.switches });
  return [settings, format.flagsFor?.(flags, options) ?? flags];
}

function planOf(
  format: Format,
  shape: Shape,
  settings: Settings,
  flags: number,
  options: SchemaOptions<unknown>,
  defaults?: Defaults,
): Plan {
  const layouts = new Layouts(options, defaults);
  const isRecursive = [...shapesIn(shape)].some(({ kind }) => kind === "recur");
  const wire = wireOf(format, dialectFor(layouts, flags), flags | (isRecursive ? FormatFlag.Recursive : 0), settings);
  return new Plan(
    { ...wire, maxPayload: (root, _, program) => maxPayload(root, format, program, layouts, flags) },
    shape,
    settings,
  );
}

function wireOf(format: Format, dialect: Dialect, flags: number, settings: Settings): Wire {
  return {
    engines: format.engines,
    dialect,
    flags,
    nextPlan: format.nextPlan,
    maxPayload: () => Infinity,
    reasonFor: (finding, tape) => reasonFor(finding, tape, format, settings),
    encodingError: (status) =>
      status === Status.BadEncoding && format.unwritable ? new PostcardError("BadValue", format.unwritable) : undefined,
    pathIn,
  };
}

export function anyPartsOf(root: Shape): ShapeOf<"any">[] {
  return [...shapesIn(root)].filter((shape) => shape.kind === "any");
}

const formats = /* @__PURE__ */ new WeakMap<Shape, Format>();

/** The format whose plan was last made with this shape, which is of the kind `any`. */
export function formatOf(any: Shape): Format {
  return formats.get(any) as Format;
}

/** Gives each `p.any` and `p.timestamp` this format's materializer and flattener. */
function supplyAll(format: Format, parts: ShapeOf<"any">[], options: Options<unknown>): void {
  if (!parts.length) return;
  const [materializer, flattener] = valuesOf(format, options);
  for (const shape of parts) {
    formats.set(shape, format);
    if (shape.isTime) supply(shape, materializeTime, flattenTime);
    else
      supply(
        shape,
        withoutPath((tape) => materializer.value(tape)),
        (tape, at, value) => flattener.value(tape, at, value),
      );
  }
}

export function anyPlan(format: Format, options: Options<unknown>): Plan {
  return planWithoutSchema(format, (out) => out.emit(FormatOp.Any, Number(out.traced), 0), options, WITHOUT_SCHEMA);
}

export function queryPlan(format: Format, path: string, options: QueryOptions<unknown>): Plan {
  const plan = planWithoutSchema(format, queryDialect(path), options, FOR_QUERY);
  const isLost = plan.wire.flags & FormatFlag.Interned && options.raw;
  checkArgument(!isLost, "raw", "left out where interned is set, since a match may refer to strings outside it", true);
  plan.materialize = withoutPath(plan.materialize);
  return plan;
}

/** For a value that is not the whole message. The path of an extension's failure would start in the middle. */
function withoutPath(materialize: Materializer): Materializer {
  return (tape) => {
    try {
      return materialize(tape);
    } catch (thrown) {
      if (thrown instanceof Fault) thrown.steps.length = 0;
      throw thrown;
    }
  };
}

function planWithoutSchema(format: Format, dialect: Dialect, options: Options<unknown>, switches: Switches): Plan {
  const [settings, flags] = settleFor(format, options, switches);
  const [materializer, flattener] = valuesOf(format, options);
  const plan = new Plan(wireOf(format, dialect, flags, settings), shapeOf({ kind: "any" }), settings);
  formats.set(plan.shape, format);
  plan.materialize = (tape) => materializer.value(tape);
  plan.inSteps = (tape) => materializer.inSteps(tape);
  plan.flatten = (tape, at, value) => flattener.value(tape, at, value);
  supply(plan.shape, plan.materialize, plan.flatten);
  return plan;
}

/** Shared by all of a format's plans without extensions, so that what it has learnt of layouts is too. */
const materializers = /* @__PURE__ */ new WeakMap<Format, AnyMaterializer>();
const rawChecks = /* @__PURE__ */ new WeakMap<Format, Plan>();

function valuesOf(format: Format, options: Options<unknown>): [AnyMaterializer, AnyFlattener] {
  const extensions = options.extensions ?? [];
  checkArgument(Array.isArray(extensions), "extensions", "an array", extensions);
  const own = format.valuesWith(extensions);
  const materializer = (!extensions.length && materializers.get(format)) || new AnyMaterializer(own);
  if (!extensions.length) materializers.set(format, materializer);
  return [materializer, new AnyFlattener(format, own, !!options.omitUndefined, (bytes) => checkRaw(format, bytes))];
}

function checkRaw(format: Format, bytes: Uint8Array): void {
  let plan = rawChecks.get(format);
  if (!plan) {
    plan = queryPlan(format, "", { raw: true, exact: true, limits: { maxBytes: Infinity, maxDepth: Infinity } });
    plan.materialize = () => undefined;
    rawChecks.set(format, plan);
  }
  decode(plan, bytes);
}
