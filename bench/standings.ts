import type { Times } from "./race.js";
import { median } from "./report.js";

export interface Standing {
  /** The fastest peer's time over ours. */
  lead: number;
  ours: number;
  peer: string;
  theirs: number;
}

/** Compares within each run, and returns the run whose lead is the median. */
export function standing(runs: Times[], ours: string, peers: string[]): Standing {
  const all = runs.map((times) => {
    const [peer] = peers.filter((name) => name in times).sort((a, b) => times[a] - times[b]);
    return { lead: times[peer] / times[ours], ours: times[ours], peer, theirs: times[peer] };
  });
  const middle = median(all.map(({ lead }) => lead));
  return all.find(({ lead }) => lead === middle) as Standing;
}
