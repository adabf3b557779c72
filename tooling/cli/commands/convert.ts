import { FormatFlag as Flag } from "../../../assembly/engine/self-describing/abi.js";
import { Status } from "../../../assembly/wire/status.js";
import { binc } from "../../../bindings/binc/format.js";
import { cbor } from "../../../bindings/cbor/format.js";
import { encode as encodeBy } from "../../../bindings/engine/encode.js";
import type { Plan } from "../../../bindings/engine/plan.js";
import { msgpack } from "../../../bindings/msgpack/format.js";
import { postcardPlan } from "../../../bindings/postcard/plan.js";
import { type Shape, shapeOf } from "../../../bindings/schema/shape.js";
import { anyPartsOf, anyPlan, schemaPlan } from "../../../bindings/self-describing/plans.js";
import { simple } from "../../../bindings/simple/format.js";
import { attempt } from "../../../bindings/stream/received.js";
import { Fault } from "../../../bindings/tape/fault.js";
import type { TapeReader } from "../../../bindings/tape/reader.js";
import { copyTape } from "../../copy-tape.js";
import { Output } from "../../json/output.js";
import { fromJson, jsonNode, toJsonLines } from "../../json/plans.js";
import type { InputFlags } from "../bytes-input.js";
import { bufferRenderer, decodeInput } from "../decode-input.js";
import { type CodecFlags, framingOf } from "../flags.js";
import { appendMessage, prepareOutput } from "../output.js";
import { openSchema } from "../schema-file.js";
import { forTerminal, UsageError } from "../terminal.js";
import { encodeEach } from "./encode.js";

const SELF_DESCRIBING = { msgpack, cbor, binc, simple };

/** From CBOR to CBOR, a time keeps its tag, its type and its zone. */
const KEEPING_TIMES: typeof cbor = {
  ...cbor,
  flagsFor: (flags, options) => (cbor.flagsFor?.(flags, options) ?? flags) | Flag.TimesAsTags,
};

export const FORMATS = ["json", "postcard", "msgpack", "cbor", "binc", "simple"] as const;

type Format = (typeof FORMATS)[number];
type Binary = Exclude<Format, "json">;

export interface ConvertFlags extends Omit<CodecFlags, "schema"> {
  schema?: string;
  from: Format;
  to: Format;
  structs?: "array" | "map";
  skipUnknown?: boolean;
  dialect?: "ciborium" | "minicbor";
  deterministic?: boolean;
}

export async function convert(input: string | undefined, flags: ConvertFlags): Promise<void> {
  const { from, to, schema, structs, dialect, deterministic } = flags;
  const hasPostcard = from === "postcard" || to === "postcard";
  if (from === to && !deterministic && !dialect) throw new UsageError(`--from and --to are both ${from}`);
  if (!schema && (hasPostcard || structs || flags.type)) {
    throw new UsageError(`${hasPostcard ? "postcard" : structs ? "--structs" : "--type"} needs --schema`);
  }
  if (structs && !(to in SELF_DESCRIBING)) throw new UsageError("--structs is for --to msgpack, cbor, binc or simple");
  if ((dialect || deterministic) && to !== "cbor") {
    throw new UsageError(`${dialect ? "--dialect" : "--deterministic"} is for --to cbor`);
  }
  if (flags.skipUnknown && !(schema && from in SELF_DESCRIBING)) {
    throw new UsageError("--skip-unknown is for --from msgpack, cbor, binc or simple, with --schema");
  }
  if (flags.fillDefaults && from !== "postcard") {
    throw new UsageError("--fill-defaults is for --from postcard; the other formats always use a field's default");
  }
  // Without postcard on either side, it does not matter which release of it the crate has.
  const assume = hasPostcard ? flags.assume : [["postcard", "1"] as [string, string], ...(flags.assume ?? [])];
  const shape = schema ? shapeOf(jsonNode(await openSchema({ ...flags, schema, assume }), from === "json")) : undefined;

  /** If one side is postcard, the framing flags apply to that side alone. Otherwise they apply to both. */
  function planOf(format: Binary): Plan {
    const framing =
      format === "postcard" || !hasPostcard
        ? framingOf(flags)
        : { limits: framingOf(flags).limits, exact: format === from && flags.lines && !flags.skipTrailing };
    if (format === "postcard") return postcardPlan(shape as Shape, framing);
    const wire = from === to ? KEEPING_TIMES : SELF_DESCRIBING[format];
    const options = { ...framing, ...(format === "cbor" && { dialect, deterministic }) };
    if (!shape) return anyPlan(wire, { ...options, timestamps: "exact" });
    return schemaPlan(wire, shape, {
      ...options,
      ...(anyPartsOf(shape).length > 0 && { timestamps: "exact" }),
      structs,
      unknownFields: flags.skipUnknown ? "skip" : "refuse",
    });
  }

  if (from === "json") return encodeEach(input, flags, fromJson(planOf(to as Binary)));
  const out = new Output();
  const source = planOf(from);
  if (to === "json") toJsonLines(source, out);
  else toMessages(source, planOf(to), out, flags);
  return decodeInput(
    input,
    flags,
    source,
    bufferRenderer(out, to === "json" ? forTerminal : undefined),
    from === "postcard",
  );
}

/** Makes `source` decode each message to its bytes in `target`'s wire, as `bufferRenderer` wants them. */
function toMessages(source: Plan, target: Plan, out: Output, flags: InputFlags): void {
  prepareOutput(flags);
  target.flatten = (writer, at, reader) => copyTape(target.shape, reader as TapeReader, writer, at);
  source.materialize = (reader) => {
    const message = attempt(() => encodeBy(target, reader));
    if (!message.ok) throw new Fault(Status.BadValue, `cannot write it: ${message.error.message}`);
    Array.from(appendMessage(message.value, out, flags));
    return out.length;
  };
}
