// The guides' simulated device, on TCP or behind a serial port. `onEnd` is given what stops each process.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { Duplex } from "node:stream";

/** A command that keeps running. `line` waits for the next line of its output that matches. */
export function background(command, cwd, onEnd) {
  const env = { ...process.env, NO_COLOR: "1" };
  // In a group of its own, since npx and tsx each start another process.
  const child = spawn("sh", ["-c", command], { cwd, env, detached: true, stdio: ["pipe", "pipe", "inherit"] });
  const stop = () => void (child.exitCode === null && child.signalCode === null && process.kill(-child.pid));
  onEnd(stop);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function line(pattern = /^/) {
    for (let next = await lines.next(); !next.done; next = await lines.next()) {
      if (pattern.test(next.value)) return next.value;
    }
    throw new Error(`${command} ended before it printed ${pattern}`);
  }
  return { line, stop, exited: once(child, "exit") };
}

export async function simulator(packageFolder, onEnd) {
  const { line } = background("node examples/device/simulator.js 0", packageFolder, onEnd);
  return { line, port: Number((await line()).match(/\d+$/)[0]) };
}

const RELAY = `
import os, sys, threading, tty
device, port = os.openpty()
tty.setraw(port)
print(os.ttyname(port), file=sys.stderr, flush=True)
def copy(source, target):
    while chunk := os.read(source, 4096):
        os.write(target, chunk)
threading.Thread(target=copy, args=(device, 1), daemon=True).start()
copy(0, device)`;

/** A pseudo-terminal at `path`, whose other end is the stream `line`. */
export async function serialLine(onEnd) {
  const relay = spawn(process.env.PYTHON ?? "python3", ["-c", RELAY]);
  const unplug = () => void relay.kill();
  onEnd(unplug);
  const [path] = await once(createInterface(relay.stderr), "line");
  // Unplugging breaks the pipe.
  const line = Duplex.from({ readable: relay.stdout, writable: relay.stdin }).on("error", () => undefined);
  return { path, line, unplug };
}

/** Boots the simulator at the other end of a serial line. */
export function wire(line, port) {
  const socket = connect(port, "127.0.0.1").on("error", () => undefined);
  line.on("close", () => socket.destroy());
  socket.pipe(line).pipe(socket);
}
