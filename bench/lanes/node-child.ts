// The process of a lane in Node.

import type { Order } from "../race.js";
import { lap, prepare } from "./laps.js";

const contender = process.argv[2];

process.on("message", async (request: Order | number) => {
  try {
    if (typeof request === "number") process.send?.(lap(request));
    else process.send?.(prepare(await (await import(request.module)).task(contender, ...request.args)));
  } catch (error) {
    process.send?.(error);
  }
});
