import { basename } from "node:path";
import { PostcardError, reasonOf } from "../../../bindings/errors.js";
import { checkCarried } from "../../../bindings/postcard/carried.js";
import { nodeOf } from "../../../bindings/schema/node.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import { printable } from "../../../bindings/wording.js";
import { describe } from "../../../protocols/rpc/description.js";
import { hashedBytes } from "../../../protocols/rpc/key.js";
import { type Catalogue, type Declared, NoSuchType, succeeds } from "../../catalogue.js";
import { nameOfCrc } from "../../crc-names.js";
import type { Root } from "../../generate/definitions.js";
import { NO_PREFACE } from "../../generate/preface.js";
import { TARGETS, type Target } from "../../generate/targets.js";
import type { Route } from "../../generate/typescript/index.js";
import { isSameFile, readTextIfThere, replaceFile } from "../files.js";
import { type CodecFlags, framingOf } from "../flags.js";
import { chosenType, openSchemas, printWarnings } from "../schema-file.js";
import { complain, print, quoted, remark, UsageError, warn } from "../terminal.js";

export interface GenFlags extends CodecFlags {
  target: string;
  skip?: string[];
  out?: string;
  check?: boolean;
}

/** Any more are not listed in the hint, which would then be cut. */
const MAX_HINTED = 12;

export async function gen(flags: GenFlags): Promise<void> {
  const { target, out } = flags;
  const { cobs, prefix, crc, limits, fillDefaults } = framingOf(flags);
  if ((limits || fillDefaults) && target !== "ts") {
    throw new UsageError(`--target ${target} has no ${limits ? "--limit" : "--fill-defaults"}; leave it out`);
  }
  if ((prefix || crc?.order === "be") && TARGETS[target].hasCrateFraming) {
    throw new UsageError(
      `--target ${target} has no ${prefix ? "--prefix" : "--crc-order be"}; leave it out, and frame the bytes in your own code`,
    );
  }
  if (flags.check && !out) throw new UsageError("--check needs --out, the file to compare");
  if (out && (/\.rs$/i.test(out) || isSameFile(out, flags.schema))) {
    throw new UsageError(`--out ${out} would replace the types' source; name another file`);
  }
  const catalogue = await openSchemas(flags);
  const { types, rows } = selection(catalogue, flags);
  const failed = new Set<string>();

  /** One that fails is reported, and leaves the others alone. */
  function attempt<T>(name: string, make: () => T): T[] {
    try {
      return [make()];
    } catch (error) {
      if (!(error instanceof PostcardError) || error instanceof NoSuchType) throw error;
      complain(`${name}: ${error.message}`);
      failed.add(name);
      return [];
    }
  }

  const read = types.flatMap((name) => attempt(name, (): Root => ({ name, node: nodeOf(catalogue.get(name), name) })));
  // One check of them all visits each shared part once. Only if that fails is the culprit looked for.
  const areSound = succeeds(() => {
    checkCarried(shapeOf({ kind: "tuple", items: read.map(({ node }) => node) }));
    checkWritable(read, TARGETS[target]);
  });
  // A schema alone may be meant for another format.
  const isForPostcard = !!(TARGETS[target].isCodec || cobs || prefix || crc || limits || fillDefaults);
  const check = (root: Root): void => {
    checkType(root, isForPostcard);
    checkWritable([root], TARGETS[target]);
  };
  const roots = read
    .filter((root) => areSound || attempt(root.name, () => check(root)).length)
    .map(({ name, node }) => ({ name: name.replaceAll("r#", ""), node }));
  const routes = rows.flatMap(({ name, path, schemas }) =>
    attempt(name, (): Route => {
      const nodes = schemas().map((schema) => nodeOf(schema, name));
      for (const node of nodes) checkCarried(shapeOf(node));
      const descriptions = nodes.map(describe);
      // It throws for a type that is too large to have a key.
      descriptions.forEach(hashedBytes);
      return { name, path: path(), nodes, descriptions };
    }),
  );
  const constants = catalogue.constants?.() ?? [];
  const warnings = printWarnings(catalogue);
  if (failed.size && !roots.length && !routes.length) return;
  if (failed.size && out) {
    const skips =
      failed.size > MAX_HINTED ? "a --skip for each" : [...failed].map((name) => `--skip ${quoted(name)}`).join(" ");
    remark(`${out} is left as it was; to leave out what is refused, add ${skips}, or name the rest with --type`);
    return;
  }

  const preface = { source: catalogue.title ?? basename(flags.schema), flags: spellFlags(flags), warnings, constants };
  const text = TARGETS[target].generate(roots, { cobs, prefix, crc, limits, fillDefaults }, preface, routes);
  if (!out) await print(text);
  else if (!flags.check) replaceFile(out, text);
  else checkFresh(out, text, preface.flags);
}

