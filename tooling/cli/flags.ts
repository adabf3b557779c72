// The options that commands share.

import { type Command, InvalidArgumentError, Option } from "commander";
import type { Crc } from "../../bindings/crc.js";
import type { Plan } from "../../bindings/engine/plan.js";
import type { Limits } from "../../bindings/limits.js";
import { type CodecOptions, PREFIXES, type Prefix } from "../../bindings/options.js";
import { crcCatalogue, crcNamesFor } from "../crc-names.js";
import { jsonPlan } from "../json/codec.js";
import type { InputFlags } from "./bytes-input.js";
import { USUAL_BAUD } from "./link.js";
import { openSchema, type SchemaFlags } from "./schema-file.js";
import { UsageError, warn } from "./terminal.js";

export interface CodecFlags extends SchemaFlags, InputFlags {
  cobs?: boolean;
  prefix?: Prefix;
  crc?: Crc;
  crcOrder?: Crc["order"];
  limit?: [keyof Limits, number][];
  skipTrailing?: boolean;
  fillDefaults?: boolean;
}

const LIMITS = ["maxBytes", "maxDepth", "maxEmptyItems"];

/** The options that name a type and its framing. */
export function withSchemaFlags(command: Command, isRequired = true): Command {
  command
    .addOption(schemaOption(isRequired))
    .addOption(typeOption("the message's type; optional if there is only one"))
    .option("--cobs", "each message is a COBS frame")
    .addOption(new Option("--prefix <kind>", "each message follows its length").choices(PREFIXES).conflicts("cobs"))
    .option("--crc <name>", "each message ends in this checksum, such as CRC-32/ISCSI", crcNamed)
    .addOption(new Option("--crc-order <order>", "be if the checksum's high byte comes first").choices(["le", "be"]))
    .addOption(fillDefaultsOption())
    .option(
      "--limit <name=n>",
      `change a limit on each message: ${LIMITS.join(", ")}`,
      appending((text) => [limitOf(text)]),
    );
  return withRustFlags(command);
}

/** The options for bytes that are written as text. Each of the others implies `--hex`. */
export function withTextFlags(command: Command, hex: string): Command {
  const radix = (text: string): number => {
    if (text !== "10" && text !== "16") throw new InvalidArgumentError("Give 10 or 16.");
    return Number(text);
  };
  return command
    .option("--hex", hex)
    .addOption(
      new Option("--radix <10|16>", "numbers without 0x in the text are decimal, or hex")
        .argParser(radix)
        .conflicts("base64"),
    )
    .option("--base64", "the text is base64");
}

export function fillDefaultsOption(): Option {
  return new Option(
    "--fill-defaults",
    "where a message of an older type ends, the remaining fields take their defaults",
  );
}

export function linesOption(): Option {
  return new Option("--lines", "the input is text, and each line is one message");
}

export function withStreamFlags(command: Command, verb: string): Command {
  return command
    .addOption(new Option("--serial <path>", `${verb} a serial port; needs the serialport package`).conflicts("tcp"))
    .option("--baud <rate>", `the serial port's speed (default: ${USUAL_BAUD})`, positive)
    .option("--tcp <host:port>", `${verb} a TCP socket`);
}

export function positive(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 999999999.");
  return Number(text);
}

function limitOf(text: string): [string, number] {
  const [written, value] = pairOf(text);
  const name = LIMITS.find((known) => known.toLowerCase() === written.replace(/[-_]/g, "").toLowerCase());
  if (!name) throw new InvalidArgumentError(`Choose from ${LIMITS.join(", ")}.`);
  const least = name === "maxDepth" ? 1 : 0;
  if (!/^(\d{1,15}|Infinity)$/.test(value) || Number(value) < least)
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  return [name, Number(value)];
}

/** The options that say where types come from. */
export function withSchemaSource(command: Command, isRequired: boolean): Command {
  return withRustFlags(command.addOption(schemaOption(isRequired)));
}

export function typeOption(description: string): Option {
  return new Option("-t, --type <name>", description).argParser(appending((name) => [name]));
}

function schemaOption(isRequired: boolean): Option {
  const description = "a Rust file, a crate's folder, a schema JSON file or a JavaScript module";
  const last = (path: string, before: string | undefined): string => {
    if (before !== undefined)
      warn(`--schema ${path} replaces --schema ${before}; to read both, name a crate that has or depends on them`);
    return path;
  };
  return new Option("-s, --schema <file>", description).argParser(last).makeOptionMandatory(isRequired);
}

export function withRustFlags(command: Command): Command {
  return command
    .option(
      "--features <list>",
      "Cargo features to turn on",
      appending((list) => list.split(/[\s,]+/)),
    )
    .option("--no-default-features", "leave the crate's default features off")
    .option(
      "--cfg <name=value>",
      "another cfg setting, such as target_os=none or unix=false",
      appending((text) => [pairOf(text, "true")]),
    )
    .option(
      "--assume <name=type>",
      "what an unknown type is sent as, or a constant's value: Instant=u64, 'Pair<T>=[T;2]', LEN=32",
      appending((text) => [pairOf(text)]),
    );
}

/** The plan of the chosen type, as JSON sees it. */
export async function planFor(flags: CodecFlags, isInput = false): Promise<Plan> {
  return jsonPlan(await openSchema(flags), framingOf(flags), isInput);
}

/** Bytes left in a frame would be lost without a word, so unlike the library, a command refuses them. */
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

function appending<T>(parse: (text: string) => T[]): (text: string, before: T[] | undefined) => T[] {
  return (text, before = []) => [...before, ...parse(text)];
}

function pairOf(text: string, fallback?: string): [string, string] {
  const [, name, value = fallback] = /^([^=]+)(?:=(.+))?$/s.exec(text) ?? [];
  if (value === undefined || !name) throw new InvalidArgumentError("Write it as name=value.");
  return [name.trim(), value.replace(/^"(.*)"$/, "$1")];
}

function crcNamed(spelling: string): Crc {
  const catalogue = crcCatalogue();
  const matches = crcNamesFor(spelling);
  if (matches.length === 1) return catalogue.get(matches[0]) as Crc;
  const all = [...catalogue.keys()];
  const width = /^crc[\W_]*(\d+)/i.exec(spelling)?.[1];
  const sameWidth = all.filter((name) => name.startsWith(`CRC_${width ?? /\d+/.exec(spelling)}_`));
  if (width && !sameWidth.length) throw new InvalidArgumentError("A checksum must have 8, 16, 32 or 64 bits.");
  throw new InvalidArgumentError(`Choose from ${[matches, sameWidth, all].find((names) => names.length)?.join(", ")}.`);
}
