import { nextTask } from "../next-task.js";
import type { Steps } from "./steps.js";

/** Well inside a frame, and far from the 50 ms at which a browser calls a task long. */
const SLICE_MS = 8;

/** Runs work for one call. It lets other tasks in whenever a slice of time is used up, and stops if `signal` aborts. */
export function pacer(signal: AbortSignal): <T>(steps: Steps<T>) => Promise<T> {
  let due = performance.now() + SLICE_MS;
  return async (steps) => {
    for (;;) {
      signal.throwIfAborted();
      const step = steps.next();
      if (step.done) return step.value;
      if (performance.now() < due) continue;
      await nextTask();
      due = performance.now() + SLICE_MS;
    }
  };
}
