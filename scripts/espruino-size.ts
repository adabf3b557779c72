import { execFileSync } from "node:child_process";
import { transformSync } from "esbuild";

/** For the telemetry module without framing, in bytes. */
export const ESPRUINO_BUDGET = 2700;

/** As ES5, since esbuild would otherwise bring in syntax that Espruino lacks. */
export function minifyForEspruino(source: string): string {
  return transformSync(source, { minify: true, format: "cjs", target: "es5" }).code;
}

/** The module that the built command writes for a file of types. */
export function espruinoModule(schema: string, flags: string[] = []): string {
  const command = ["dist/cli.js", "gen", "--schema", schema, "--target", "espruino", ...flags];
  return execFileSync(process.execPath, command, { encoding: "utf8" });
}

/** The module for the benchmark's telemetry record. */
export function telemetryModule(flags: string[] = []): string {
  return espruinoModule("bench/telemetry.rs", flags);
}

/** That module's minified size, in bytes. */
export function espruinoSize(flags: string[] = []): number {
  return Buffer.byteLength(minifyForEspruino(telemetryModule(flags)));
}
