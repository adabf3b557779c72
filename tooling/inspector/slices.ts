const SLICE_MS = 8;

/**
 * Calls `step` until it returns false, in slices that leave the page time for input and painting.
 * Returns the function that starts this, and starts it again when there is more to do.
 */
export function inSlices(step: () => boolean, afterSlice: () => void): () => void {
  // A timer would be held back in a hidden tab, and a live port would get ahead of it.
  const { port1, port2 } = new MessageChannel();
  let isDue = false;

  function wake(): void {
    if (!isDue) port2.postMessage(null);
    isDue = true;
  }

  port1.onmessage = (): void => {
    isDue = false;
    const deadline = performance.now() + SLICE_MS;
    let hasMore = step();
    while (hasMore && performance.now() < deadline) hasMore = step();
    if (hasMore) wake();
    afterSlice();
  };
  return wake;
}
