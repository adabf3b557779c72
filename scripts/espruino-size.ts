import { execFileSync } from "node:child_process";
import { transformSync } from "esbuild";

/** For the telemetry module without framing, in bytes. */
export const ESPRUINO_BUDGET = 2000;

/** As ES5, since esbuild would otherwise bring in syntax that Espruino lacks. */
export function minifyForEspruino(source: string): string {
  return transformSync(source, { minify: true, format: "cjs", target: "es5" }).code;
}

/** The module that the built command writes for the benchmark's telemetry record. */
export function telemetryModule(flags: string[] = []): string {
  const command = ["dist/cli.js", "gen", "--schema", "bench/telemetry.rs", "--target", "espruino", ...flags];
  return execFileSync(process.execPath, command, { encoding: "utf8" });
}

/** That module's minified size, in bytes. */
export function espruinoSize(flags: string[] = []): number {
  return Buffer.byteLength(minifyForEspruino(telemetryModule(flags)));
}
