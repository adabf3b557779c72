// One contender's process in a race. It takes an order, and then runs laps of so many milliseconds.

import type { Order, Task } from "./race.js";

const contender = process.argv[2];
let task: Task | undefined;
/** The last result for each input stays alive, as a program's would. */
let kept: unknown[] = [];

async function prepare({ module, args }: Order): Promise<number> {
  task = await (await import(module)).task(contender, ...args);
  kept = task?.inputs.map(() => undefined) ?? [];
  return kept.length;
}

/** Nanoseconds for one call. */
function lap({ inputs, run }: Task, milliseconds: number): number {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < milliseconds; calls += inputs.length) {
    for (let index = 0; index < inputs.length; index++) kept[index] = run(inputs[index] as never);
  }
  return ((performance.now() - start) * 1e6) / calls;
}

process.on("message", async (request: Order | number) => {
  try {
    process.send?.(typeof request === "number" ? lap(task as Task, request) : await prepare(request));
  } catch (error) {
    process.send?.(error);
  }
});
