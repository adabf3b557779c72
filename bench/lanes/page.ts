// The script of a lane in a browser.

import { task } from "../contenders.js";
import { lap, prepare } from "./laps.js";

export const lane = {
  prepare: async (args: unknown[]): Promise<number> => prepare(await task(...(args as Parameters<typeof task>))),
  lap,
};

Object.assign(globalThis, { lane });
