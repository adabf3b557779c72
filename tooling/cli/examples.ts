// The examples at the end of each `--help`. A test runs them.

import type { Command } from "commander";

const READING = "-s firmware.rs -t Reading --cobs --crc CRC-32/ISCSI";

const EXAMPLES: Record<string, string[]> = {
  postcard: [
    "detect -s firmware.rs readings.bin",
    `decode ${READING} readings.bin`,
    "gen -s firmware.rs --target ts --out types.ts",
  ],
  decode: [
    `decode ${READING} readings.bin`,
    `decode ${READING} --csv readings.bin > readings.csv`,
    `decode ${READING} --serial /dev/ttyACM0`,
    "decode -s firmware.rs -t Mode --hex '01 b0 09'",
    "decode --cobs --count 2 readings.bin",
  ],
  encode: [
    `encode -s firmware.rs -t Mode --hex '{"Run": 1200}'`,
    `encode -s firmware.rs -t Mode --cobs --serial /dev/ttyACM0 '"Idle"'`,
  ],
  inspect: ["inspect -s firmware.rs -t Mode --hex '[1, 176, 9]'", `inspect ${READING} --tcp localhost:4000`],
  detect: ["detect readings.bin", "detect -s firmware.rs readings.bin"],
  convert: [
    `convert --from json --to msgpack --hex '{"a": 1}'`,
    `convert ${READING} --from postcard --to msgpack readings.bin > readings.msgpack`,
  ],
  size: [`size -s firmware.rs -t Mode --cobs`],
  gen: [
    "gen -s firmware.rs --target ts --out types.ts",
    "gen -s firmware.rs --target ts --out types.ts --check",
    "gen -s firmware.rs -t Reading --target json",
  ],
  compat: [
    "gen -s firmware.rs -t Reading --target json --out released.json",
    "compat --old released.json --new firmware.rs -t Reading",
    "compat --old firmware.rs --new firmware.rs --both",
  ],
  inspector: ["inspector", `inspector ${READING} readings.bin`],
  rpc: ["rpc list --serial /dev/ttyACM0", "rpc call --serial /dev/ttyACM0 postcard-rpc/ping 42"],
  list: ["rpc list --serial /dev/ttyACM0", "rpc list --usb 16c0:27dd"],
  call: ["rpc call --tcp localhost:4000 postcard-rpc/ping 42"],
  watch: ["rpc watch --serial /dev/ttyACM0 postcard-rpc/logging"],
};

export function addExamples(command: Command): void {
  command.addHelpText(
    "after",
    `\nExamples:\n${EXAMPLES[command.name()].map((words) => `  $ postcard ${words}`).join("\n")}`,
  );
  command.commands.forEach(addExamples);
}
