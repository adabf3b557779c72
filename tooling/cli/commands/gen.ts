import { PostcardError } from "../../../bindings/errors.js";
import type { CodecOptions } from "../../../bindings/options.js";
import { nodeOf } from "../../../bindings/schema/node.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import { schemaToJson } from "../../../bindings/schema/to-json.js";
import type { Schema } from "../../../bindings/schema/types.js";
import { describe } from "../../../protocols/rpc/description.js";
import { NoSuchType } from "../../catalogue.js";
import { generateAssemblyScript } from "../../generate/assemblyscript/index.js";
import type { Root } from "../../generate/definitions.js";
import { generateEspruino } from "../../generate/espruino/index.js";
import { generateTypeScript, type Route } from "../../generate/typescript.js";
import { isSameFile, readTextIfThere, replaceFile } from "../files.js";
import { type CodecFlags, framingOf } from "../flags.js";
import { chosenType, openSchemas } from "../schema-file.js";
import { complain, print, remark, UsageError } from "../terminal.js";

export const TARGETS: Record<string, (roots: Root[], framing: CodecOptions, routes: Route[]) => string> = {
  ts: generateTypeScript,
  assemblyscript: generateAssemblyScript,
  espruino: generateEspruino,
  json: ([{ node }]) => `${JSON.stringify(schemaToJson(node as unknown as Schema), undefined, 2)}\n`,
};

export interface GenFlags extends CodecFlags {
  target: string;
  out?: string;
  check?: boolean;
}

export async function gen(flags: GenFlags): Promise<void> {
  const { target, out, check } = flags;
  const { cobs, prefix, crc } = framingOf(flags);
  if ((prefix || crc?.order === "be") && ["assemblyscript", "espruino"].includes(target)) {
    throw new UsageError(
      `--target ${target} has no ${prefix ? "--prefix" : "--crc-order be"}; leave it out, and frame the bytes in your own code`,
    );
  }
  if (check && !out) throw new UsageError("--check needs --out, the file to compare");
  if (out && (/\.rs$/i.test(out) || isSameFile(out, flags.schema))) {
    throw new UsageError(`--out ${out} would replace the types' source; name another file`);
  }
  const catalogue = await openSchemas(flags);
  const declared = target === "ts" && !flags.type ? (catalogue.declared?.() ?? []) : [];
  const isOne = target === "json" || (!catalogue.names.length && !declared.length);
  let failures = 0;

  /** One that fails is reported, and leaves the others alone. */
  function attempt<T>(name: string, make: () => T): T[] {
    try {
      return [make()];
    } catch (error) {
      if (!(error instanceof PostcardError) || error instanceof NoSuchType) throw error;
      complain(`${name}: ${error.message}`);
      failures++;
      return [];
    }
  }

  const roots = (isOne ? [chosenType(catalogue, flags)] : (flags.type ?? catalogue.names)).flatMap((name) =>
    attempt(name, (): Root => {
      const node = nodeOf(catalogue.get(name), name);
      shapeOf(node);
      return { name, node };
    }),
  );
  const routes = declared.flatMap(({ name, path, schemas }) =>
    attempt(name, (): Route => {
      const nodes = schemas().map((schema) => nodeOf(schema, name));
      return { name, path: path(), nodes, descriptions: nodes.map(describe) };
    }),
  );
  if (failures && (out || !roots.length)) {
    if (roots.length) remark(`${out} is left as it was; to leave out the types above, name the others with --type`);
    return;
  }

  const text = TARGETS[target](roots, { cobs, prefix, crc }, routes);
  if (!out) await print(text);
  else if (!check) replaceFile(out, text);
  // A checkout on Windows may have changed the line ends.
  else if (readTextIfThere(out)?.replaceAll("\r\n", "\n") !== text)
    complain(`${out} is stale; run this again without --check`);
}
