// What runs inside a lane, in Node or in a page: it takes a task, and then runs it for one lap of a given length at a time.

import type { Task } from "../race.js";

let current: Task;
/** The last result for each input stays alive, as a program's would. */
let kept: unknown[] = [];

/** Returns the number of inputs, which is zero without a task. */
export function prepare(task: Task | undefined): number {
  if (!task) return 0;
  current = task;
  kept = task.inputs.map(() => undefined);
  return kept.length;
}

/** Nanoseconds for one call. */
export function lap(milliseconds: number): number {
  const { inputs, run } = current;
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < milliseconds; calls += inputs.length) {
    for (let index = 0; index < inputs.length; index++) kept[index] = run(inputs[index] as never);
  }
  return ((performance.now() - start) * 1e6) / calls;
}
