#!/usr/bin/env node

import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { NoSuchType } from "../catalogue.js";
import { NoSuchFeature } from "../rust/checks.js";
import { convert, FORMATS } from "./commands/convert.js";
import { decode } from "./commands/decode.js";
import { encode } from "./commands/encode.js";
import { gen, TARGETS } from "./commands/gen.js";
import { inspect } from "./commands/inspect.js";
import { call, list, watch } from "./commands/rpc.js";
import { size } from "./commands/size.js";
import { withSchemaFlags, withSchemaSource } from "./flags.js";
import { remark, UsageError } from "./terminal.js";

const postcard = new Command("postcard")
  .description("Reads and writes postcard, the serde wire format, from the Rust source of its types.")
  .version(createRequire(import.meta.url)("../package.json").version)
  .showHelpAfterError("(add --help for the options)")
  .exitOverride();

function withInput(name: string, description: string, hex: string, needsSchema = true): Command {
  const command = postcard
    .command(name)
    .description(description)
    .argument("[input]", "a file; standard input if left out");
  return withSchemaFlags(command, needsSchema).option("--hex", hex);
}

const SKIP_TRAILING = ["--skip-trailing", "ignore bytes after the message in a frame, and do not refuse them"] as const;

withInput("decode", "bytes to JSON Lines", "the input is hex text")
  .option(...SKIP_TRAILING)
  .action(decode);
withInput("encode", "JSON or JSON Lines to bytes", "write hex text, a line for each message").action(encode);
withInput("inspect", "each byte beside its field and value", "the input is hex text")
  .option(...SKIP_TRAILING)
  .action(inspect);
withInput("convert", "between JSON, MessagePack and postcard", "bytes are hex text, in and out", false)
  .addOption(new Option("--from <format>", "what the input is").choices(FORMATS).makeOptionMandatory())
  .addOption(new Option("--to <format>", "what to write").choices(FORMATS).makeOptionMandatory())
  .addOption(new Option("--structs <form>", "how MessagePack holds a schema's structs").choices(["array", "map"]))
  .option("--skip-unknown", "leave out MessagePack fields that the schema lacks, and do not refuse them")
  .option(...SKIP_TRAILING)
  .action(convert);
withSchemaFlags(postcard.command("size").description("the size of the largest message")).action(size);
withSchemaFlags(postcard.command("gen").description("source code or schema JSON for the types"))
  .addOption(new Option("--target <target>", "what to write").choices(Object.keys(TARGETS)).makeOptionMandatory())
  .option("--skip <name>", "leave out a type, or a row of an rpc table", (name, before: string[] = []) => [
    ...before,
    name,
  ])
  .option("-o, --out <file>", "write here, and not to standard output")
  .option("--check", "write nothing, and exit with 1 if the --out file is stale")
  .action(gen);

const rpc = postcard.command("rpc").description("talk to a postcard-rpc device, which describes its own types");

function withLink(name: string, description: string): Command {
  const positive = (text: string): number => {
    if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 999999999.");
    return Number(text);
  };
  const command = rpc
    .command(name)
    .description(description)
    .option("--serial <path>", "a serial port; needs the serialport package")
    .option("--baud <rate>", "the serial port's speed", positive, 115_200)
    .option("--tcp <host:port>", "a TCP socket that carries COBS frames")
    .option("--usb <vid:pid>", "a raw USB device, with :SERIAL after it if there are several; needs the usb package")
    .option("--timeout <ms>", "how long to wait for each response", positive, 5000);
  return withSchemaSource(command, false);
}

withLink("list", "the device's endpoints and topics").action(list);
withLink("call <path> [json]", "call an endpoint, or publish to a topic").action(call);
withLink("watch <path>", "print a topic's messages as JSON Lines").action(watch);

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", ({ code, message }: NodeJS.ErrnoException) => {
    // A reader such as `head` has had enough, which is no failure.
    if (code === "EPIPE") process.exit();
    if (stream === process.stdout) remark(`cannot write the output: ${message}`);
    process.exit(1);
  });
}

try {
  await postcard.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode && 2;
  } else {
    const message = error instanceof Error ? error.message : String(error);
    const isMistyped = error instanceof NoSuchType || error instanceof NoSuchFeature;
    remark(isMistyped ? message.replace("BadSchema: ", "") : message);
    process.exitCode = error instanceof UsageError || isMistyped ? 2 : 1;
  }
}
