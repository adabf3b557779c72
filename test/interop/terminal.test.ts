import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, folderWith } from "../cli/run.js";

const ON_A_TERMINAL = "import pty, sys; pty.spawn(['sh', '-c', sys.argv[1]])";

test("a long file gets a progress bar on a terminal, which is wiped at the end", () => {
  const folder = folderWith({
    "long.bin": Buffer.concat(new Array(100).fill(readFileSync("examples/capture/readings.bin"))),
  });
  // The reader is late, so that the job is long on any machine.
  const command = `node ${CLI} decode -s examples/capture/firmware.rs -t Reading --cobs --crc crc32c ${folder}/long.bin | (sleep 3; wc -l)`;
  const shown = execFileSync("python3", ["-c", ON_A_TERMINAL, command], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  expect(shown).toMatch(/\r\[[#-]{30}\] \d+% of 2.1 MB/);
  expect(shown.split("\u001b[K").at(-1).trim()).toBe("100000");
});

test.for(["decode", "decode --csv", "inspect"])("%s escapes what a terminal would obey", (command) => {
  const folder = folderWith({ "text.bin": Buffer.from("\x05\u009b\u202e") });
  const words = `node ${CLI} ${command} -s examples/capture/firmware.rs -t String ${folder}/text.bin`;
  const shown = execFileSync("python3", ["-c", ON_A_TERMINAL, words], { encoding: "utf8", input: "" });
  expect(shown).toContain("\\u009b\\u202e");
});

test("encode refuses to write bytes to the user's terminal, and points to --serial", () => {
  const words = `node ${CLI} encode -s examples/capture/firmware.rs -t u8 7`;
  expect(execFileSync("python3", ["-c", ON_A_TERMINAL, words], { encoding: "utf8", input: "" })).toContain("--serial");
});
