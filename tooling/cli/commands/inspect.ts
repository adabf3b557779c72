import { decodeMany, take } from "../../../bindings/engine/decode.js";
import type { Plan } from "../../../bindings/engine/plan.js";
import { formatPath, PostcardError } from "../../../bindings/errors.js";
import { isFramed } from "../../../bindings/options.js";
import { Backlog } from "../../../bindings/stream/backlog.js";
import { plural, printable, showBytes } from "../../../bindings/wording.js";
import { InputError } from "../../input/input-error.js";
import { type Inspection, inspect as inspectMessage, NOT_READ } from "../../inspect.js";
import { decodeLine, isOneMessage, messageIn } from "../../line.js";
import { hasLink } from "../byte-stream.js";
import { bytesOf, piecesOf } from "../bytes-input.js";
import { type CodecFlags, planFor } from "../flags.js";
import { isFile } from "../input.js";
import { complain, print } from "../terminal.js";

const BYTES_PER_ROW = 8;
const MAX_UNREAD_ROWS = 4;
const MAX_PATH_COLUMN = 40;

export async function inspect(input: string | undefined, flags: CodecFlags): Promise<void> {
  const plan = await planFor(flags);
  let count = 0;

  async function show(
    place: string,
    message: Uint8Array,
    offset: number,
    error?: PostcardError,
    line = "",
  ): Promise<void> {
    const inspection = inspectMessage(plan, message, offset);
    const head = `${count++ ? "\n" : ""}message ${count} ${place}, ${plural(message.length, "byte")}`;
    await print(
      [head + (flags.cobs ? ", unstuffed:" : ":"), ...rowsOf(inspection, flags.cobs ? 0 : offset), ""].join("\n"),
    );
    const failure = inspection.error ?? error;
    if (failure) complain(line + failure.message);
  }

  /** `base` is where the bytes start in the input. */
  async function showAll(bytes: Uint8Array, base: number): Promise<void> {
    const badEnds = isFramed(plan.settings) ? endsOfBadFrames(plan, bytes) : undefined;
    for (let offset = 0; offset < bytes.length; ) {
      if (flags.cobs && bytes[offset] === 0) {
        offset++;
        continue;
      }
      const { size, error } = measure(plan, bytes.subarray(offset, badEnds?.get(offset)));
      await show(`at offset ${base + offset}`, bytes.subarray(offset, offset + size), base + offset, error);
      offset += size;
    }
  }

  if (flags.lines) {
    for await (const pieces of piecesOf(input, flags)) {
      for (const piece of pieces) {
        if (piece instanceof InputError) {
          complain(piece.message);
          continue;
        }
        const received = decodeLine(plan, piece.bytes);
        await show(
          `on line ${piece.line}`,
          messageIn(plan, piece.bytes),
          0,
          received.ok ? undefined : received.error,
          `line ${piece.line}: `,
        );
      }
    }
    return;
  }

  const backlog = new Backlog();
  const isLive = (hasLink(flags) || !isFile(input)) && (isFramed(plan.settings) || !plan.needsEnd);
  let base = 0;
  for await (const chunk of bytesOf(input, flags)) {
    backlog.append(chunk);
    const { used } = isLive ? decodeMany(plan, backlog.bytes, false, { value() {}, failure() {} }) : { used: 0 };
    // Without frames, nothing after a bad message can be read.
    if (used === Infinity && !isFramed(plan.settings)) break;
    if (!used || used > backlog.length) continue;
    await showAll(backlog.bytes.subarray(0, used), base);
    base += used;
    backlog.replace(backlog.bytes.subarray(used));
  }
  await showAll(backlog.bytes, base);
}

/** Maps the start of each bad frame to its end. */
function endsOfBadFrames(plan: Plan, bytes: Uint8Array): Map<number, number> {
  const ends = new Map<number, number>();
  decodeMany(plan, bytes, true, { value: () => undefined, failure: (_, start, end) => ends.set(start, end) });
  return ends;
}

/** How much of the input the first message takes. A bad one takes all of it. */
function measure(plan: Plan, bytes: Uint8Array): { size: number; error?: PostcardError } {
  if (isOneMessage(plan)) {
    const received = decodeLine(plan, bytes);
    return { size: bytes.length, error: received.ok ? undefined : received.error };
  }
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
    const shown = meaning === NOT_READ ? Math.min(needed, MAX_UNREAD_ROWS) : needed;
    const rows = Array.from({ length: shown }, (_, row) => {
      const from = start + row * BYTES_PER_ROW;
      const hex = showBytes(payload.subarray(from, Math.min(from + BYTES_PER_ROW, end))).padEnd(3 * BYTES_PER_ROW);
      return `${String(base + from).padStart(6)}  ${hex} ${row ? "" : `${paths[index].padEnd(width)}  ${printable(meaning)}`}`.trimEnd();
    });
    return shown < needed ? [...rows, "        ..."] : rows;
  });
}
