// Our client and Rust's, against the same Rust server over loopback. It needs cargo.

import { equal } from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { Duplex } from "node:stream";
import { client, overBytes, ping } from "postcard-wasm/rpc";
import { isolated } from "../isolated.js";
import { releaseBuild } from "../lanes/rust.js";
import { median, megabytes, ratio, table } from "../report.js";
import type { Settings } from "../settings.js";

const IN_FLIGHT = 64;
const CALLS = 1_000_000;

/** Calls a second, and the memory in use after a tenth of the calls and after all. */
export async function ours(port: number): Promise<{ rate: number; early: number; late: number }> {
  const device = client(overBytes(Duplex.toWeb(connect({ host: "127.0.0.1", port, noDelay: true }))));
  let milliseconds = 0;
  async function memoryAfter(calls: number): Promise<number> {
    const start = performance.now();
    const lane = async (): Promise<void> => {
      for (let value = 0; value < calls / IN_FLIGHT; value++) equal(await device.call(ping, value), value);
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
    milliseconds += performance.now() - start;
    globalThis.gc?.();
    return process.memoryUsage().heapUsed + process.memoryUsage().external;
  }
  const [early, late] = [await memoryAfter(0.1 * CALLS), await memoryAfter(0.9 * CALLS)];
  await device.close();
  return { rate: (1000 * CALLS) / milliseconds, early, late };
}

export async function rpc({ runs }: Settings): Promise<void> {
  const program = releaseBuild("rpc");
  const server = spawn(program, ["server", "2", "tcp"], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const port = Number(String(await once(server.stdout, "data")));
    const rounds = Array.from({ length: runs }, () => ({
      rust: Number(String(execFileSync(program, ["rate", `${port}`, `${CALLS}`]))),
      ...isolated(import.meta.url, ours, port),
    }));
    const middle = (pick: (round: (typeof rounds)[0]) => number): number => median(rounds.map(pick));
    table("A million pings, 64 in flight", [
      ["Measure", "Value"],
      ["Our client's calls a second", Math.round(middle(({ rate }) => rate)).toLocaleString("en")],
      ["Against the Rust client", ratio(middle(({ rate, rust }) => rate / rust))],
      [
        "Memory after 100,000 calls, and after a million",
        `${megabytes(middle(({ early }) => early))}, ${megabytes(middle(({ late }) => late))}`,
      ],
    ]);
  } finally {
    server.kill();
  }
}
