// Ties plans to the MessagePack engine.

import { Format, Pack } from "../../assembly/engine/msgpack/abi.js";
import { inlined, stamp } from "../../build/msgpack.js";
import type { Dialect } from "../engine/assembler.js";
import { decode } from "../engine/decode.js";
import { Engines } from "../engine/engines.js";
import { Plan } from "../engine/plan.js";
import { badSchema } from "../errors.js";
import { type Shape, shapeOf, shapesIn } from "../schema/shape.js";
import { Fault } from "../tape/fault.js";
import { AnyFlattener } from "./any-flattener.js";
import { AnyMaterializer } from "./any-materializer.js";
import { dialectFor } from "./dialect.js";
import { maxPayload } from "./max-size.js";
import {
  checkExtensions,
  FOR_QUERY,
  type Options,
  type QueryOptions,
  type SchemaOptions,
  settleFormat,
  WITH_SCHEMA,
  WITHOUT_SCHEMA,
} from "./options.js";
import { queryDialect } from "./query.js";
import { pathIn, reasonFor } from "./reasons.js";

export const engines: Engines = /* @__PURE__ */ new Engines(stamp, inlined);

export function schemaPlan(shape: Shape, options: SchemaOptions): Plan {
  if (shape.hasRest) {
    const remedy = "use p.bytes, or for a whole frame's bytes, postcard's codec of p.rest with the same framing";
    throw badSchema(`expected a MessagePack value, found p.rest, which has no head: ${remedy}`);
  }
  const [settings, format] = settleFormat(options, WITH_SCHEMA);
  const wire = {
    engines,
    flags: format | (isRecursive(shape) ? Format.Recursive : 0),
    dialect: dialectFor(!!(format & Format.SortKeys)),
    maxPayload: () => maxPayload(shape, engines, format),
    reasonFor,
  };
  return new Plan(wire, shape, settings);
}

export function anyPlan(options: Options): Plan {
  return planWithoutSchema((out) => out.emit(Pack.Any), options, WITHOUT_SCHEMA);
}

export function queryPlan(path: string, options: QueryOptions): Plan {
  const plan = planWithoutSchema(queryDialect(path), options, FOR_QUERY);
  const { materialize } = plan;
  plan.materialize = (tape) => {
    try {
      return materialize(tape);
    } catch (thrown) {
      // Its path would start at a match's number, which is no place in the message.
      if (thrown instanceof Fault) thrown.steps.length = 0;
      throw thrown;
    }
  };
  return plan;
}

/** Shared by all plans without extensions, so that what it has learnt of layouts is too. */
let plain: AnyMaterializer | undefined;
let rawCheck: Plan | undefined;

function planWithoutSchema(dialect: Dialect, options: Options, switches: typeof FOR_QUERY): Plan {
  const [settings, flags] = settleFormat(options, switches);
  const extensions = checkExtensions(options.extensions ?? []);
  plain ??= new AnyMaterializer([]);
  const materializer = extensions.length ? new AnyMaterializer(extensions) : plain;
  const flattener = new AnyFlattener(extensions, checkRaw);
  const wire = { engines, flags, dialect, maxPayload: () => Infinity, reasonFor, pathIn };
  // The one op does all the work, so the shape only holds its place.
  const plan = new Plan(wire, shapeOf({ kind: "unit" }), settings);
  plan.materialize = (tape) => materializer.value(tape);
  plan.inSteps = (tape) => materializer.inSteps(tape);
  plan.flatten = (tape, at, value) => flattener.value(tape, at, value);
  return plan;
}

function checkRaw(bytes: Uint8Array): void {
  if (!rawCheck) {
    rawCheck = queryPlan("", { raw: true, exact: true, limits: { maxBytes: Infinity, maxDepth: Infinity } });
    rawCheck.materialize = () => undefined;
  }
  decode(rawCheck, bytes);
}

function isRecursive(root: Shape): boolean {
  return [...shapesIn(root)].some(({ kind }) => kind === "recur");
}
