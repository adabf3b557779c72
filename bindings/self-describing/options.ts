import { FormatFlag } from "../../assembly/engine/self-describing/abi.js";
import { checkArgument, checkFlag, checkKeys } from "../arguments.js";
import { MESSAGE_OPTIONS, type MessageOptions, type Settings, settle } from "../options.js";
import { quote } from "../wording.js";
import type { Extension } from "./values.js";

interface SharedOptions extends MessageOptions {
  /** `"smallest"` writes a narrower float where that is exact. `"always"` writes each number that has no schema as a float. */
  floats?: "fixed" | "smallest" | "always" | undefined;
  /** Writes each map's keys in order, so that equal values have equal bytes. */
  sortKeys?: boolean | undefined;
  /** As Go reads: nil or a missing field is the zero value of its type in the schema. */
  zeroValues?: boolean | undefined;
}

/** For values without a schema. */
export interface Options<E = Extension> extends SharedOptions {
  /** `"exact"` gives a `Timestamp`. Default: `"date"`, rounded down to the millisecond. */
  timestamps?: "date" | "exact" | undefined;
  extensions?: readonly E[] | undefined;
  /** Leaves out an object's keys whose value is `undefined`. */
  omitUndefined?: boolean | undefined;
}

export interface QueryOptions<E = Extension> extends Options<E> {
  /** Gives each match as a `Raw`. */
  raw?: boolean | undefined;
}

/** The options for values without a schema are for its `p.any`, and are refused if it has none. */
export interface SchemaOptions<E = Extension> extends Options<E> {
  /** How structs are written. Both forms are always read. */
  structs?: "array" | "map" | undefined;
  /** Leaves `None` fields out of structs that are written as maps. */
  omitNone?: boolean | undefined;
  /** Default: `"skip"`, unless the struct itself refuses them. */
  unknownFields?: "skip" | "refuse" | undefined;
  /** `"fixed"` writes each integer at the width of its type. Default: `"smallest"`. */
  integers?: "smallest" | "fixed" | undefined;
}

/**
 * By option, the bits of `Header.Flags` that it sets: if it is true, or for each word that it takes. Zero sets none.
 */
export type Switches = Record<string, number | Record<string, number>>;

const SHARED: Switches = { sortKeys: FormatFlag.SortKeys, zeroValues: FormatFlag.ZeroValues };
export const WITHOUT_SCHEMA: Switches = {
  ...SHARED,
  floats: { fixed: 0, smallest: FormatFlag.SmallFloats, always: FormatFlag.AlwaysFloats },
  timestamps: { date: 0, exact: FormatFlag.ExactTimestamps },
  omitUndefined: 0,
};
export const FOR_QUERY: Switches = { ...WITHOUT_SCHEMA, raw: FormatFlag.RawMatches };
export const WITH_SCHEMA: Switches = {
  ...SHARED,
  floats: { fixed: 0, smallest: FormatFlag.SmallFloats },
  structs: { array: 0, map: 0 },
  omitNone: 0,
  unknownFields: { skip: 0, refuse: 0 },
  integers: { smallest: 0, fixed: FormatFlag.FixedIntegers },
};

/** Checks the options. Returns the settings that every wire has, and the `FormatFlag` bits that the others set. */
export function settleFormat(options: MessageOptions, switches: Switches): [Settings, number] {
  // Extensions go with the other options for values without a schema.
  const others = "timestamps" in switches ? ["extensions"] : [];
  checkKeys(options, "options", [...MESSAGE_OPTIONS, ...Object.keys(switches), ...others]);
  let flags = 0;
  for (const [name, bits] of Object.entries(switches)) {
    const value = options[name as never] as unknown;
    if (value === undefined) continue;
    if (typeof bits === "number") {
      flags |= checkFlag(value as boolean, name) ? bits : 0;
    } else {
      const words = Object.keys(bits);
      checkArgument(words.includes(value as string), name, words.map(quote).join(" or "), value);
      flags |= bits[value as string];
    }
  }
  const { cobs, prefix, crc, exact, limits } = options;
  return [settle({ cobs, prefix, crc, exact, limits }), flags];
}
