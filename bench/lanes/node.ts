import { fork } from "node:child_process";
import { once } from "node:events";
import type { Lane, Order } from "../race.js";

/** A contender in a Node process of its own. */
export function nodeLane(contender: string, flags: string[] = [], execPath: string = process.execPath): Lane {
  const options = { serialization: "advanced" as const, execArgv: [...process.execArgv, ...flags], execPath };
  const child = fork(new URL("./node-child.ts", import.meta.url), [contender], options);
  async function ask(request: Order | number): Promise<number> {
    child.send(request);
    const [answer] = await once(child, "message");
    if (answer instanceof Error) throw answer;
    return answer;
  }
  return { prepare: ask, lap: ask, end: () => child.disconnect() };
}
