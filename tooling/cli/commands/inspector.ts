import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { nameOfCrc } from "../../crc-names.js";
import { linesOf, type Settings, type Start } from "../../inspector/settings.js";
import { isText, isTypedText } from "../bytes-input.js";
import { type CodecFlags, framingOf } from "../flags.js";
import { chunksOf, isDevice } from "../input.js";
import { servePage } from "../page-server.js";
import { typesForPage } from "../page-types.js";
import { print, remark, UsageError } from "../terminal.js";

export interface InspectorFlags extends Omit<CodecFlags, "schema"> {
  schema?: string;
  port?: number;
}

/** The built page lies beside the command's bundle. */
const PAGE = fileURLToPath(new URL("inspector", import.meta.url));

export async function inspector(input: string | undefined, flags: InspectorFlags): Promise<void> {
  const { schema, type, port } = flags;
  if (type && !schema) throw new UsageError("--type needs --schema");
  if (isDevice(input)) throw new UsageError(`${input} is a device; leave it out, and press Connect on the page`);
  const given = {
    ...framingFor(flags),
    ...(isText(flags) && textFormOf(flags)),
    ...(schema && (await typesForPage({ ...flags, schema }))),
  };
  const files = pageFiles();
  if (input !== undefined)
    files.set("capture", await buffer(chunksOf(input, {}, (typed) => isText(flags) && isTypedText(typed, flags))));

  const name = input === "-" ? "Standard input" : existsSync(input ?? "") ? basename(input as string) : "Typed input";
  const isAnyGiven = input !== undefined || Object.keys(given).length > 0;
  const start: Start = {
    run: randomUUID(),
    settings: isAnyGiven ? { ...given, start: 0, input: input === undefined ? "none" : "given" } : {},
    capture: input === undefined ? undefined : { name, isText: isText(flags) },
  };
  // No `<` is left, so nothing in the types can end the element.
  const json = JSON.stringify(start).replaceAll("<", "\\u003c");
  const page = String(files.get("index.html")).replace(/(?<=<script id="start"[^>]*>)/, () => json);
  files.set("index.html", Buffer.from(page));

  await print(`${await servePage(files, port)}\n`);
  remark("open that address in a browser; Ctrl-C stops the inspector");
}

function pageFiles(): Map<string, Buffer> {
  const paths = readdirSync(PAGE, { recursive: true, encoding: "utf8" }).filter((path) =>
    statSync(join(PAGE, path)).isFile(),
  );
  return new Map(paths.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(PAGE, path))]));
}

/** With no flag for the framing and no schema, the page keeps the framing that it had. */
function framingFor(flags: InspectorFlags): Partial<Settings> {
  const { cobs = false, prefix = "" } = framingOf(flags);
  const { schema, crc, crcOrder, skipTrailing = false, fillDefaults = false, limit } = flags;
  if (!(schema || cobs || prefix || crc || skipTrailing || fillDefaults || limit)) return {};
  const checksum = { crc: (crc && nameOfCrc(crc)) ?? "", isHighByteFirst: crcOrder === "be" };
  return { cobs, prefix, ...checksum, skipsTrailing: skipTrailing, fillDefaults, limits: linesOf(limit) };
}

function textFormOf({ lines = false, radix, base64 }: InspectorFlags): Partial<Settings> {
  return { lines, textForm: base64 ? "base64" : radix ? `${radix}` : "" };
}
