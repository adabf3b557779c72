// The options that commands share.

import { type Command, InvalidArgumentError, Option } from "commander";
import type { Crc } from "../../bindings/crc.js";
import { Plan } from "../../bindings/engine/plan.js";
import { type CodecOptions, PREFIXES, type Prefix, settle } from "../../bindings/options.js";
import { postcard } from "../../bindings/postcard/index.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import { jsonNode } from "../json/codec.js";
import { crcCatalogue, crcNamesFor } from "./crc-names.js";
import { openSchema, type SchemaFlags } from "./schema-file.js";
import { UsageError, warn } from "./terminal.js";

export interface CodecFlags extends SchemaFlags {
  cobs?: boolean;
  prefix?: Prefix;
  crc?: Crc;
  crcOrder?: Crc["order"];
  hex?: boolean;
  skipTrailing?: boolean;
}

/** The options that name a type and its framing. */
export function withSchemaFlags(command: Command, isRequired = true): Command {
  command
    .addOption(schemaOption(isRequired))
    .option(
      "-t, --type <name>",
      "the message's type; optional if there is only one",
      appending((name) => [name]),
    )
    .option("--cobs", "each message is a COBS frame")
    .addOption(new Option("--prefix <kind>", "each message follows its length").choices(PREFIXES).conflicts("cobs"))
    .option("--crc <name>", "each message ends in this checksum, such as CRC-32/ISCSI", crcNamed)
    .addOption(new Option("--crc-order <order>", "be if the checksum's high byte comes first").choices(["le", "be"]));
  return withRustFlags(command);
}

/** The options that say where types come from. */
export function withSchemaSource(command: Command, isRequired: boolean): Command {
  return withRustFlags(command.addOption(schemaOption(isRequired)));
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

function withRustFlags(command: Command): Command {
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
  return new Plan(postcard, shapeOf(jsonNode(await openSchema(flags), isInput)), settle(framingOf(flags)));
}

/** Bytes left in a frame would be lost without a word, so unlike the library, a command refuses them. */
export function framingOf({ cobs, prefix, crc, crcOrder, skipTrailing }: Omit<CodecFlags, "schema">): CodecOptions {
  if (crcOrder && !crc) throw new UsageError("--crc-order needs --crc, the checksum's name");
  return { cobs, prefix, crc: crc && { ...crc, order: crcOrder }, exact: (cobs || !!prefix) && !skipTrailing };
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
