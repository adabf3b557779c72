// Works out where and why a message failed, by decoding it again with the traced program.

import { Cause, type Context, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Path } from "../errors.js";
import { OUT_OF_MEMORY, tooManyBytes, tooManyEmptyItems, tooManyLevels } from "../limits.js";
import { describeExcess } from "../schema/describe.js";
import type { Shape } from "../schema/shape.js";
import { Fault, faultOf } from "../tape/fault.js";
import { type Item, pathOf, walk } from "../tape/trace.js";
import { plural, showBytes } from "../wording.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";

export interface Failure {
  fault: Fault;
  path: Path;
  /** Where the failing item starts, from the start of its message. */
  offset: number;
}

/** A message just decoded by the traced program. */
export interface Trace {
  engine: Engine;
  status: Status;
  /** How far into the message a byte of its payload lay. */
  offsetOf(address: number): number;
}

export function traced<T>(plan: Plan, input: Uint8Array, context: Context, use: (trace: Trace) => T): T {
  const engine = plan.engines.acquire();
  try {
    const program = engine.load(plan.traced);
    const start = engine.put(input);
    const status = engine.wasm.decode(program, start, start + input.length, context);
    engine.refresh();
    const offsetOf = plan.settings.cobs ? engine.wasm.offsetInFrame : (address: number): number => address - start;
    return use({ engine, status, offsetOf });
  } finally {
    plan.engines.release(engine);
  }
}

/** For a message that the engine refused with `status`. */
export function explainRefusal(plan: Plan, input: Uint8Array, context: Context, status: Status): Failure {
  return traced(plan, input, context, ({ engine, status: again, offsetOf }) => {
    const whole = (reason: string, offset = 0): Failure => ({ fault: new Fault(status, reason), path: [], offset });
    const cause: Cause = engine.register(Register.Cause);
    const cursor = engine.register(Register.Cursor);
    const left = engine.register(Register.PayloadEnd) - cursor;
    if (again !== Status.Ok && cause === Cause.Memory) return whole(OUT_OF_MEMORY);
    if (again !== status) return whole("the input changed while it was read");
    if (cause === Cause.Limit) return whole(tooManyBytes(plan.settings));
    if (status === Status.BadEncoding) return whole(explainFrame(input));
    if (status === Status.TrailingBytes) {
      const offset = cause === Cause.Frame ? cursor - engine.free : offsetOf(cursor);
      return whole("expected the end of the message, found more bytes", offset);
    }
    if (cause === Cause.Checksum) {
      const size = (plan.settings.crc?.width ?? 0) / 8;
      const found =
        left < size ? plural(left, "byte") : showBytes(engine.reader.memory.subarray(cursor, cursor + size));
      return whole(`expected the ${size}-byte checksum of the bytes before it, found ${found}`, offsetOf(cursor));
    }

    const last = engine.register(Register.LastMark);
    const item = walk(plan.shape, engine.tape(), { enter: ({ mark }) => mark === last }) as Item;
    const fault = new Fault(status, explainItem(plan, engine, status, item));
    return { fault, path: pathOf(item), offset: offsetOf(item.start) };
  });
}

/** For a good message whose materializer threw, after it had begun this many `transforms`. */
export function explainThrow(
  plan: Plan,
  input: Uint8Array,
  context: Context,
  thrown: unknown,
  transforms: number,
): Failure {
  const fault = faultOf(thrown, Status.TooLarge, "the value is more than this host can hold:");
  if (fault.status !== Status.BadValue) return { fault, path: [], offset: 0 };
  return traced(plan, input, context, ({ engine, status, offsetOf }) => {
    let left = transforms;
    const leave = ({ shape }: Item): boolean => shape.kind === "transform" && --left === 0;
    const item = status === Status.Ok ? walk(plan.shape, engine.tape(), { leave }) : undefined;
    return { fault, path: item ? pathOf(item) : [], offset: item ? offsetOf(item.start) : 0 };
  });
}

function explainFrame(input: Uint8Array): string {
  return `expected a COBS frame, found ${input.length ? "a block that runs past the frame's end" : "no bytes"}`;
}

function explainItem(plan: Plan, engine: Engine, status: Status, { shape, start }: Item): string {
  const { memory } = engine.reader;
  const end = engine.register(Register.PayloadEnd);
  const found = engine.register(Register.Found) >>> 0;
  const bytes = (from: number, most: number): string => showBytes(memory.subarray(from, Math.min(from + most, end)));
  switch (status) {
    case Status.UnexpectedEnd:
      return `expected ${nameOf(shape)}${found ? ` of ${plural(found, "byte")}` : ""}, found ${
        start < end ? `only ${bytes(start, 8)}${end - start > 8 ? " ..." : ""} before ` : ""
      }the end of the input`;
    case Status.BadVarint:
      return `expected a varint that fits ${shape.kind === "number" ? shape.type.name : `${nameOf(shape)}'s prefix`}, found ${bytes(
        start,
        engine.wasm.varintSize(shape.kind === "number" ? 8 * shape.type.size : shape.kind === "enum" ? 32 : 64),
      )}`;
    case Status.BadChar:
      return `expected the length and UTF-8 of one character, found ${bytes(start, 1 + Math.min(memory[start], 4))}`;
    case Status.BadUtf8:
      return `expected UTF-8, found ${bytes(found, 4)}`;
    case Status.BadEnum:
      return `expected a variant index below ${shape.kind === "enum" && shape.names.length}, found ${found}`;
    case Status.TooLong:
      return describeExcess(shape as Shape & { kind: "list" }, found);
    case Status.TooDeep:
      return engine.register(Register.LevelsLeft)
        ? "the value nests deeper than the engine's stack"
        : tooManyLevels(plan.settings);
    case Status.TooLarge:
      return tooManyEmptyItems(plan.settings);
    case Status.BadValue:
      return "expected an integer within 2^53 - 1 of zero, as asNumber needs, found a larger one";
    default:
      return `expected 00 or 01, found ${bytes(start, 1)}`;
  }
}

function nameOf(shape: Shape): string {
  return shape.kind === "number" ? shape.type.name : shape.kind === "list" ? "seq" : shape.kind;
}
