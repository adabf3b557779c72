// `p.timestamp` in JSON: RFC 3339 text in UTC, with as many digits as the time has.

import { Timestamp } from "../../bindings/self-describing/values.js";

const TIME = /^((?:[+-]\d\d)?\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/i;

/** `undefined` for one that is beyond any `Date`. */
export function spellTime(seconds: bigint, nanoseconds: number): string | undefined {
  const date = new Date(1000 * Number(seconds));
  if (Number.isNaN(date.getTime())) return undefined;
  const fraction = `.${String(nanoseconds).padStart(9, "0")}`.replace(/\.?(000)*$/, "");
  return date.toISOString().replace(".000", fraction);
}

export function parseTime(text: string): Timestamp | undefined {
  const [, day, time, fraction = "", zone] = TIME.exec(text) ?? [];
  if (!day) return undefined;
  const milliseconds = Date.parse(`${day}T${time}${zone.toUpperCase()}`);
  // `Date` takes the 31st of February for a day in March.
  const isReal = new Date(`${day}T${time}Z`).toJSON()?.startsWith(`${day}T${time}`) && !Number.isNaN(milliseconds);
  return isReal ? new Timestamp(BigInt(milliseconds / 1000), Number(fraction.padEnd(9, "0"))) : undefined;
}
