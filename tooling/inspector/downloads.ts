// What the page gives back as a file: the capture's bytes, or its good messages.

import type { TapeReader } from "../../bindings/tape/reader.js";
import { csvHeading, csvRows } from "../csv.js";
import { columnsOf } from "../json/cells.js";
import { jsonAt } from "../json/printer.js";
import { type Capture, variantAt } from "./capture.js";
import { Pass } from "./pass.js";
import { inSlices } from "./slices.js";
import type { Source } from "./source.js";

/** The browser reads a download's address some time after the click. */
const KEEP_ADDRESS_MS = 60_000;

export function saveCapture(source: Source): void {
  download(source, "bin", [source.bytes.slice()]);
}

/** With a `variant`, only its messages are written. */
export async function saveCsv(capture: Capture, variant: number | undefined): Promise<void> {
  const table = columnsOf(capture.plan.shape);
  const parts = await rendered(capture, variant, table.read, (rows) => csvRows(table, rows));
  download(capture.source, "csv", [csvHeading(table), ...parts]);
}

export async function saveJsonLines(capture: Capture, variant: number | undefined): Promise<void> {
  const read = (tape: TapeReader): string => `${jsonAt(tape, capture.plan.shape)}\n`;
  download(capture.source, "jsonl", await rendered(capture, variant, read, (lines) => lines.join("")));
}

/** Of a live source, it takes what has come so far. */
function rendered<T>(
  capture: Capture,
  variant: number | undefined,
  read: (tape: TapeReader) => T,
  render: (values: T[]) => string,
): Promise<string[]> {
  const { source } = capture;
  const plan = capture.planWith((tape) =>
    variant === undefined || variantAt(tape) === variant ? read(tape) : undefined,
  );
  const soFar = { ...source, bytes: source.bytes, lineErrors: [...source.lineErrors], isLive: false };
  const pass = new Pass<T | undefined>(plan, soFar, capture.start);
  const parts: string[] = [];

  function step(): boolean {
    if (!pass.hasWork) return false;
    parts.push(
      render(pass.step().flatMap((received) => (received.ok && received.value !== undefined ? [received.value] : []))),
    );
    return true;
  }

  return new Promise((resolve) => inSlices(step, () => pass.hasWork || resolve(parts))());
}

function download({ name }: Source, extension: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts));
  const stem = /^(.+)\.\w+$/.exec(name)?.[1] ?? "capture";
  Object.assign(document.createElement("a"), { href, download: `${stem}.${extension}` }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS);
}
