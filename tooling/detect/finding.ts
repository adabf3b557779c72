// One way to read a capture, and how much of the capture it explains.

import type { CodecOptions } from "../../bindings/options.js";
import { showCrcName } from "../crc-names.js";
import type { Checksum } from "./checksums.js";
import type { Accept, Cut } from "./frames.js";

export interface Finding {
  framing: Pick<CodecOptions, "cobs" | "prefix"> & { lines?: boolean };
  checksum?: Checksum | undefined;
  type?: string | undefined;
  /** Of the frames that were sampled, how many it explains. */
  good: number;
  total: number;
  /** Where the first whole frame starts, if that cannot be found from the capture's first byte. */
  start: number;
  slip?: Cut["slip"];
}

export function shareOf({ good, total }: Finding): number {
  return good / (total || 1);
}

export function flagsOf({ framing: { cobs, prefix, lines }, checksum, type }: Finding): string[] {
  return [
    ...(cobs ? ["--cobs"] : prefix ? ["--prefix", prefix] : lines ? ["--lines"] : []),
    ...(checksum ? ["--crc", showCrcName(checksum.name)] : []),
    ...(checksum?.crc.order === "be" ? ["--crc-order", "be"] : []),
    ...(type ? ["--type", type] : []),
  ];
}

/** How many frames of a cut `accept` takes. */
export function tally(
  { payloads, failed, start, slip }: Cut,
  accept: Accept = () => true,
): Pick<Finding, "good" | "total" | "start" | "slip"> {
  return { good: payloads.filter(accept).length, total: payloads.length + failed, start, slip };
}
