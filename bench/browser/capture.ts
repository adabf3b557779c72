// What the page, its naive worker and the suite agree on.

import * as p from "postcard-wasm";
import { Telemetry } from "../workloads.js";

export type Reading = p.Infer<typeof Telemetry>;

export const asObjects = p.codec(p.seq(Telemetry));
export const asColumns = p.codec(p.asColumns(p.seq(Telemetry)));

export type Decoded = Reading[] | ReturnType<typeof asColumns.decode>;

const FIELDS = ["id", "time", "x", "y", "z", "temperature", "battery", "charging", "fault"] as const;

/** A hash of every field of every record, in order. It is the same for both forms. */
export function digest(decoded: Decoded): number {
  let hash = 0;
  for (const field of FIELDS) {
    const column = Array.isArray(decoded) ? decoded.map((record) => record[field]) : decoded[field];
    for (const value of column) hash = (Math.imul(hash, 31) + ((Number(value ?? -1) * 1025) | 0)) | 0;
  }
  return hash;
}
