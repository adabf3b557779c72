import { encode as encodeBy } from "../../../bindings/engine/encode.js";
import { Plan } from "../../../bindings/engine/plan.js";
import { anyPlan, schemaPlan } from "../../../bindings/msgpack/plans.js";
import { settle } from "../../../bindings/options.js";
import { postcard } from "../../../bindings/postcard/index.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import type { TapeReader } from "../../../bindings/tape/reader.js";
import { showBytes } from "../../../bindings/wording.js";
import { copyTape } from "../../copy-tape.js";
import { flattenAnyJson } from "../../json/any-parser.js";
import { printAny } from "../../json/any-printer.js";
import { fromJson, jsonNode, toJsonLines } from "../../json/codec.js";
import { Output } from "../../json/output.js";
import type { Parsed } from "../../json/parser.js";
import { type CodecFlags, framingOf } from "../flags.js";
import { bytesOf } from "../input.js";
import { openSchema } from "../schema-file.js";
import { refuseBinaryOnTerminal, UsageError } from "../terminal.js";
import { drain } from "./decode.js";
import { encodeEach, isNeverArray } from "./encode.js";

export const FORMATS = ["json", "msgpack", "postcard"] as const;

type Format = (typeof FORMATS)[number];

export interface ConvertFlags extends Omit<CodecFlags, "schema"> {
  schema?: string;
  from: Format;
  to: Format;
  structs?: "array" | "map";
  skipUnknown?: boolean;
}

export async function convert(input: string | undefined, flags: ConvertFlags): Promise<void> {
  const { from, to, schema, structs } = flags;
  const isHex = !!flags.hex;
  const hasPostcard = from === "postcard" || to === "postcard";
  if (from === to) throw new UsageError(`--from and --to are both ${from}`);
  if (!schema && (hasPostcard || structs || flags.type)) {
    throw new UsageError(`${hasPostcard ? "postcard" : structs ? "--structs" : "--type"} needs --schema`);
  }
  if (structs && to !== "msgpack") throw new UsageError("--structs is for --to msgpack");
  if (flags.skipUnknown && !(schema && from === "msgpack")) {
    throw new UsageError("--skip-unknown is for --from msgpack with --schema");
  }
  // Without postcard on either side, it does not matter which release of it the crate has.
  const assume = hasPostcard ? flags.assume : [["postcard", "1"] as [string, string], ...(flags.assume ?? [])];
  const shape = schema ? shapeOf(jsonNode(await openSchema({ ...flags, schema, assume }), from === "json")) : undefined;

  /** The framing is postcard's, if that is one of the two. */
  function planOf(format: Format): Plan {
    const framing = format === "postcard" || !hasPostcard ? framingOf(flags) : {};
    if (!shape) return anyPlan({ ...framing, timestamps: "exact" });
    return format === "postcard"
      ? new Plan(postcard, shape, settle(framing))
      : schemaPlan(shape, { ...framing, structs, unknownFields: flags.skipUnknown ? "skip" : "refuse" });
  }

  if (from === "json") {
    const plan = shape ? fromJson(planOf(to)) : fromAnyJson(planOf(to));
    return encodeEach(input, isHex, (value) => encodeBy(plan, value), isNeverArray(plan.shape));
  }
  const out = new Output();
  const source = planOf(from);
  if (to === "json") toJsonLines(source, out, shape ? undefined : printAny);
  else toMessages(source, planOf(to), out, isHex);
  return drain(bytesOf(input, isHex), source, out);
}

function fromAnyJson(plan: Plan): Plan {
  const { flatten } = plan;
  plan.flatten = (tape, at, parsed) => flattenAnyJson(flatten, tape, at, parsed as Parsed);
  return plan;
}

/** Makes `source` decode each message to its bytes in `target`'s wire, as `drain` wants them. */
function toMessages(source: Plan, target: Plan, out: Output, isHex: boolean): void {
  refuseBinaryOnTerminal(isHex);
  target.flatten = (writer, at, reader) => copyTape(source.shape, reader as TapeReader, writer, at);
  source.materialize = (reader) => {
    const message = encodeBy(target, reader);
    if (isHex) out.text(`${showBytes(message)}\n`);
    else out.append(message);
    return out.length;
  };
}
