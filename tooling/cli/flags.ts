// The flags that name a type and its framing, and the codec that they ask for.

import type { Crc } from "../../bindings/crc.js";
import type { Plan } from "../../bindings/engine/plan.js";
import type { Limits } from "../../bindings/limits.js";
import type { CodecOptions, Prefix } from "../../bindings/options.js";
import { jsonPlan } from "../json/plans.js";
import type { InputFlags } from "./bytes-input.js";
import { openSchema, type SchemaFlags } from "./schema-file.js";
import { UsageError } from "./terminal.js";

export interface CodecFlags extends SchemaFlags, InputFlags {
  cobs?: boolean;
  prefix?: Prefix;
  crc?: Crc;
  crcOrder?: Crc["order"];
  limit?: [keyof Limits, number][];
  skipTrailing?: boolean;
  fillDefaults?: boolean;
}

/** The plan of the chosen type, as JSON sees it. */
export async function planFor(flags: CodecFlags, isInput = false): Promise<Plan> {
  return jsonPlan(await openSchema(flags), framingOf(flags), isInput);
}

/** Unlike the library, a command refuses bytes that are left over in a frame, since they would be lost silently. */
export function framingOf(flags: Omit<CodecFlags, "schema">): CodecOptions {
  const { cobs, prefix, crc, crcOrder, skipTrailing, lines, limit, fillDefaults } = flags;
  if (crcOrder && !crc) throw new UsageError("--crc-order needs --crc, the checksum's name");
  return {
    cobs,
    prefix,
    crc: crc && { ...crc, order: crcOrder },
    exact: !!(cobs || prefix || lines || fillDefaults) && !skipTrailing,
    ...(fillDefaults && { fillDefaults }),
    limits: limit && Object.fromEntries(limit),
  };
}
