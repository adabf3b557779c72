import { codecOf } from "../../bindings/codec.js";
import type { Limits } from "../../bindings/limits.js";
import { msgpack } from "../../bindings/msgpack/format.js";
import { queryPlan } from "../../bindings/self-describing/plans.js";
import type { Raw } from "../../bindings/self-describing/values.js";
import type { Accumulator } from "../../bindings/stream/accumulator.js";
import type { LineError } from "../../bindings/stream/source.js";
import { showThrown } from "../../bindings/wording.js";
import type { Splitter } from "../link/read-frames.js";

/** Cuts a stream into whole values, which stay encoded. So one that cannot be decoded does not hide the next. */
export class ValueSplitter implements Splitter {
  failure: Error | undefined;
  readonly #values: Accumulator<Raw[]>;

  constructor(limits: Partial<Limits> | undefined) {
    // Decoding checks the depth, where it fails only one call.
    const plan = queryPlan(msgpack, "", { raw: true, limits: { ...limits, maxDepth: Infinity } });
    this.#values = codecOf<Raw[]>(plan).accumulator();
  }

  split(chunk: Uint8Array): Uint8Array[] {
    const frames: Uint8Array[] = [];
    for (const received of this.#values.feed(chunk)) {
      if (received.ok) frames.push(received.value[0].bytes);
      else this.failure = received.error;
    }
    return frames;
  }

  gap({ cause }: LineError): void {
    const reason = `bytes were lost on the line (${showThrown(cause)}), and msgpack-rpc has no frames to find the next message by`;
    this.failure = new Error(`${reason}; check the baud rate and wiring`, { cause });
  }
}
