// Offers the framing and the type that a capture turns out to have.

import { orUndefined } from "../catalogue.js";
import { showCrcName } from "../crc-names.js";
import { type Finding, shareOf } from "../detect/finding.js";
import { type Candidate, candidateShape, detect } from "../detect/index.js";
import { MAX_LINES, windowsOf } from "../detect/windows.js";
import type { Capture } from "./capture.js";
import { byId } from "./dom.js";
import type { Chosen } from "./schema-form.js";
import type { Settings } from "./settings.js";
import type { Source } from "./source.js";
import { settings } from "./store.js";
import { counted } from "./wording.js";

/** Detection pauses the page, so it waits for the typing to stop, and gives the types only this long. */
const DELAY_MS = 400;
const BUDGET_MS = 1000;

/** With this share of bad messages, the settings are in doubt. */
const DOUBTFUL_SHARE = 0.25;

export class Offer {
  /** The length of the source when it was last looked at. A live one is looked at again when it has doubled. */
  #seen = 0;
  #timer: number | undefined;

  constructor(private readonly onAccept: (found: Partial<Settings>) => void) {}

  withdraw(): void {
    window.clearTimeout(this.#timer);
    this.#seen = 0;
    byId("offer").hidden = true;
  }

  /** Call it whenever more has been decoded. */
  consider(source: Source, chosen: Chosen | undefined, capture: Capture | undefined): void {
    const bad = capture?.badRows.length ?? 0;
    const count = capture?.starts.length ?? 0;
    const isStuck = source.isLive && !count;
    const isInDoubt = !capture || isStuck || bad > DOUBTFUL_SHARE * count || (bad > 0 && !capture.hasFrames);
    if (!isInDoubt || source.bytes.length <= 2 * this.#seen) return;
    this.#seen = source.bytes.length;
    window.clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.show(source, chosen, false), DELAY_MS);
  }

  /** Shows the best finding if it differs from the settings, or if the user asked for it. */
  show(source: Source, chosen: Chosen | undefined, isAsked: boolean): void {
    const windows = windowsOf(source.bytes, !source.isLive);
    const lines = source.lines?.slice(0, MAX_LINES).map(({ bytes }) => bytes);
    const [best] = detect(windows, chosen ? candidatesOf(chosen) : [], performance.now() + BUDGET_MS, lines).findings;
    const found = best && settingsOf(best);
    const present = { ...settings, type: chosen?.type };
    const isNew = !!found && Object.entries(found).some(([key, value]) => present[key as keyof Settings] !== value);
    byId("offer").hidden = !isNew && !isAsked;
    byId("offer-text").textContent = best
      ? `${describe(best)} explains ${Math.floor(100 * shareOf(best))}% of ${counted(best.total, "frame")}.`
      : "No framing fits. Check the baud rate, or try a longer capture.";
    byId("accept").hidden = !isNew;
    byId("accept").onclick = (): void => this.onAccept(found);
  }
}

/** The type that is shown comes first, so that it wins a tie. */
function candidatesOf({ catalogue, type }: Chosen): Candidate[] {
  const names = [...new Set([type, ...catalogue.names.toReversed()])].filter(Boolean);
  return names.map((name) => [name, () => orUndefined(() => candidateShape(catalogue.get(name)))]);
}

function settingsOf({ framing, checksum, type, start }: Finding): Partial<Settings> {
  return {
    cobs: !!framing.cobs,
    prefix: framing.prefix ?? "",
    crc: checksum?.name ?? "",
    isHighByteFirst: checksum?.crc.order === "be",
    start,
    ...(type && { type }),
  };
}

function describe({ framing: { cobs, prefix, lines }, checksum, type }: Finding): string {
  const order = checksum?.crc.order === "be" ? " (high byte first)" : "";
  const details = [checksum && showCrcName(checksum.name) + order, type && `the type ${type}`].filter(Boolean);
  const frames = cobs
    ? "COBS"
    : prefix
      ? `A ${prefix} length prefix`
      : lines
        ? "A message on each line"
        : "A run of unframed messages";
  return details.length ? `${frames} with ${details.join(" and ")}` : frames;
}
