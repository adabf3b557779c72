// Which bytes of a message belong to which item.

import { Cause, Context, Register } from "../assembly/engine/abi.js";
import { Status } from "../assembly/wire/status.js";
import { explain } from "../bindings/engine/explain.js";
import type { Plan } from "../bindings/engine/plan.js";
import type { Path, PostcardError } from "../bindings/errors.js";
import type { TapeReader } from "../bindings/tape/reader.js";
import { type Item, pathOf, walk } from "../bindings/tape/trace.js";
import { plural } from "../bindings/wording.js";
import { jsonAt } from "./json/printer.js";

/** The meanings of the spans that are no part of the value. */
export const NOT_READ = "(not read)";
export const CHECKSUM = "(checksum)";

/** One item's own bytes: all of a number, but only the count of a seq. They run up to the next span's start. */
interface Span {
  start: number;
  path: Path;
  meaning: string;
}

export interface Inspection {
  /** The bytes that spans count in. Those of a COBS frame are unstuffed. */
  payload: Uint8Array;
  spans: Span[];
  error: PostcardError | undefined;
}

/** Inspects one message, which starts at `offset` in its input. If it is bad, the spans show how far it got. */
export function inspect(plan: Plan, message: Uint8Array, offset: number): Inspection {
  return plan.engines.borrow((engine) => {
    const program = engine.load(plan.traced);
    // It stays zero if the frame cannot even be opened.
    engine.reader.view.setInt32(Register.LastMark, 0);
    const status = engine.decode(plan.traced, message, Context.Stream);
    const failure = status === Status.Ok ? undefined : explain(plan, message, Context.Stream);
    const error = failure?.fault.toError(offset + failure.offset);
    const isOpened = engine.register(Register.LastMark) && !(error && engine.register(Register.Cause) === Cause.Memory);
    const unread = (start: number, path: Path = []): Span => ({ start, path, meaning: NOT_READ });
    if (!isOpened) return { payload: message, spans: [unread(0)], error };

    const { prefix, crc } = plan.settings;
    const checksum = (crc?.width ?? 0) / 8;
    const start = engine.register(Register.Payload);
    const base = prefix ? engine.free : start;
    const payload = engine.reader.memory.slice(base, engine.register(Register.PayloadEnd));
    // A bad checksum hides whether the value was read to its end, so that is asked on its own.
    const valueEnd = Math.max(start, base + payload.length - (plan.needsEnd ? checksum : 0));
    const isWhole = engine.wasm.scan(program, start, valueEnd, 0) === Status.Ok;
    const end = isWhole ? engine.register(Register.Cursor) - base : -1;
    const last = engine.register(Register.LastMark);
    const tape = engine.reader.open();
    const length = plural(base + payload.length - start, "byte");
    const spans: Span[] = prefix ? [{ start: 0, path: [], meaning: `(length: ${length})` }] : [];
    const entries = new WeakMap<Item, Path[number]>();
    walk(plan.shape, tape, {
      enter(item) {
        numberEntry(item, entries);
        const isFailed = end < 0 && item.mark === last;
        const meaning = isFailed ? undefined : meaningOf(tape, item);
        if (isFailed) spans.push(unread(item.start - base, pathOf(item)));
        else if (meaning) spans.push({ start: item.start - base, path: pathOf(item), meaning });
        return isFailed;
      },
    });

    if (end >= 0 && checksum) spans.push({ start: end, path: [], meaning: CHECKSUM });
    if (end >= 0 && end + checksum < payload.length) spans.push(unread(end + checksum));
    return { payload, spans, error };
  });
}

/** An error names a map's value by its key. Beside keys that are named by their index, that would pair them wrongly. */
function numberEntry(item: Item, entries: WeakMap<Item, Path[number]>): void {
  const { parent, steps } = item;
  if (parent?.shape.kind !== "map") return;
  if (steps[1] === "key") entries.set(parent, steps[0]);
  else item.steps = [entries.get(parent) as number, "value"];
}

/** Nothing for an item whose bytes all belong to its parts. */
function meaningOf(tape: TapeReader, { shape }: Item): string | undefined {
  const { at, view } = tape;
  switch (shape.kind) {
    case "unit":
    case "bool":
    case "char":
    case "number":
    case "string":
    case "bytes": {
      const text = jsonAt(tape, shape);
      tape.at = at;
      return text;
    }
    case "option":
      return view.getUint8(at) ? "Some" : "None";
    case "list":
    case "map":
      return shape.kind === "list" && shape.length !== undefined ? undefined : plural(view.getUint32(at, true), "item");
    case "enum":
      return shape.names[view.getUint32(at, true)];
    case "tuple":
    case "record":
    case "any":
    case "transform":
    case "recur":
      return undefined;
  }
}
