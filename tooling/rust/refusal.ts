// What the reader says about a place in the source: that it cannot read a type, or a warning.

import { abridge, printable } from "../../bindings/wording.js";
import type { Warning } from "../catalogue.js";

/** The remedy for most refusals. */
export const SUPPLY = "supply its schema with --assume, or in `types`";

const SHOWN_CHARACTERS = 200;

/** Why a type cannot be read. It becomes a `BadSchema` once the way to that type is known. */
export class Refusal extends Error {
  constructor(
    at: { place: string },
    readonly reason: string,
    remedy: string,
  ) {
    // Both may quote source of any length.
    super(
      `${printable(at.place)}: ${abridge(printable(reason), SHOWN_CHARACTERS)}; ${abridge(printable(remedy), SHOWN_CHARACTERS)}`,
    );
  }
}

/** What a step returns, or the refusal that it throws. */
export function orRefusal<T>(step: () => T): T | Refusal {
  try {
    return step();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** What a step returns, or `undefined` if it throws a refusal. */
export function unlessRefused<T>(step: () => T): T | undefined {
  const result = orRefusal(step);
  return result instanceof Refusal ? undefined : result;
}

export function warningAt(at: { place: string }, text: string): Warning {
  return { place: at.place, text: abridge(text, 2 * SHOWN_CHARACTERS) };
}
