// Each command, with its arguments and its options in the order of its `--help`.

import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { TARGETS } from "../generate/targets.js";
import { positive } from "./arguments.js";
import { DEFAULT_BAUD, DEFAULT_TIMEOUT_MS } from "./byte-stream.js";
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
  FILL_DEFAULTS,
  FRAMING,
  LIMIT,
  LINES,
  RUST,
  repeatable,
  SKIP_TRAILING,
  schemaOption,
  streamOptions,
  textOptions,
  typeOption,
} from "./options.js";

export const postcard = new Command("postcard")
  .description("Reads and writes postcard, the serde wire format, from the Rust source of its types.")
  .version(createRequire(import.meta.url)("../package.json").version)
  .showHelpAfterError("(add --help for the options)")
  .exitOverride();

function command(name: string, description: string, options: Option[], parent: Command = postcard): Command {
  const made = parent.command(name).description(description);
  for (const option of options) made.addOption(option);
  return made;
}

const INPUT = ["[input]", "a file; standard input if left out"] as const;
const SCHEMA = schemaOption();
const REQUIRED_SCHEMA = schemaOption().makeOptionMandatory();
/** What a codec that reads messages is made from, besides its schema. */
const CODEC = [typeOption(), ...FRAMING, FILL_DEFAULTS, LIMIT, ...RUST];

command("decode", "print messages as JSON Lines or CSV; without a schema, print frames as hex", [
  SCHEMA,
  ...CODEC,
  ...textOptions(),
  ...streamOptions("read from"),
  LINES,
  SKIP_TRAILING,
  new Option("--count <n>", "stop after this many good messages").argParser(positive),
  new Option("--csv", "print a table, with a column for each field"),
])
  .argument(...INPUT)
  .action(decode);

command("encode", "turn JSON or JSON Lines into messages", [
  REQUIRED_SCHEMA,
  typeOption(),
  ...FRAMING,
  LIMIT,
  ...RUST,
  ...streamOptions("write to"),
  new Option("--hex", "write hex text, a line for each message"),
  new Option("--base64", "write base64, a line for each message"),
])
  .argument(...INPUT)
  .action(encode);

command("inspect", "show each byte beside its field and value", [
  REQUIRED_SCHEMA,
  ...CODEC,
  ...textOptions(),
  ...streamOptions("read from"),
  LINES,
  SKIP_TRAILING,
])
  .argument(...INPUT)
  .action(inspect);

command("detect", "find a capture's framing, checksum and type", [
  SCHEMA,
  ...RUST,
  ...textOptions(),
  LINES,
  typeOption("try only this type; may be repeated"),
])
  .argument(...INPUT)
  .action(detect);

command("inspector", "serve a page that shows messages, on this machine only", [
  SCHEMA,
  ...CODEC,
  ...textOptions(),
  LINES,
  SKIP_TRAILING,
  new Option("--port <n>", "the port to listen on; a free one if left out").argParser(positive),
])
  .argument("[input]", "a capture to open, or - for standard input")
  .action(inspector);

command("convert", "convert between JSON, postcard, MessagePack, CBOR, binc and simple", [
  SCHEMA,
  ...CODEC,
  ...textOptions("read and write bytes as hex text"),
  LINES,
  new Option("--from <format>", "the input's format").choices(FORMATS).makeOptionMandatory(),
  new Option("--to <format>", "the output's format").choices(FORMATS).makeOptionMandatory(),
  new Option("--structs <form>", "how to write a schema's structs").choices(["array", "map"]),
  new Option("--dialect <crate>", "write CBOR as this Rust crate does").choices(["ciborium", "minicbor"]),
  new Option("--deterministic", "write CBOR in its shortest forms, with sorted keys"),
  new Option("--skip-unknown", "drop the fields that the schema lacks, instead of refusing them"),
  SKIP_TRAILING,
])
  .argument(...INPUT)
  .action(convert);

command("size", "print the size of a type's largest message, in bytes", [
  REQUIRED_SCHEMA,
  typeOption(),
  ...FRAMING,
  ...RUST,
]).action(size);

command("gen", "write source code or schema JSON for the types", [
  REQUIRED_SCHEMA,
  typeOption("write only this type, and those that it holds; may be repeated"),
  ...FRAMING,
  FILL_DEFAULTS,
  LIMIT,
  ...RUST,
  new Option("--target <target>", "what to write").choices(Object.keys(TARGETS)).makeOptionMandatory(),
  repeatable("--skip <name>", "leave out a type, or a postcard-rpc endpoint or topic; may be repeated"),
  new Option("-o, --out <file>", "write to this file instead of standard output"),
  new Option("--check", "write nothing, and exit with 1 if the --out file is stale"),
]).action(gen);

command("compat", "check whether stored data survives a change of types", [
  ...RUST,
  new Option(
    "--old <file>",
    "the types as they were: a Rust file, a crate's folder, schema JSON or a module",
  ).makeOptionMandatory(),
  new Option("--new <file>", "the types as they are now").makeOptionMandatory(),
  typeOption("compare only this type, or OLD=NEW if it was renamed; may be repeated"),
  new Option("--both", "also require that the old types read all new data"),
  FILL_DEFAULTS,
]).action(compat);

const rpc = command("rpc", "talk to a postcard-rpc device", []);
const DEVICE = [
  new Option("--serial <path>", "a serial port; needs the serialport package"),
  new Option("--baud <rate>", "the serial port's speed").argParser(positive).default(DEFAULT_BAUD),
  new Option("--tcp <host:port>", "a TCP socket that carries COBS frames"),
  new Option("--usb <vid:pid>", "a raw USB device, with :SERIAL after it if there are several; needs the usb package"),
  new Option("--timeout <ms>", "how long to wait for each response").argParser(positive).default(DEFAULT_TIMEOUT_MS),
  SCHEMA,
  ...RUST,
];
command("list", "list the device's endpoints and topics", DEVICE, rpc).action(list);
command("call <path> [json]", "call an endpoint, or publish to a topic", DEVICE, rpc).action(call);
command("watch <path>", "print a topic's messages as JSON Lines", DEVICE, rpc).action(watch);

addExamples(postcard);
