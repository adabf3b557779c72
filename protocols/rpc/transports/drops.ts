// How a transport tells its client what it has thrown away.

/** Counts something that was thrown away. `loss` says why, if it may have been a good frame. */
export type OnDrop = (loss?: string) => void;

interface Counts {
  dropped: number;
  lastLoss?: { reason: string };
}

/** `counts` is the start of a `Transport`, and `onDrop` updates it. */
export function dropCounter(): { counts: Counts; onDrop: OnDrop } {
  const counts: Counts = { dropped: 0 };
  const onDrop: OnDrop = (loss) => {
    counts.dropped++;
    if (loss) counts.lastLoss = { reason: loss };
  };
  return { counts, onDrop };
}

export function longFrame(maxBytes: number): string {
  return `a long frame was dropped, past ${maxBytes} bytes; have the device send less in one message`;
}
