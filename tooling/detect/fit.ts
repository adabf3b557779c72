// Whether the messages of a capture are of one type.

import { Context } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Plan } from "../../bindings/engine/plan.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import type { Shape } from "../../bindings/schema/shape.js";
import { checksumsOf } from "./checksums.js";
import { type Finding, shareOf, tally } from "./finding.js";
import { type Accept, cutUnframed } from "./frames.js";
import { bitsFor, type Framing } from "./framings.js";
import type { Window } from "./windows.js";

/** A type that explains fewer frames than this is not listed. */
const LEAST_SHARE = 0.25;

/** Whether the bytes are exactly one message. Nothing is built, and no error is worded. */
function fits(plan: Plan, bytes: Uint8Array): boolean {
  return plan.engines.borrow((engine) => engine.decode(plan.program, bytes, Context.Alone) === Status.Ok);
}

/** The finding for a type in frames of one framing, if enough of them fit it. */
export function fitFramed(way: Framing, type: string, plan: Plan): Finding[] {
  const { checksum, cut, isProven, recut } = way;
  const size = (checksum?.crc.width ?? 0) / 8;
  const accept: Accept = (payload) =>
    fits(plan, payload.subarray(0, payload.length - size)) && (checksum?.ends(payload) ?? true);
  const step = Math.ceil(cut.payloads.length / 64);
  const some = cut.payloads.filter((_, index) => index % step === 0);
  if (some.filter(accept).length < (LEAST_SHARE / 2) * some.length || !some.length) return [];
  const finding = { ...way, type, ...(recut ? tally(recut(accept)) : tally(cut, accept)) };
  const isSure = isProven || (cut.isExact ? shareOf(finding) === 1 : finding.good >= 4 && shareOf(finding) > 0.6);
  return isSure && shareOf(finding) >= LEAST_SHARE ? [finding] : [];
}

/** Without frames, a type counts only if it has a checksum after it, or if it refuses these bytes once they are scrambled. */
export function fitUnframed(window: Window, type: string, shape: Shape): Finding[] {
  const plan = postcardPlan(shape, { limits: { maxEmptyItems: 1000 } });
  plan.materialize = () => undefined;
  const findings = [1, 2, 4, 8].flatMap((size) => {
    const cut = cutUnframed(window, plan, size);
    const found = cut.failed ? [] : checksumsOf(cut.payloads, bitsFor(cut), 8 * size);
    return found.map(({ checksum }) => ({ framing: {}, checksum, type, ...tally(cut, checksum.ends) }));
  });
  if (findings.length) return findings;

  const cut = cutUnframed(window, plan, 0);
  // Zeros are a message of most types.
  if (cut.failed || !cut.payloads.length || !window.bytes.some((byte) => byte)) return [];
  const length = cut.payloads.reduce((sum, payload) => sum + payload.length, 0);
  // The same bytes, each changed by an amount that depends on its place.
  const others = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
    window.bytes.slice(0, length).map((byte, at) => byte + (Math.imul(at + seed * 977, 0x9e3779b1) >>> 24)),
  );
  const refusesOthers = others
    .map((bytes) => cutUnframed({ bytes, isStart: true, isEnd: true }, plan, 0))
    .every(({ isExact, payloads }) => !isExact && payloads.length <= cut.payloads.length / 2);
  return refusesOthers ? [{ framing: {}, type, ...tally(cut) }] : [];
}
