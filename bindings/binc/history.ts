// Carries binc's symbols from one part of a stream to the next. The engine keeps nothing between calls, so it gives
// their definitions to the host, and gets them back at the end of the program.

import { Header, Register } from "../../assembly/engine/abi.js";
import type { Engine, Exports } from "../engine/engine.js";
import type { Program } from "../engine/program.js";
import type { Programs } from "../engine/wire.js";

type WithHistory = Exports & { putHistory(program: number): number };

/** The codec's own plan, for each that was made here. */
const originals = /* @__PURE__ */ new WeakMap<Programs, Programs>();

export function nextPlan<P extends Programs>(plan: P, engine: Engine): P {
  const size = (engine.wasm as WithHistory).putHistory(engine.load(plan.program));
  if (size < 0) return plan;
  const start = engine.register(Register.TapeEnd);
  const history = engine.reader.memory.slice(start, start + size);
  const original = originals.get(plan) ?? plan;
  let traced: Program | undefined;
  const next: P = Object.create(original, {
    program: { value: withHistory(original.program, history) },
    traced: {
      get() {
        traced ??= withHistory(original.traced, history);
        return traced;
      },
    },
  });
  originals.set(next, original);
  return next;
}

function withHistory({ image: code }: Program, history: Uint8Array): Program {
  const image = new Uint8Array(code.length + 4 + 4 * Math.ceil(history.length / 4));
  const view = new DataView(image.buffer);
  image.set(code);
  image.set(history, code.length + 4);
  view.setUint32(Header.History, code.length, true);
  view.setUint32(code.length, history.length, true);
  return { image, epoch: 0, address: 0 };
}