function checkFresh(file: string, text: string, flags: string): void {
  // A checkout on Windows may have changed the line ends.
  const present = readTextIfThere(file)?.replaceAll("\r\n", "\n");
  if (present === text) return;
  const written = /^(?:\/\/| \*) Flags: (.*)/m.exec(present ?? "")?.[1] ?? flags;
  const remedy = written === flags ? "run" : `it was written with ${printable(written)}, so give those flags, or run`;
  complain(`${file} is stale; ${remedy} this again without --check`);
}

function checkWritable(roots: Root[], { isCodec, generate }: Target): void {
  if (isCodec) generate(roots, {}, NO_PREFACE, []);
}

function checkType({ name, node }: Root, isForPostcard: boolean): void {
  const shape = shapeOf(node);
  try {
    checkCarried(shape);
  } catch (error) {
    if (isForPostcard) throw error;
    warn(`${name} is written, but p.codec will refuse it: ${reasonOf(error as PostcardError)}`);
  }
}

/** What `--type` names, or else everything, less what `--skip` names. Only TypeScript has rows. */
function selection(catalogue: Catalogue, flags: GenFlags): { types: string[]; rows: Declared[] } {
  const { target, type, skip = [] } = flags;
  const declared = catalogue.declared?.() ?? [];
  const known = [...new Set([...catalogue.names, ...declared.map(({ name }) => name), ...(type ?? [])])];
  const isMeant = (name: string, given: string): boolean => `::${name}`.endsWith(`::${given.replaceAll("r#", "")}`);
  const stray = skip.find((given) => !known.some((name) => isMeant(name, given)));
  if (stray !== undefined) throw new NoSuchType(`--skip ${stray} names no type or row`, known);
  const isKept = (name: string): boolean =>
    !skip.some((given) => (known.includes(given) ? name === given : isMeant(name, given)));

  const rows = target === "ts" ? declared.filter(({ name }) => type?.includes(name) ?? true) : [];
  const isType = (name: string): boolean => catalogue.names.includes(name) || !rows.some((row) => row.name === name);
  const types = (type?.filter(isType) ?? catalogue.names).filter(isKept);
  if (target === "json" || (!catalogue.names.length && !rows.length && !type)) {
    return { types: [chosenType({ ...catalogue, names: types }, flags)], rows: [] };
  }
  return { types, rows: rows.filter(({ name }) => isKept(name)) };
}

/** Those that the text depends on, in one order and one spelling, so that `--check` finds a file fresh however they were typed. */
function spellFlags(flags: GenFlags): string {
  const { target, type, skip, features, defaultFeatures, cfg, assume, cobs, prefix, crc, crcOrder } = flags;
  const options: Record<string, (string | undefined)[] | boolean | undefined> = {
    target: [target],
    type,
    skip: skip?.toSorted(),
    features: [features?.filter(Boolean).sort().join()],
    "no-default-features": !defaultFeatures,
    cfg: cfg?.map((pair) => pair.join("=")).sort(),
    assume: assume?.map((pair) => pair.join("=")).sort(),
    cobs,
    prefix: [prefix],
    crc: [crc && nameOfCrc(crc)],
    "crc-order": [crcOrder],
    "fill-defaults": flags.fillDefaults,
    limit: flags.limit?.map((pair) => pair.join("=")).sort(),
  };
  return Object.entries(options)
    .flatMap(([name, values]) =>
      values === true ? `--${name}` : (values || []).flatMap((value) => (value ? `--${name} ${quoted(value)}` : [])),
    )
    .join(" ");
}
