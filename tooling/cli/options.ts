// The options that several commands have, with their help.

import { Option } from "commander";
import { PREFIXES } from "../../bindings/options.js";
import { crcNamed, LIMITS, limitOf, pairOf, positive, radixOf } from "./arguments.js";
import { DEFAULT_BAUD } from "./byte-stream.js";
import { warn } from "./terminal.js";

/** An option that may be given several times. Its value is all that `parse` made of them. */
export function repeatable(flags: string, help: string, parse: (text: string) => unknown[] = (text) => [text]): Option {
  return new Option(flags, help).argParser((text, before: unknown[] = []) => [...before, ...parse(text)]);
}

export function schemaOption(): Option {
  const help = "where the types are: a Rust file, a crate's folder, a schema JSON file or a JavaScript module";
  return new Option("-s, --schema <file>", help).argParser((path, before?: string) => {
    if (before !== undefined)
      warn(`--schema ${path} replaces --schema ${before}; to read both, name a crate that has or depends on them`);
    return path;
  });
}

export function typeOption(help = "the message's type; optional if the schema has only one"): Option {
  return repeatable("-t, --type <name>", help);
}

export const RUST: Option[] = [
  repeatable("--features <list>", "Cargo features to turn on", (list) => list.split(/[\s,]+/)),
  new Option("--no-default-features", "leave the crate's default features off"),
  repeatable("--cfg <name=value>", "set a Rust cfg, such as target_os=none or unix=false", (text) => [
    pairOf(text, "true"),
  ]),
  repeatable(
    "--assume <name=type>",
    "say how an unknown type is sent, or give a constant's value: Instant=u64, 'Pair<T>=[T;2]', LEN=32",
    (text) => [pairOf(text)],
  ),
];

export const FRAMING: Option[] = [
  new Option("--cobs", "each message is a COBS frame"),
  new Option("--prefix <kind>", "each message has its length in front").choices(PREFIXES).conflicts("cobs"),
  new Option("--crc <name>", "each message ends in this checksum, such as CRC-32/ISCSI").argParser(crcNamed),
  new Option("--crc-order <order>", "the checksum's byte order; le if left out").choices(["le", "be"]),
];

export const FILL_DEFAULTS = new Option(
  "--fill-defaults",
  "give the fields that an older message lacks their defaults",
);

export const LIMIT = repeatable("--limit <name=n>", `change a limit on each message: ${LIMITS.join(", ")}`, (text) => [
  limitOf(text),
]);

export const SKIP_TRAILING = new Option("--skip-trailing", "ignore any bytes that follow the message in its frame");

export const LINES = new Option("--lines", "the input is text, and each line is one message");

/** For bytes that are written as text. `--radix` and `--base64` imply `--hex`. */
export function textOptions(hexHelp = "the input is text: hex, a list of numbers, a dump or a log"): Option[] {
  return [
    new Option("--hex", hexHelp),
    new Option("--radix <10|16>", "read the text's numbers as decimal or as hex, unless they start with 0x")
      .argParser(radixOf)
      .conflicts("base64"),
    new Option("--base64", "the text is base64"),
  ];
}

export function streamOptions(verb: "read from" | "write to"): Option[] {
  return [
    new Option("--serial <path>", `${verb} a serial port; needs the serialport package`).conflicts("tcp"),
    new Option("--baud <rate>", `the serial port's speed (default: ${DEFAULT_BAUD})`).argParser(positive),
    new Option("--tcp <host:port>", `${verb} a TCP socket`),
  ];
}
