// COBS around bytes that have no schema, through the engine.

import { Context, Header, Op, Register } from "../../../assembly/engine/abi.js";
import { Status } from "../../../assembly/wire/status.js";
import { type Program, programOf } from "../../../bindings/engine/program.js";
import { outOfMemory } from "../../../bindings/limits.js";
import { settle } from "../../../bindings/options.js";
import { postcard } from "../../../bindings/postcard/plan.js";
import type { Backlog } from "../../../bindings/stream/backlog.js";
import { sliceOf } from "../slice.js";

/* @__NO_SIDE_EFFECTS__ */
function framing(...code: number[]): Program {
  return programOf(code, 0, settle({ cobs: true }));
}

/** Its count is set for each frame, since the payload has no length in front. */
const stuffing = framing(Op.Times, 0, Op.Block, 1, Op.End);
const unstuffing = framing(Op.End);

/** Appends the frame, with its terminator. */
export function stuff(payload: Uint8Array, to: Backlog): void {
  postcard.engines.borrow((engine) => {
    const program = engine.load(stuffing);
    engine.reader.view.setUint32(program + Header.Code + 4, payload.length, true);
    const size = engine.wasm.encode(program, engine.free, engine.put(payload));
    if (size < 0) throw outOfMemory();
    to.append(engine.message(size));
  });
}

export function unstuff(frame: Uint8Array): Uint8Array | undefined {
  return postcard.engines.borrow((engine) => {
    if (engine.decode(unstuffing, frame, Context.Front) !== Status.Ok) return undefined;
    return sliceOf(engine.reader.memory, engine.register(Register.Payload), engine.register(Register.PayloadEnd));
  });
}
