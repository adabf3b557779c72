import { formatPath, PostcardError } from "../../../bindings/errors.js";
import { type Node, nodeOf } from "../../../bindings/schema/node.js";
import type { Schema } from "../../../bindings/schema/types.js";
import { abridge, plural, printable, showBytes } from "../../../bindings/wording.js";
import { describe } from "../../../protocols/rpc/description.js";
import { hashedBytes } from "../../../protocols/rpc/key.js";
import { type Catalogue, NoSuchType, orUndefined } from "../../catalogue.js";
import { areIdentical, type Comparison, compare } from "../../compat/index.js";
import { definitionsOf } from "../../generate/definitions.js";
import { chosenType, openSchemas, printWarnings, type SchemaFlags } from "../schema-file.js";
import { complain, print } from "../terminal.js";

export interface CompatFlags extends Omit<SchemaFlags, "schema"> {
  old: string;
  new: string;
  both?: boolean;
  fillDefaults?: boolean;
}

/** In characters. */
const MAX_EXAMPLE = 600;

export async function compat(flags: CompatFlags): Promise<void> {
  const before = await openSchemas({ ...flags, schema: flags.old });
  const after = await openSchemas({ ...flags, schema: flags.new });
  const fillsDefaults = !!flags.fillDefaults;
  const pairs = pairsOf(before, after, flags);
  const compared: Node[] = [];
  let isSafe = true;

  for (const [oldName, newName] of pairs) {
    const title =
      oldName === newName || before.isNameless ? newName : after.isNameless ? oldName : `${oldName} (now ${newName})`;
    try {
      const [older, newer] = [before.get(oldName), after.get(newName)];
      const forward = compare(older, newer, { writer: "old", reader: "new", fillsDefaults });
      const backward = compare(newer, older, { writer: "new", reader: "old", fillsDefaults });
      compared.push(nodeOf(older, title));
      isSafe &&= isHarmless(forward) && (isHarmless(backward) || !flags.both);
      await printLines([
        ...linesOf(title, "new", "old", forward),
        ...linesOf(title, "old", "new", backward),
        ...(differ(keyOf([older]), keyOf([newer])) ? [`${title}: its postcard-rpc key changes`] : []),
      ]);
    } catch (error) {
      if (!(error instanceof PostcardError) || error instanceof NoSuchType) throw error;
      complain(`${title} cannot be compared: ${error.message}; to leave it out, name the others with --type`);
    }
  }

  if (!flags.type) {
    const held = definitionsOf([], compared);
    const gone = before.names.filter((name) => !pairs.some(([old]) => old === name));
    const lost = gone.filter((name) => !orUndefined(() => held.has(nodeOf(before.get(name), name))));
    isSafe &&= !lost.length;
    await printLines([
      ...gone.flatMap((name) =>
        lost.includes(name)
          ? [
              `${name}: new reads old: fails`,
              `  the new types have none of this name; if it was renamed, add --type ${name}=NAME`,
            ]
          : `${name}: only in the old types, and compared as a part of others`,
      ),
      ...after.names
        .filter((name) => !pairs.some(([, own]) => own === name))
        .map((name) => `${name}: only in the new types`),
      ...changedRows(before, after),
    ]);
  }
  for (const catalogue of [before, after]) printWarnings(catalogue);
  if (!isSafe) process.exitCode = 1;
}

/** The name of each type to compare, on both sides. */
function pairsOf(before: Catalogue, after: Catalogue, flags: CompatFlags): string[][] {
  if (flags.type) return flags.type.map((given) => (given.includes("=") ? given.split("=") : [given, given]));
  // A file of schema JSON has one type, and no name for it.
  if (before.isNameless || after.isNameless) {
    const matching = before.names.find((name) => after.names.includes(name));
    return [[before, after].map((side) => matching ?? chosenType(side, { ...flags, schema: "" }))];
  }
  if (!before.names.length) throw new NoSuchType(`nothing to compare in ${flags.old}`, []);
  const added = new Set(after.names.filter((name) => !before.names.includes(name)));
  return before.names.flatMap((name) => {
    if (after.names.includes(name)) return [[name, name]];
    const renamed = [...added].find((other) => orUndefined(() => areIdentical(before.get(name), after.get(other))));
    return renamed && added.delete(renamed) ? [[name, renamed]] : [];
  });
}

function isHarmless({ verdict }: Comparison): boolean {
  return verdict === "same" || verdict === "compatible";
}

function linesOf(title: string, reader: string, writer: string, { verdict, findings, more }: Comparison): string[] {
  const row = (label: string, text: string): string => `    ${label.padEnd(10)} ${abridge(text, MAX_EXAMPLE)}`;
  const lines = findings.flatMap(({ path, reason, example }) => [
    `  ${formatPath(path) || title}: ${reason}`,
    ...(example
      ? [
          row("bytes", showBytes(example.bytes) || "(none)"),
          row(`${writer} wrote`, example.written.join(" and then, with no frame between, ")),
          row(`${reader} reads`, example.read),
        ]
      : []),
  ]);
  return [
    `${title}: ${reader} reads ${writer}: ${verdict}`,
    ...lines,
    ...(more ? [`  and ${plural(more, "more change")}`] : []),
  ];
}

/** `undefined` for a type that has no key. */
function keyOf(schemas: Schema[]): string | undefined {
  return orUndefined(() => schemas.map((schema) => hashedBytes(describe(nodeOf(schema, "a type"))).join()).join(" "));
}

function differ(one: string | undefined, other: string | undefined): boolean {
  return one !== undefined && other !== undefined && one !== other;
}

/** The endpoints and topics that the two versions would no longer recognize. */
function changedRows(before: Catalogue, after: Catalogue): string[] {
  const [older, newer] = [before, after].map(
    (side) =>
      new Map(
        side.declared?.().map(({ name, path, schemas }) => [name, orUndefined(() => `${path()} ${keyOf(schemas())}`)]),
      ),
  );
  return [...older].flatMap(([name, key]) => {
    if (!newer.has(name)) return after.declared ? `${name}: this postcard-rpc row is only in the old tables` : [];
    return differ(key, newer.get(name))
      ? `${name}: its postcard-rpc key changes, so neither side will know the other's`
      : [];
  });
}

function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${printable(line)}\n`).join(""));
}
