import { Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Plan } from "../engine/plan.js";

/**
 * Follows one message that has no frame, as its bytes come, to tell when it is worth decoding.
 * Trying the whole message after each chunk would take quadratic time; this reads each byte once.
 */
export class Scanner {
  /** The engine's registers and stack, where it ran out of input. */
  private state: Uint8Array | undefined;
  /** Where the item that was cut short starts. */
  private offset = 0;
  /** The length that the message must reach before that item can be whole. */
  private wanted = 0;
  private finished = false;

  constructor(private readonly plan: Plan) {}

  /** Whether the value has ended or gone wrong. `bytes` is all of the message so far. */
  isFinished(bytes: Uint8Array): boolean {
    if (this.finished || bytes.length < this.wanted) return this.finished;
    const { engines } = this.plan;
    const engine = engines.acquire();
    try {
      const program = engine.load(this.plan.traced);
      const start = engine.put(bytes.subarray(this.offset));
      if (this.state) engine.reader.memory.set(this.state);
      const status = engine.wasm.scan(program, start, start + bytes.length - this.offset, Number(!!this.state));
      engine.refresh();
      this.finished = status !== Status.UnexpectedEnd;
      this.state = engine.reader.memory.slice(0, engine.register(Register.StackTop));
      this.offset += engine.register(Register.Cursor) - start;
      this.wanted = this.offset + (engine.register(Register.Found) >>> 0);
      return this.finished;
    } finally {
      engines.release(engine);
    }
  }
}
