import { encode as encodeBy } from "../../../bindings/engine/encode.js";
import type { Plan } from "../../../bindings/engine/plan.js";
import { msgpack } from "../../../bindings/msgpack/format.js";
import { postcardPlan } from "../../../bindings/postcard/plan.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import { anyPartsOf, anyPlan, schemaPlan } from "../../../bindings/self-describing/plans.js";
import type { TapeReader } from "../../../bindings/tape/reader.js";
import { copyTape } from "../../copy-tape.js";
import { fromAnyJson } from "../../json/any-parser.js";
import { printAny } from "../../json/any-printer.js";
import { fromJson, jsonNode, toJsonLines } from "../../json/codec.js";
import { Output } from "../../json/output.js";
import type { InputFlags } from "../bytes-input.js";
import { drain, written } from "../drain.js";
import { type CodecFlags, framingOf } from "../flags.js";
import { prepareOutput, spell } from "../output.js";
import { openSchema } from "../schema-file.js";
import { forTerminal, UsageError } from "../terminal.js";
import { encodeEach } from "./encode.js";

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
  const hasPostcard = from === "postcard" || to === "postcard";
  if (from === to) throw new UsageError(`--from and --to are both ${from}`);
  if (!schema && (hasPostcard || structs || flags.type)) {
    throw new UsageError(`${hasPostcard ? "postcard" : structs ? "--structs" : "--type"} needs --schema`);
  }
  if (structs && to !== "msgpack") throw new UsageError("--structs is for --to msgpack");
  if (flags.skipUnknown && !(schema && from === "msgpack")) {
    throw new UsageError("--skip-unknown is for --from msgpack with --schema");
  }
  if (flags.fillDefaults && from !== "postcard") {
    throw new UsageError("--fill-defaults is for --from postcard; the other formats always use a field's default");
  }
  // Without postcard on either side, it does not matter which release of it the crate has.
  const assume = hasPostcard ? flags.assume : [["postcard", "1"] as [string, string], ...(flags.assume ?? [])];
  const shape = schema ? shapeOf(jsonNode(await openSchema({ ...flags, schema, assume }), from === "json")) : undefined;

  /** The framing is postcard's, if that is one of the two. */
  function planOf(format: Format): Plan {
    const framing =
      format === "postcard" || !hasPostcard
        ? framingOf(flags)
        : { limits: framingOf(flags).limits, exact: format === from && flags.lines && !flags.skipTrailing };
    if (!shape) return anyPlan(msgpack, { ...framing, timestamps: "exact" });
    return format === "postcard"
      ? postcardPlan(shape, framing)
      : schemaPlan(msgpack, shape, {
          ...framing,
          ...(anyPartsOf(shape).length > 0 && { timestamps: "exact" }),
          structs,
          unknownFields: flags.skipUnknown ? "skip" : "refuse",
        });
  }

  if (from === "json") return encodeEach(input, flags, shape ? fromJson(planOf(to)) : fromAnyJson(planOf(to)));
  const out = new Output();
  const source = planOf(from);
  if (to === "json") toJsonLines(source, out, shape ? undefined : printAny);
  else toMessages(source, planOf(to), out, flags);
  return drain(input, flags, source, written(out, to === "json" ? forTerminal : undefined), from === "postcard");
}

/** Makes `source` decode each message to its bytes in `target`'s wire, as `written` wants them. */
function toMessages(source: Plan, target: Plan, out: Output, flags: InputFlags): void {
  prepareOutput(flags);
  target.flatten = (writer, at, reader) => copyTape(source.shape, reader as TapeReader, writer, at);
  source.materialize = (reader) => {
    Array.from(spell(encodeBy(target, reader), out, flags));
    return out.length;
  };
}
