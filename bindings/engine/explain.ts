// Works out where and why a message failed, by decoding it again with the traced program.

import { Cause, type Context, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { exceeded, OUT_OF_MEMORY, OUT_OF_STACK } from "../limits.js";
import { describeExcess } from "../schema/describe.js";
import type { ShapeOf } from "../schema/shape.js";
import { Fault, faultOf, within } from "../tape/fault.js";
import { type Item, pathOf, walk } from "../tape/trace.js";
import { plural, showBytes } from "../wording.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";

export interface Failure {
  fault: Fault;
  /** Where the failing item starts, from the start of its message. */
  offset: number;
}

/** What a materializer threw, when it had begun this many transforms. */
export interface Thrown {
  cause: unknown;
  transforms: number;
}

/** For a message that the engine refused, or else for one whose materializer threw. */
export function explain(plan: Plan, input: Uint8Array, context: Context, thrown?: Thrown): Failure {
  return plan.engines.borrow((engine) => {
    const status = engine.decode(plan.traced, input, context);
    const cause: Cause = engine.register(Register.Cause);
    let address = engine.register(Register.Cursor);
    let fault: Fault;
    let item: Item | undefined;

    if (thrown) {
      fault = faultOf(thrown.cause, Status.TooLarge, "the host threw");
      let left = thrown.transforms;
      const leave = ({ shape }: Item): boolean => shape.kind === "transform" && --left === 0;
      if (fault.status !== Status.BadValue || status !== Status.Ok) return { fault, offset: 0 };
      item = walk(plan.shape, engine.reader.open(), { leave });
    } else {
      // Only a lack of memory, or an input that another thread is changing, fails once and not twice.
      if (status === Status.Ok || cause === Cause.Memory)
        return { fault: new Fault(Status.TooLarge, OUT_OF_MEMORY), offset: 0 };
      const last = engine.register(Register.LastMark);
      if (cause === Cause.Value) item = walk(plan.shape, engine.reader.open(), { enter: ({ mark }) => mark === last });
      fault = new Fault(status, reasonFor(plan, engine, status, item));
    }
    if (item) {
      address = item.start;
      within(fault, pathOf(item));
    }
    return { fault, offset: item || cause !== Cause.Frame ? offsetOf(plan, engine, address) : address - engine.free };
  });
}

/** How far into the last message a byte of its payload lay. */
export function offsetOf(plan: Plan, engine: Engine, address: number): number {
  return plan.settings.cobs ? engine.wasm.offsetInFrame(address) : address - engine.free;
}

/** Without an `item`, it is the frame, the checksum or what follows that failed. */
function reasonFor({ settings }: Plan, engine: Engine, status: Status, item: Item | undefined): string {
  const shape = item?.shape;
  const found = engine.register(Register.Found) >>> 0;
  // It shows no byte past the one that failed, so that the words do not depend on how much input has come.
  const bytesNot = (expected: string, count = 1, from = engine.register(Register.Cursor)): string => {
    const bytes = engine.reader.memory.subarray(from, Math.min(from + count, engine.register(Register.PayloadEnd)));
    return `expected ${expected}, found ${showBytes(bytes)}`;
  };
  const name =
    shape?.kind === "number" ? shape.type.name : shape?.kind === "list" ? "seq" : (shape?.kind ?? "a checksum");

  const bits = shape?.kind === "number" ? 8 * shape.type.size : shape?.kind === "enum" ? 32 : 64;

  switch (status) {
    case Status.UnexpectedEnd:
      return `expected ${name}${item && found ? ` of ${plural(found, "byte")}` : ""}, found the end of the input`;
    case Status.BadVarint:
      return bytesNot(`a varint that fits ${name}`, engine.wasm.varintSize(bits));
    case Status.BadChar:
      return bytesNot("the length and UTF-8 of one character");
    case Status.BadUtf8:
      return bytesNot("UTF-8", 1, found);
    case Status.BadEnum:
      return `expected a variant index below ${(shape as ShapeOf<"enum">).names.length}, found ${found}`;
    case Status.BadEncoding:
      return "expected a COBS frame, found one that is cut short";
    case Status.BadCrc:
      return bytesNot("the checksum of the bytes before it", (settings.crc?.width ?? 0) / 8);
    case Status.TrailingBytes:
      return "expected the end of the message, found more bytes";
    case Status.TooLong:
      return describeExcess(shape as ShapeOf<"list">, found);
    case Status.TooDeep:
      return engine.register(Register.LevelsLeft) ? OUT_OF_STACK : exceeded(settings, "maxDepth");
    case Status.TooLarge:
      return exceeded(settings, item ? "maxEmptyItems" : "maxBytes");
    case Status.BadValue:
      return "expected an integer that a number holds safely, found a larger one";
    default:
      return bytesNot("00 or 01");
  }
}
