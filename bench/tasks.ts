import type { Contender } from "./peers/peer.js";
import type { Task } from "./race.js";

export type Direction = "decode" | "encode";

export const DIRECTIONS: Direction[] = ["decode", "encode"];
export const TITLES: Record<Direction, string> = { decode: "Decoding", encode: "Encoding" };

/** Checks a contender's round trip once, and returns the task of one direction. */
export function codecTask(contender: Contender, values: unknown[], direction: Direction): Task {
  const own = values.map((value) => contender.adopt(value));
  const messages = own.map((value) => contender.message(value));
  for (const [index, value] of own.entries()) checkSame(contender.decode(messages[index]), value);
  return direction === "decode" ? { inputs: messages, run: contender.decode } : { inputs: own, run: contender.encode };
}

export function checkSame(result: unknown, model: unknown): void {
  if (JSON.stringify(project(result, model)) !== JSON.stringify(model)) throw new Error("a contender changed a value");
}

/** The parts of `decoded` that `model` has. Peers add prototypes and defaults of their own. */
function project(decoded: unknown, model: unknown): unknown {
  if (typeof model !== "object" || model === null || ArrayBuffer.isView(model)) return decoded ?? null;
  if (Array.isArray(model)) return (decoded as unknown[]).map((item, index) => project(item, model[index]));
  return Object.fromEntries(
    Object.entries(model)
      .filter(([, part]) => part !== undefined)
      .map(([key, part]) => [key, project((decoded as Record<string, unknown>)[key], part)]),
  );
}
