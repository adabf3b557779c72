import type { Capture } from "./capture.js";
import { byId } from "./dom.js";
import type { Series } from "./series.js";
import type { Source } from "./source.js";
import { counted, grouped } from "./wording.js";

/** The counts so far, and how much is left to decode. */
export function showStatus(source: Source, capture: Capture | undefined, series: Series | undefined): void {
  const { length } = source.bytes;
  const pass = series?.pass ?? capture?.pass;
  const isBusy = !source.isLive && !!(pass?.hasWork || capture?.pass.hasWork);
  const bad = capture?.badRows.length ?? 0;
  const counts = capture ? `${counted(capture.starts.length - bad, "message")}, ${grouped(bad)} bad` : "not decoded";

  const status = byId("status");
  const remarks = [
    source.remark,
    capture?.start && `reading from offset ${grouped(capture.start)}`,
    capture?.pass.isLost && source.isLive && "decoding has stopped, so disconnect and connect again",
  ];
  status.textContent = [`${source.name}: ${counted(length, "byte")}, ${counts}`, ...remarks].filter(Boolean).join("; ");
  status.ariaBusy = String(isBusy || source.isLive);
  Object.assign(byId("progress"), { hidden: !isBusy, value: pass?.progress ?? 0 });
  const advice = capture?.hasFrames ? "" : "; without frames, nothing after a bad message can be read";
  byId("bad-count").textContent = bad ? grouped(bad) + advice : "none";
  byId("bad").hidden = !bad;
}
