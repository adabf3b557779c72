// The parts of a capture that are looked at.

/** A run of a capture's bytes. It may start and end inside a frame. */
export interface Window {
  bytes: Uint8Array;
  isStart: boolean;
  isEnd: boolean;
}

export const WINDOW_BYTES = 1 << 16;
export const WINDOWS = 4;
/** Where each line of text is a message, this many lines take the place of the windows. */
export const MAX_LINES = 5000;

/** Fewer bytes of `ff` at the end may be data. */
const LEAST_PADDING = 32;

/** Where the windows of a capture start. They are spread out, since it may begin with a boot log or with erased flash. */
export function windowStarts(size: number): number[] {
  const count = size > WINDOWS * WINDOW_BYTES ? WINDOWS : 1;
  return Array.from(
    { length: count },
    (_, index) => index && Math.floor((index * (size - WINDOW_BYTES)) / (count - 1)),
  );
}

export function windowsOf(bytes: Uint8Array, isWhole = true): Window[] {
  const starts = windowStarts(bytes.length);
  return starts.map((start, index) => ({
    bytes: starts.length > 1 ? bytes.subarray(start, start + WINDOW_BYTES) : bytes,
    isStart: !index,
    isEnd: isWhole && index === starts.length - 1,
  }));
}

/** Erased flash reads as `ff`. The result is the same array if there is none. */
export function withoutPadding(windows: Window[]): Window[] {
  const ends = windows.map(({ bytes }) => bytes.findLastIndex((byte) => byte !== 0xff) + 1);
  const last = ends.findLastIndex((end) => end > 0);
  if (last < 0 || (last === windows.length - 1 && windows[last].bytes.length - ends[last] < LEAST_PADDING))
    return windows;
  const { bytes, isStart } = windows[last];
  return [
    ...windows.slice(0, last),
    { bytes: bytes.subarray(0, ends[last]), isStart, isEnd: ends[last] < bytes.length },
  ];
}
