// Finds the item at which a message failed, by decoding it again with the traced program. It knows
// no wire and words nothing, so that a worker can do it for any codec.

import { Cause, type Context, Flag, Header, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Path } from "../errors.js";
import type { Shape } from "../schema/shape.js";
import { type Item, pathOf, walk } from "../tape/trace.js";
import type { Engine } from "./engine.js";
import type { Program } from "./program.js";

export interface Finding {
  status: Status;
  /** The item's. Without one, it is the frame, the checksum or what follows that failed. */
  shape: Shape | undefined;
  path: Path;
  /** Why the item has no default, if it is a field whose default in Rust source could not be worked out. */
  whyRequired: string | undefined;
  /** Where the item starts, from the start of its message. */
  offset: number;
}

/** Where a materializer threw: in the transform of this number, or else at this offset in the payload. */
export interface Spot {
  transforms: number;
  inPayload: number | undefined;
}

export function locate(
  engine: Engine,
  { traced, shape }: { traced: Program; shape: Shape },
  input: Uint8Array,
  context: Context,
  spot?: Spot,
): Finding {
  const status = engine.decode(traced, input, context);
  const cause: Cause = status === Status.Ok ? Cause.Tail : engine.register(Register.Cause);
  const tape = engine.reader.open();
  let address = engine.register(spot ? Register.Payload : Register.Cursor) + (spot?.inPayload ?? 0);
  let item: Item | undefined;
  const last = engine.register(Register.LastMark);
  if (cause === Cause.Value || (cause === Cause.Unmarked && last)) {
    item = walk(shape, tape, { enter: ({ mark }) => mark === last });
  } else if (spot?.transforms && spot.inPayload === undefined && status === Status.Ok) {
    let left = spot.transforms;
    item = walk(shape, tape, { leave: (met) => met.shape.kind === "transform" && --left === 0 });
  }
  if (item && cause !== Cause.Unmarked) address = item.start;
  const isInFrame = traced.image[Header.Flags] & Flag.Cobs && cause !== Cause.Frame;
  const offset = cause === Cause.Memory ? 0 : isInFrame ? engine.wasm.offsetInFrame(address) : address - engine.free;
  return {
    status,
    shape: item?.shape,
    path: item ? pathOf(item) : [],
    whyRequired: item && whyRequired(item, status === Status.UnexpectedEnd),
    offset,
  };
}

/** `isCut` says that the input ends at the item, so that it also lacks any field which starts there. */
function whyRequired({ parent, start, steps: [step] }: Item, isCut: boolean): string | undefined {
  if (!parent) return undefined;
  const { shape } = parent;
  const index = shape.kind === "record" ? shape.names.indexOf(step as string) : (step as number);
  const required = "attributes" in shape && shape.attributes?.[index].required;
  if (typeof required === "string") return required;
  return (isCut ? parent.start === start : step === undefined) ? whyRequired(parent, isCut) : undefined;
}
