#!/usr/bin/env node

import { createRequire } from "node:module";
import { Command, CommanderError, Option } from "commander";
import { NoSuchType } from "../catalogue.js";
import { TARGETS } from "../generate/targets.js";
import { NoSuchFeature } from "../rust/checks.js";
import { compat } from "./commands/compat.js";
import { convert, FORMATS } from "./commands/convert.js";
import { decode } from "./commands/decode.js";
import { detect } from "./commands/detect.js";
import { encode } from "./commands/encode.js";
import { gen } from "./commands/gen.js";
import { inspect } from "./commands/inspect.js";
import { inspector } from "./commands/inspector.js";
import { call, list, watch } from "./commands/rpc.js";
import { size } from "./commands/size.js";
import { addExamples } from "./examples.js";
import {
  fillDefaultsOption,
  linesOption,
  positive,
  typeOption,
  withRustFlags,
  withSchemaFlags,
  withSchemaSource,
  withStreamFlags,
  withTextFlags,
} from "./flags.js";
import { USUAL_BAUD, USUAL_TIMEOUT_MS } from "./link.js";
import { remark, UsageError } from "./terminal.js";

const postcard = new Command("postcard")
  .description("Reads and writes postcard, the serde wire format, from the Rust source of its types.")
  .version(createRequire(import.meta.url)("../package.json").version)
  .showHelpAfterError("(add --help for the options)")
  .exitOverride();

function withInput(name: string, description: string, needsSchema = true): Command {
  const command = postcard
    .command(name)
    .description(description)
    .argument("[input]", "a file; standard input if left out");
  return withSchemaFlags(command, needsSchema);
}

const HEX_INPUT = "the input is text: hex, a list of numbers, a dump or a log";
const SKIP_TRAILING = ["--skip-trailing", "ignore bytes after the message in a frame, and do not refuse them"] as const;

withStreamFlags(
  withTextFlags(withInput("decode", "bytes to JSON Lines or CSV; with no schema, frames to hex", false), HEX_INPUT),
  "read",
)
  .addOption(linesOption())
  .option(...SKIP_TRAILING)
  .option("--count <n>", "stop after this many good messages", positive)
  .option("--csv", "print a table, with a column for each field")
  .action(decode);
withStreamFlags(withInput("encode", "JSON or JSON Lines to bytes"), "write to")
  .option("--hex", "write hex text, a line for each message")
  .option("--base64", "write base64, a line for each message")
  .action(encode);
withStreamFlags(withTextFlags(withInput("inspect", "each byte beside its field and value"), HEX_INPUT), "read")
  .addOption(linesOption())
  .option(...SKIP_TRAILING)
  .action(inspect);
withTextFlags(withSchemaSource(postcard.command("detect"), false), HEX_INPUT)
  .description("find a capture's framing, checksum and types")
  .argument("[input]", "a file; standard input if left out")
  .addOption(linesOption())
  .addOption(typeOption("try only this type; may be repeated"))
  .action(detect);
withTextFlags(withSchemaFlags(postcard.command("inspector"), false), HEX_INPUT)
  .description("serve a page that shows messages, on this machine only")
  .argument("[input]", "a capture to open, or - for standard input")
  .addOption(linesOption())
  .option(...SKIP_TRAILING)
  .option("--port <n>", "the port to listen on; a free one if left out", positive)
  .action(inspector);
withTextFlags(
  withInput("convert", "between JSON, postcard, MessagePack, CBOR, binc and simple", false),
  "bytes are hex text, in and out",
)
  .addOption(linesOption())
  .addOption(new Option("--from <format>", "what the input is").choices(FORMATS).makeOptionMandatory())
  .addOption(new Option("--to <format>", "what to write").choices(FORMATS).makeOptionMandatory())
  .addOption(new Option("--structs <form>", "how a schema's structs are written").choices(["array", "map"]))
  .addOption(new Option("--dialect <crate>", "whose CBOR is written").choices(["ciborium", "minicbor"]))
  .option("--deterministic", "write CBOR in its shortest forms, with keys in order")
  .option("--skip-unknown", "leave out fields that the schema lacks, and do not refuse them")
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
withRustFlags(postcard.command("compat").description("whether stored data survives a change of types"))
  .requiredOption("--old <file>", "the types as they were: a Rust file, a crate's folder, schema JSON or a module")
  .requiredOption("--new <file>", "the types as they are now")
  .addOption(typeOption("compare only this type, or OLD=NEW if it was renamed; may be repeated"))
  .option("--both", "the old types must read all new data too")
  .addOption(fillDefaultsOption())
  .action(compat);

const rpc = postcard.command("rpc").description("talk to a postcard-rpc device, which describes its own types");

function withLink(name: string, description: string): Command {
  const command = rpc
    .command(name)
    .description(description)
    .option("--serial <path>", "a serial port; needs the serialport package")
    .option("--baud <rate>", "the serial port's speed", positive, USUAL_BAUD)
    .option("--tcp <host:port>", "a TCP socket that carries COBS frames")
    .option("--usb <vid:pid>", "a raw USB device, with :SERIAL after it if there are several; needs the usb package")
    .option("--timeout <ms>", "how long to wait for each response", positive, USUAL_TIMEOUT_MS);
  return withSchemaSource(command, false);
}

withLink("list", "the device's endpoints and topics").action(list);
withLink("call <path> [json]", "call an endpoint, or publish to a topic").action(call);
withLink("watch <path>", "print a topic's messages as JSON Lines").action(watch);

addExamples(postcard);

process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  // A reader such as `head` has had enough, which is no failure.
  if (code === "EPIPE") process.exit();
  remark(`cannot write the output: ${message}`);
  process.exit(1);
});
// The job is still wanted when its remarks are not.
process.stderr.on("error", () => undefined);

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
