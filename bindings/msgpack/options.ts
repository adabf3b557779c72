import { Format } from "../../assembly/engine/msgpack/abi.js";
import {
  CODEC_OPTIONS,
  type CodecOptions,
  checkArgument,
  checkFlag,
  checkKeys,
  type Settings,
  settle,
} from "../options.js";
import type { Extension } from "./values.js";

interface SharedOptions extends CodecOptions {
  /** `"smallest"` writes an f64 as an f32 where that is exact. Default: `"fixed"`. */
  floats?: "fixed" | "smallest" | undefined;
  /** Writes each map's keys in order, so that equal values have equal bytes. */
  sortKeys?: boolean | undefined;
  /** Speaks the specification of before 2013, which has one type for strings and bytes. */
  rawStrings?: boolean | undefined;
}

/** For values without a schema. */
export interface Options extends SharedOptions {
  /** `"exact"` gives a `Timestamp`. Default: `"date"`, rounded down to the millisecond. */
  timestamps?: "date" | "exact" | undefined;
  extensions?: readonly Extension[] | undefined;
}

export interface QueryOptions extends Options {
  /** Gives each match as a `Raw`. */
  raw?: boolean | undefined;
}

export interface SchemaOptions extends SharedOptions {
  /** How structs are written. Both forms are always read. Default: `"array"`. */
  structs?: "array" | "map" | undefined;
  /** Leaves `None` fields out of structs that are written as maps. */
  omitNone?: boolean | undefined;
  /** Default: `"skip"`. */
  unknownFields?: "skip" | "refuse" | undefined;
  /** `"fixed"` writes each integer at the width of its type. Default: `"smallest"`. */
  integers?: "smallest" | "fixed" | undefined;
}

/** An option's bit, and if it is not a boolean, the word that leaves that clear and the word that sets it. */
type Switches = Record<string, [bit: Format, off?: string, on?: string]>;

const SHARED: Switches = {
  floats: [Format.SmallFloats, "fixed", "smallest"],
  sortKeys: [Format.SortKeys],
  rawStrings: [Format.RawStrings],
};
export const WITHOUT_SCHEMA: Switches = { ...SHARED, timestamps: [Format.ExactTimestamps, "date", "exact"] };
export const FOR_QUERY: Switches = { ...WITHOUT_SCHEMA, raw: [Format.RawMatches] };
export const WITH_SCHEMA: Switches = {
  ...SHARED,
  structs: [Format.StructsAsMaps, "array", "map"],
  omitNone: [Format.OmitNone],
  unknownFields: [Format.RefuseUnknown, "skip", "refuse"],
  integers: [Format.FixedIntegers, "smallest", "fixed"],
};

/** Checks the options, and returns those that any wire has, and the `Format` bits of the rest. */
export function settleFormat(options: CodecOptions, switches: Switches): [Settings, number] {
  const others = switches === WITH_SCHEMA ? [] : ["extensions"];
  checkKeys(options, "options", [...CODEC_OPTIONS, ...Object.keys(switches), ...others]);
  let format = 0;
  for (const [name, [bit, off, on]] of Object.entries(switches)) {
    const value = options[name as never] as unknown;
    if (value === undefined) continue;
    if (on) checkArgument(value === off || value === on, name, `"${off}" or "${on}"`, value);
    if (on ? value === on : checkFlag(value as boolean, name)) format |= bit;
  }
  const isHalfSet = (format & (Format.OmitNone | Format.StructsAsMaps)) === Format.OmitNone;
  checkArgument(!isHalfSet, "structs", '"map" where omitNone is set', (options as SchemaOptions).structs);
  const { cobs, prefix, crc, exact, limits } = options;
  return [settle({ cobs, prefix, crc, exact, limits }), format];
}

export function checkExtensions(extensions: readonly Extension[]): readonly Extension[] {
  checkArgument(Array.isArray(extensions), "extensions", "an array", extensions);
  const types = new Set<number>();
  for (const extension of extensions as Extension[]) {
    const type = extension?.type;
    checkArgument(isExtType(type) && !types.has(type), "an extension's type", `its own, ${EXT_TYPES}`, type);
    types.add(type);
    for (const method of ["matches", "encode", "decode"] as const) {
      checkArgument(
        typeof extension[method] === "function",
        `an extension's ${method}`,
        "a function",
        extension[method],
      );
    }
  }
  return [...extensions];
}

export const EXT_TYPES = "from -128 to 127 and not the timestamp's -1";

export function isExtType(type: unknown): boolean {
  return typeof type === "number" && (type << 24) >> 24 === type && type !== -1;
}
