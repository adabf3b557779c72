import { closeSync, openSync, readSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { PostcardError } from "../../../bindings/errors.js";
import { type Shape, shapeOf } from "../../../bindings/schema/shape.js";
import { plural, printable } from "../../../bindings/wording.js";
import { NoSuchType } from "../../catalogue.js";
import type { Window } from "../../detect/frames.js";
import {
  type Candidate,
  detect as detectIn,
  flagsOf,
  shareOf,
  WINDOW_BYTES,
  WINDOWS,
  windowStarts,
  windowsOf,
} from "../../detect/index.js";
import { joined } from "../../input/hex.js";
import { jsonNode } from "../../json/codec.js";
import { bytesOf, type InputFlags, isText } from "../bytes-input.js";
import { isFile } from "../input.js";
import { openSchemas, printWarnings, type SchemaFlags } from "../schema-file.js";
import { complain, print, quoted, remark, UsageError } from "../terminal.js";

export interface DetectFlags extends Omit<SchemaFlags, "schema">, InputFlags {
  schema?: string;
}

/** Both count from the start of the process, so that the answer comes within five seconds. */
const READ_UNTIL_MS = 2000;
const TRY_TYPES_UNTIL_MS = 3500;

const MAX_SHOWN = 12;

export async function detect(input: string | undefined, flags: DetectFlags): Promise<void> {
  const { schema, type } = flags;
  if (type && !schema) throw new UsageError("--type needs --schema");
  const catalogue = schema ? await openSchemas({ ...flags, schema }) : undefined;
  const shapeFor = (name: string): Shape | undefined => {
    try {
      return catalogue && shapeOf(jsonNode(catalogue.get(name)));
    } catch (error) {
      if (!(error instanceof PostcardError) || error instanceof NoSuchType || type) throw error;
      refused.push(name);
      return undefined;
    }
  };
  const refused: string[] = [];
  // A message's type tends to come after the types that it holds.
  const types = (type ?? catalogue?.names.toReversed() ?? []).map((name): Candidate => [name, () => shapeFor(name)]);

  const { windows, isOpen } = await sampleOf(input, flags);
  const { findings, untried } = detectIn(windows, types, TRY_TYPES_UNTIL_MS);
  if (catalogue) printWarnings(catalogue);
  const lines = findings.slice(0, MAX_SHOWN).map((finding) => flagsOf(finding).map(quoted).join(" "));
  const width = Math.max(...lines.map(({ length }) => length));
  for (const [index, line] of lines.entries()) {
    const { total } = findings[index];
    await print(
      `${printable(line.padEnd(width))}  # ${Math.floor(100 * shareOf(findings[index]))}% of ${plural(total, "frame")}\n`,
    );
  }

  const [best] = findings;
  if (refused.length)
    remark(
      `${plural(refused.length, "type")} could not be read, such as ${refused[0]}; name one with --type to see why`,
    );
  if (untried) remark(`there was no time for ${plural(untried, "type")}; name some with --type`);
  if (best?.start)
    remark(
      `the first whole frame is at offset ${best.start}; to start there, pipe the bytes through \`tail -c +${best.start + 1}\``,
    );
  if (best && types.length && !best.type) remark("no type fits these frames; check the schema and its --features");
  if (!best) {
    const more = schema ? "" : ", or give --schema if the messages have no frames";
    complain(
      windows[0].bytes.length
        ? `nothing fits; check the baud rate, or try a longer capture${more}`
        : "the input is empty",
    );
  }
  // Standard input may still be open, and would keep the process alive.
  if (isOpen) process.exit();
}

/** A file is sampled from start to end. Of anything else, the start is read. */
async function sampleOf(input: string | undefined, flags: InputFlags): Promise<{ windows: Window[]; isOpen: boolean }> {
  const starts = input && input !== "-" && isFile(input) && !isText(flags) ? windowStarts(statSync(input).size) : [];
  if (starts.length > 1) {
    const file = openSync(input as string, "r");
    const windows = starts.map((start, index) => {
      const bytes = new Uint8Array(WINDOW_BYTES);
      readSync(file, bytes, 0, bytes.length, start);
      return { bytes, isStart: !index, isEnd: index === starts.length - 1 };
    });
    closeSync(file);
    return { windows, isOpen: false };
  }

  const [chunks, parts]: [AsyncGenerator<Uint8Array>, Uint8Array[]] = [bytesOf(input, flags), []];
  let late: Promise<undefined> | undefined;
  for (let size = 0; size < 4 * WINDOWS * WINDOW_BYTES; ) {
    const next = await (late ? Promise.race([chunks.next(), late]) : chunks.next());
    if (next?.done) return { windows: windowsOf(joined(parts)), isOpen: false };
    if (!next) break;
    late ??= setTimeout(Math.max(READ_UNTIL_MS - performance.now(), 500), undefined, { ref: false });
    size += parts[parts.push(next.value) - 1].length;
  }
  return { windows: windowsOf(joined(parts), false), isOpen: true };
}
