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
  if (cause === Cause.Value) {
    const last = engine.register(Register.LastMark);
    item = walk(shape, tape, { enter: ({ mark }) => mark === last });
  } else if (spot?.transforms && status === Status.Ok) {
    let left = spot.transforms;
    item = walk(shape, tape, { leave: (met) => met.shape.kind === "transform" && --left === 0 });
  }
  address = item?.start ?? address;
  const isInFrame = traced.image[Header.Flags] & Flag.Cobs && cause !== Cause.Frame;
  const offset = cause === Cause.Memory ? 0 : isInFrame ? engine.wasm.offsetInFrame(address) : address - engine.free;
  return { status, shape: item?.shape, path: item ? pathOf(item) : [], offset };
}
