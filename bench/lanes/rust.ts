import { execFileSync, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import * as p from "postcard-wasm";
import type { Lane } from "../race.js";
import { type CellSet, cellsOf } from "../workloads.js";

const PEER = "test/interop/peer";

/** A program of the tests' Rust crate, built for speed. It needs cargo. */
export function releaseBuild(name: string): string {
  execFileSync("cargo", ["build", "--quiet", "--locked", "--release", "--bin", name, "--target-dir", "target"], {
    cwd: PEER,
  });
  return `${PEER}/target/release/${name}`;
}

/** The native crate, on the messages of the cell that an order names. */
export function rustLane(): Lane {
  const child = spawn(releaseBuild("laps"), { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function ask(request: unknown): Promise<number> {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error("the Rust lane has ended");
    return Number(value);
  }
  return {
    prepare({ args: [set, index, direction] }) {
      const { name, schema, values } = cellsOf(set as CellSet)[index as number];
      const { encode } = p.codec(schema);
      return ask([name, direction, values.map((value) => [...encode(value)])]);
    },
    lap: ask,
    end: () => void child.stdin.end(),
  };
}
