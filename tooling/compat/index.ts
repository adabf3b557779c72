// Whether one version of a type reads the postcard bytes of another. The verdict comes from the two layouts. Each
// example is a message that the one codec really wrote, with what the other really made of it.

import { decode } from "../../bindings/engine/decode.js";
import { encode } from "../../bindings/engine/encode.js";
import type { Plan } from "../../bindings/engine/plan.js";
import type { Path } from "../../bindings/errors.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import type { Schema } from "../../bindings/schema/types.js";
import { attempt } from "../../bindings/stream/received.js";
import { jsonAt } from "../json/printer.js";
import { declaredShape } from "./declared.js";
import { type Difference, differences, type Harm, type Sides } from "./differences.js";
import { Identity } from "./identical.js";
import { isMisread } from "./meaning.js";
import { sampleOf } from "./samples.js";

type Verdict = "same" | "compatible" | "fails" | "misreads";

export interface Comparison {
  verdict: Verdict;
  findings: Finding[];
  /** The harmful differences that are not among the findings. */
  more: number;
}

interface Finding {
  path: Path;
  reason: string;
  example?: Example | undefined;
}

interface Example {
  bytes: Uint8Array;
  /** The JSON of each message in the bytes. There are two where only the next message's bytes show the harm. */
  written: string[];
  /** The JSON of the first message, or the error. */
  read: string;
  isMisread: boolean;
}

const MAX_HARMS = 8;
const ATTEMPTS = 150;
/** Once a misreading is found, the search for a shorter one ends at this attempt. */
const ENOUGH_ATTEMPTS = 20;

export function areIdentical(one: Schema, other: Schema): boolean {
  return new Identity().holds(declaredShape(one), declaredShape(other));
}

/** Throws `BadSchema` for a type that postcard cannot carry. */
export function compare(writer: Schema, reader: Schema, sides: Sides): Comparison {
  const [written, read] = [writer, reader].map(declaredShape);
  const plans = [postcardPlan(written), postcardPlan(read, { fillDefaults: sides.fillsDefaults })];
  const identity = new Identity();
  if (identity.holds(written, read)) return { verdict: "same", findings: [], more: 0 };
  const all = differences(written, read, sides, identity);
  const harms = all.filter(({ harm }) => harm);
  if (!harms.length) return { verdict: "compatible", findings: all, more: 0 };

  // A harm with no example is taken to misread, unless it is sure to fail.
  const misreads = ({ example, harm }: Finding & Difference): boolean => example?.isMisread ?? !harm?.onlyFails;
  const findings: (Finding & Difference)[] = [];
  for (const { path, reason, harm } of harms) {
    if (findings.length >= MAX_HARMS && findings.some(misreads)) break;
    findings.push({ path, reason, harm, example: exampleOf(plans, harm as Harm) });
  }
  const shown = [...findings.filter(misreads), ...findings.filter((finding) => !misreads(finding))].slice(0, MAX_HARMS);
  return {
    verdict: findings.some(misreads) ? "misreads" : "fails",
    findings: shown,
    more: harms.length - shown.length,
  };
}

function exampleOf(plans: Plan[], harm: Harm): Example | undefined {
  const alone = search(plans, harm, 1);
  // A reader that runs out of bytes in one message goes on into the next, wherever messages have no frames.
  const followed = harm.isMistaken && !alone?.isMisread ? search(plans, harm, 2) : undefined;
  return followed?.isMisread ? followed : alone;
}

/** The shortest misreading, or else the shortest failure, among runs of `count` messages. */
function search([writer, reader]: Plan[], harm: Harm, count: number): Example | undefined {
  let best: { messages: Uint8Array[]; bytes: Uint8Array; isMisread: boolean } | undefined;
  for (let turn = 0; turn < (best?.isMisread ? ENOUGH_ATTEMPTS : ATTEMPTS); turn++) {
    const samples = [turn, turn + 1].slice(0, count).flatMap((each) => sampleOf(writer.shape, harm, each) ?? []);
    if (samples.length < count) continue;
    const encoded = attempt(() => samples.map((value) => encode(writer, value)));
    if (!encoded.ok) continue;
    const messages = encoded.value;
    const bytes = Uint8Array.from(messages.flatMap((message) => [...message]));
    const result = attempt(() => decode(reader, bytes));
    if (result.ok && !isMisread(writer.shape, samples[0], reader.shape, result.value)) continue;
    const isBetter = !best || (result.ok === best.isMisread ? bytes.length < best.bytes.length : result.ok);
    if (isBetter) best = { messages, bytes, isMisread: result.ok };
    // The plainest message is the clearest.
    if (!turn && result.ok) break;
  }
  if (!best) return undefined;
  const { messages, bytes } = best;
  return {
    bytes,
    written: messages.map((message) => textOf(writer, message)),
    read: textOf(reader, bytes),
    isMisread: best.isMisread,
  };
}

function textOf({ shape, settings }: Plan, bytes: Uint8Array): string {
  const plan = postcardPlan(shape, { fillDefaults: settings.fillDefaults });
  plan.materialize = (tape) => jsonAt(tape, shape);
  const result = attempt(() => decode(plan, bytes) as string);
  return result.ok ? result.value : result.error.message;
}
