// The panel of one message.

import { PostcardError } from "../../bindings/errors.js";
import { showBytes } from "../../bindings/wording.js";
import { type Inspection, inspect, NOT_READ } from "../inspect.js";
import type { Capture } from "./capture.js";
import { byId, report } from "./dom.js";
import { treeOf } from "./tree.js";
import { showTree } from "./tree-view.js";
import { counted, grouped } from "./wording.js";

/** A longer message is shown this far until the user asks for more. */
const FIRST_BYTES = 1024;

export function clearDetail(): void {
  byId("message-place").textContent = "none";
  byId("message").hidden = true;
}

export function showDetail(capture: Capture, row: number, type: string, limit = FIRST_BYTES): void {
  const { cobs } = capture.plan.settings;
  const [bytes, start, result] = [capture.bytesOf(row), capture.starts.at(row), capture.read(row, capture.plan)];
  const { lines } = capture.source;
  const inspection = spansOf(capture, bytes, lines ? 0 : start);
  const tree = treeOf(inspection, type, limit);
  showTree(tree, inspection.payload);

  byId("message").hidden = false;
  byId("message-place").textContent =
    `${grouped(row + 1)} ${lines ? "on line" : "at offset"} ${grouped(start)}, ${counted(bytes.length, "byte")}`;
  report("message-error", result instanceof PostcardError ? result : "");
  byId("bytes-title").textContent = cobs && inspection.payload !== bytes ? "Bytes, unstuffed" : "Bytes";
  byId("frame").hidden = !cobs;
  byId("frame-bytes").textContent = showBytes(bytes.subarray(0, limit)) + (bytes.length > limit ? " …" : "");
  byId("more").hidden = tree.isWhole;
  byId("more").onclick = (): void => showDetail(capture, row, type, 2 * limit);
}

function spansOf({ plan }: Capture, bytes: Uint8Array, offset: number): Inspection {
  try {
    return inspect(plan, bytes, offset);
  } catch {
    // The message is too large to trace. Its bytes can still be shown.
    return { payload: bytes, spans: [{ start: 0, path: [], meaning: NOT_READ }], error: undefined };
  }
}
