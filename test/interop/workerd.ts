import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import { onTestFinished } from "vitest";
import { emptyFolder } from "./packed.js";
import { binaryOf } from "./runtimes.js";

/** Bundles a worker with the packages of a project, and serves it on loopback. It may connect to nothing itself. */
export async function startWorkerd(project, source, conditions = ["workerd"], date = "2026-12-01") {
  const outdir = emptyFolder();
  const stdin = { contents: source, resolveDir: project };
  buildSync({ stdin, bundle: true, format: "esm", conditions, loader: { ".wasm": "copy" }, outdir });
  const modules = readdirSync(outdir)
    .filter((name) => name.endsWith(".wasm"))
    .map((name) => `, (name = "${name}", wasm = embed "${name}")`);
  writeFileSync(
    `${outdir}/config.capnp`,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "main.js", esModule = embed "stdin.js")${modules.join("")}],
          compatibilityDate = "${date}")),
        (name = "internet", network = (allow = []))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  );
  const stdio = ["ignore", "inherit", "inherit", "pipe"];
  const child = spawn(binaryOf("workerd"), ["serve", "config.capnp", "--control-fd=3"], { cwd: outdir, stdio });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child, "spawn");
  for await (const line of createInterface(child.stdio[3])) return `http://127.0.0.1:${JSON.parse(line).port}`;
  throw new Error("workerd stopped before it listened");
}
