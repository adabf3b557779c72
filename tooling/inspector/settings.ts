// All that the user has chosen. It is plain data, so that the browser can store it and the command can supply it.

import type { CodecOptions, Prefix } from "../../bindings/options.js";
import { crcCatalogue } from "../crc-names.js";
import type { TextOptions } from "../input/hex.js";

export interface Types {
  /** Rust source and Cargo's files, or else schema JSON, by their paths. */
  files: Record<string, string>;
  /** The file that the command was given. If it is empty, the root is worked out. */
  root: string;
  cargoHome: string;
  features: string[];
  /** These and `limits` have a `name=value` on each line. */
  cfg: string;
  assume: string;
  type: string;
}

export interface Framing {
  cobs: boolean;
  prefix: Prefix | "";
  /** A name of the catalogue, or nothing. */
  crc: string;
  isHighByteFirst: boolean;
  skipsTrailing: boolean;
  fillDefaults: boolean;
  limits: string;
}

export interface Settings extends Types, Framing {
  /** The last input, if it can be loaded again. */
  input: "sample" | "given" | "hex" | "none";
  /** Where the input's first whole frame starts. After a length prefix, a reader cannot find that for itself. */
  start: number;
  hex: string;
  textForm: "" | "10" | "16" | "base64";
  lines: boolean;
  baud: string;
  field: string;
  variant: string;
  /** Which run of the command these started from. */
  run: string;
}

/** What `postcard inspector` puts in the page. */
export interface Start {
  run: string;
  settings: Partial<Settings>;
  /** Its bytes are at the address `capture`. */
  capture?: { name: string; isText: boolean } | undefined;
}

export const NO_TYPES: Types = {
  files: {},
  root: "",
  cargoHome: "",
  features: ["default"],
  cfg: "",
  assume: "",
  type: "",
};

export const NO_FRAMING: Framing = {
  cobs: false,
  prefix: "",
  crc: "",
  isHighByteFirst: false,
  skipsTrailing: false,
  fillDefaults: false,
  limits: "",
};

export const DEFAULTS: Settings = {
  ...NO_TYPES,
  ...NO_FRAMING,
  input: "sample",
  start: 0,
  hex: "",
  textForm: "",
  lines: false,
  baud: "115200",
  field: "",
  variant: "",
  run: "",
};

export function linesOf(pairs: [string, unknown][] = []): string {
  return pairs.map((pair) => pair.join("=")).join("\n");
}

/** A name alone means `name=true`, as with `--cfg`. */
export function pairsIn(lines: string): [name: string, value: string][] {
  return Array.from(lines.matchAll(/^ *([^=\n]*[^=\s]) *(?:= *"?(.*?)"? *)?$/gm), ([, name, value = "true"]) => [
    name,
    value,
  ]);
}

/** As with the command, bytes that are left in a frame or a line are an error. */
export function codecOptionsOf(framing: Framing, hasLines: boolean): CodecOptions {
  const { cobs, prefix, isHighByteFirst, skipsTrailing, fillDefaults, limits } = framing;
  const crc = crcCatalogue().get(framing.crc);
  return {
    cobs,
    prefix: prefix || undefined,
    crc: crc && { ...crc, order: isHighByteFirst ? "be" : "le" },
    exact: (cobs || !!prefix || hasLines) && !skipsTrailing,
    fillDefaults,
    limits: Object.fromEntries(pairsIn(limits).map(([name, value]) => [name, Number(value)])),
  };
}

export function textOptionsOf({ textForm, lines }: Settings): TextOptions {
  return { lines, base64: textForm === "base64", radix: textForm === "10" ? 10 : textForm === "16" ? 16 : undefined };
}
