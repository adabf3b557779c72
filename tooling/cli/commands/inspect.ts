import { decodeMany, take } from "../../../bindings/engine/decode.js";
import type { Plan } from "../../../bindings/engine/plan.js";
import { formatPath, PostcardError } from "../../../bindings/errors.js";
import { isFramed } from "../../../bindings/options.js";
import { plural, printable, showBytes } from "../../../bindings/wording.js";
import { type Inspection, inspect as inspectMessage } from "../../inspect.js";
import { type CodecFlags, planFor } from "../flags.js";
import { bytesOf } from "../input.js";
import { complain, print } from "../terminal.js";

const BYTES_PER_ROW = 8;
const MAX_UNREAD_ROWS = 4;
const MAX_PATH_COLUMN = 40;

export async function inspect(input: string | undefined, flags: CodecFlags): Promise<void> {
  const plan = await planFor(flags);
  const chunks: Uint8Array[] = [];
  for await (const chunk of bytesOf(input, !!flags.hex)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  const badEnds = isFramed(plan.settings) ? endsOfBadFrames(plan, bytes) : undefined;

  for (let offset = 0, count = 0; offset < bytes.length; ) {
    if (flags.cobs && bytes[offset] === 0) {
      offset++;
      continue;
    }
    const { size, error } = measure(plan, bytes.subarray(offset, badEnds?.get(offset)));
    const inspection = inspectMessage(plan, bytes.subarray(offset, offset + size), offset);
    const head = `${count++ ? "\n" : ""}message ${count} at offset ${offset}, ${plural(size, "byte")}`;
    await print(
      [head + (flags.cobs ? ", unstuffed:" : ":"), ...rowsOf(inspection, flags.cobs ? 0 : offset), ""].join("\n"),
    );
    const failure = inspection.error ?? error;
    if (failure) complain(failure.message);
    offset += size;
  }
}

/** By where they start. */
function endsOfBadFrames(plan: Plan, bytes: Uint8Array): Map<number, number> {
  const ends = new Map<number, number>();
  decodeMany(plan, bytes, true, { value: () => undefined, failure: (_, start, end) => ends.set(start, end) });
  return ends;
}

/** How much of the input the first message takes. A bad one takes all of it. */
function measure(plan: Plan, bytes: Uint8Array): { size: number; error?: PostcardError } {
  try {
    return { size: bytes.length - take(plan, bytes).rest.length || bytes.length };
  } catch (error) {
    if (!(error instanceof PostcardError)) throw error;
    return { size: bytes.length, error };
  }
}

function rowsOf({ payload, spans }: Inspection, base: number): string[] {
  const paths = spans.map(({ path }) => formatPath(path));
  const width = paths.reduce((most, { length }) => Math.max(most, Math.min(length, MAX_PATH_COLUMN)), 0);
  return spans.flatMap(({ start, meaning }, index) => {
    const end = spans[index + 1]?.start ?? payload.length;
    const needed = Math.ceil((end - start) / BYTES_PER_ROW) || 1;
    const shown = meaning === "(not read)" ? Math.min(needed, MAX_UNREAD_ROWS) : needed;
    const rows = Array.from({ length: shown }, (_, row) => {
      const from = start + row * BYTES_PER_ROW;
      const hex = showBytes(payload.subarray(from, Math.min(from + BYTES_PER_ROW, end))).padEnd(3 * BYTES_PER_ROW);
      return `${String(base + from).padStart(6)}  ${hex} ${row ? "" : `${paths[index].padEnd(width)}  ${printable(meaning)}`}`.trimEnd();
    });
    return shown < needed ? [...rows, "        ..."] : rows;
  });
}
