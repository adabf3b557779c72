/** Up to this many bytes, a loop beats a call of `slice`. */
const SHORT = 32;

/** As `bytes.slice(start, end)`, for the small parts that every frame has. */
export function sliceOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  if (end - start > SHORT) return bytes.slice(start, end);
  const part = new Uint8Array(end - start);
  for (let at = start; at < end; at++) part[at - start] = bytes[at];
  return part;
}
