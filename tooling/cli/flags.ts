// The options that commands share.

import { type Command, InvalidArgumentError } from "commander";
import type { Crc } from "../../bindings/crc.js";
import { Plan } from "../../bindings/engine/plan.js";
import { type CodecOptions, settle } from "../../bindings/options.js";
import { postcard } from "../../bindings/postcard/index.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import { jsonNode } from "../json/codec.js";
import { crcCatalogue, crcNamesFor } from "./crc-names.js";
import { openSchema, type SchemaFlags } from "./schema-file.js";

export interface CodecFlags extends SchemaFlags {
  cobs?: boolean;
  crc?: Crc;
  hex?: boolean;
  skipTrailing?: boolean;
}

export function withSchemaFlags(command: Command, isRequired = true): Command {
  const schema = command.createOption(
    "-s, --schema <file>",
    "a Rust file, a crate's folder, a schema JSON file or a JavaScript module",
  );
  return command
    .addOption(schema.makeOptionMandatory(isRequired))
    .option(
      "-t, --type <name>",
      "the message's type; optional if there is only one",
      appending((name) => [name]),
    )
    .option("--cobs", "each message is a COBS frame")
    .option("--crc <name>", "each message ends in this checksum, such as CRC-32/ISCSI", crcNamed)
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
      "the Rust type that an unknown one is sent as, such as Instant=u64",
      appending((text) => [pairOf(text)]),
    );
}

/** The plan of the chosen type, as JSON sees it. */
export async function planFor(flags: CodecFlags): Promise<Plan> {
  return new Plan(postcard, shapeOf(jsonNode(await openSchema(flags))), settle(framingOf(flags)));
}

/** Bytes left in a frame would be lost without a word, so unlike the library, a command refuses them. */
export function framingOf({ cobs, crc, skipTrailing }: Omit<CodecFlags, "schema">): CodecOptions {
  return { cobs, crc, exact: cobs && !skipTrailing };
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
