// The examples that `--help` shows.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { createServer } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { environmentWith } from "../rpc/usb-fakes.cjs";
import { CLI, folderWith, postcard } from "./run.js";

const namesIn = (help) =>
  Array.from(help.match(/^Commands:\n([\s\S]*?)\n\n/m)[1].matchAll(/^ {2}(?!help)(\w+)/gm), ([, name]) => name);
const COMMANDS = [
  "",
  ...namesIn(postcard("--help").out),
  ...namesIn(postcard("rpc --help").out).map((name) => `rpc ${name}`),
];

/** One that needs a device gets as far as the link: a port that is not there, or a socket that closes at once. */
test.for(COMMANDS)("the examples of `postcard %s` run", async (command) => {
  const cwd = folderWith({});
  cpSync("examples/capture", cwd, { recursive: true });
  const server = createServer((socket) => socket.resume().end()).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");

  const examples = Array.from(
    postcard(`${command} --help`).out.matchAll(/^ {2}\$ postcard (.*)/gm),
    ([, words]) => words,
  );
  expect(examples).not.toEqual([]);
  for (const example of examples) {
    const words = example
      .replace("/dev/ttyACM0", "absent")
      .replace("localhost:4000", `127.0.0.1:${server.address().port}`);
    const env = { ...process.env, ...(words.includes("--usb") && environmentWith([{}])) };
    const child = spawn("sh", ["-c", `exec node ${CLI} ${words}`], { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    // The inspector goes on serving once it has printed its address.
    child.stdout.on("data", () => command === "inspector" && child.kill());
    const [errors, [status, signal]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    if (words.includes("absent")) expect(errors, example).toContain("cannot open absent");
    else if (/^rpc.*--tcp/.test(words)) expect(errors, example).toMatch(/closed/);
    else expect(signal ?? status, `${example}: ${errors}`).toBe(command === "inspector" ? "SIGTERM" : 0);
  }
});
