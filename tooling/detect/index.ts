// Finds a capture's framing, its checksum, and the types that fit it. Any bytes can be cut into frames in some way, so a
// finding needs evidence that chance would not give.

import { checkCarried } from "../../bindings/postcard/carried.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import { type Shape, shapeOf } from "../../bindings/schema/shape.js";
import type { Schema } from "../../bindings/schema/types.js";
import { jsonNode } from "../json/plans.js";
import { type Finding, shareOf } from "./finding.js";
import { fitFramed, fitUnframed } from "./fit.js";
import { framingsOf } from "./framings.js";
import { type Window, withoutPadding } from "./windows.js";

/** A type's name, and its shape if it can be read. */
export type Candidate = [name: string, shape: () => Shape | undefined];

/** Throws `BadSchema` for a type that postcard cannot carry, which must not be a candidate. */
export function candidateShape(schema: Schema): Shape {
  const shape = shapeOf(jsonNode(schema));
  checkCarried(shape);
  return shape;
}

export interface Detection {
  /** The best first. */
  findings: Finding[];
  /** How many of the types there was no time for. */
  untried: number;
  /** Whether the capture ends in erased flash, which was left out. */
  isPadded: boolean;
}

/** Findings this close to the best are listed beside it. */
const MARGIN = 0.05;

/** Types are tried until `deadline`, a time of `performance.now()`. `lines` are given if each may be a message. */
export function detect(sample: Window[], types: Candidate[], deadline: number, lines?: Uint8Array[]): Detection {
  const windows = lines ? sample : withoutPadding(sample);
  const ways = framingsOf(windows, lines);
  const checked = best(ways.filter(({ checksum, isProven }) => checksum && isProven));
  const framings = checked.length ? checked : ways;

  const typed: Finding[] = [];
  let untried = types.length;
  for (const [type, shapeOfType] of types) {
    if (performance.now() > deadline && untried < types.length) break;
    untried--;
    const shape = shapeOfType();
    if (!shape) continue;
    const plan = postcardPlan(shape, { exact: true, limits: { maxEmptyItems: 1000 } });
    typed.push(...framings.flatMap((framing) => fitFramed(framing, type, plan)));
    if (!checked.length && !lines && !shape.hasRest && !shape.empty)
      typed.push(...fitUnframed(windows[0], type, shape));
  }

  // Where a type fits most of the frames, one that fits without frames is merely a type that accepts almost any bytes.
  const proven = best(framings.filter(({ isProven }) => isProven));
  const isFramed = ({ framing }: Finding): boolean => !!(framing.cobs || framing.prefix || framing.lines);
  const isKept = (finding: Finding): boolean =>
    isFramed(finding) || !!finding.checksum || !typed.some((other) => isFramed(other) && shareOf(other) > 0.5);
  const withChecksum = typed.filter(({ checksum }) => checksum);
  const fitting = (withChecksum.length ? withChecksum : typed.filter(isKept)).sort(
    (one, other) => shareOf(other) - shareOf(one),
  );
  const isSameFraming = ({ framing }: Finding): boolean =>
    best(fitting).some((top) => JSON.stringify(top.framing) === JSON.stringify(framing));
  const findings = fitting.length ? fitting.filter(isSameFraming) : proven;
  return { findings, untried, isPadded: windows !== sample };
}

/** The findings within `MARGIN` of the best. A COBS frame with no zero in it has a valid prefix too, so COBS wins a tie. */
function best<T extends Finding>(findings: T[]): T[] {
  const sorted = findings.toSorted((one, other) => shareOf(other) - shareOf(one));
  const close = sorted.filter((finding) => shareOf(finding) >= shareOf(sorted[0]) - MARGIN);
  return close.some(({ framing }) => framing.cobs) ? close.filter(({ framing }) => framing.cobs) : close;
}
