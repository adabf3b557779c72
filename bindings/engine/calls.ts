import { viewOf } from "../bytes.js";
import { isEvalAllowed } from "../compile/source.js";
import { decode } from "./decode.js";
import { messageOf } from "./encode.js";
import type { Linked } from "./engine.js";
import { type DecodeEntry, decodeEntry, type EncodeEntry, encodeEntry } from "./entries.js";
import type { Plan } from "./plan.js";
import { MAX_INPUT, MAX_PROGRAM, type Resident, residentOf } from "./resident.js";

/** How a codec does one whole message. A call may replace its own function with a faster one. */
export interface Calls {
  decode: DecodeEntry;
  message: EncodeEntry;
}

/** For any plan, whatever its wire, materializer and flattener. */
export function plainCalls(plan: Plan): Calls {
  return { decode: (bytes) => decode(plan, viewOf(bytes)), message: (value) => messageOf(plan, value, false) };
}

/** For a postcard plan of plain values. Once it has an emitted module and meets a small message, it gets entries. */
export function fastCalls(plan: Plan): Calls {
  /** Makes an entry, at most once. */
  function once<Entry>(make: (resident: Resident, linked: Linked) => Entry | undefined): () => Entry | undefined {
    let made: [Entry | undefined] | undefined;
    return () => {
      made ??= [inResident(plan, make)];
      return made[0];
    };
  }
  const decoding = once((resident, linked) => decodeEntry(plan, resident, linked));
  const encoding = once((resident, linked) =>
    encodeEntry(plan, resident, linked, () => {
      calls.message = message;
    }),
  );

  function message(value: unknown): Uint8Array {
    const bytes = messageOf(plan, value, true);
    if (plan.fastPath.module && bytes.length <= MAX_INPUT / 2) calls.message = encoding() ?? message;
    return bytes;
  }

  const calls: Calls = {
    decode(given) {
      const bytes = viewOf(given);
      const entry = plan.fastPath.prepare(0).module && bytes.length <= MAX_INPUT && decoding();
      if (!entry) return decode(plan, bytes);
      calls.decode = entry;
      return entry(bytes);
    },
    message,
  };
  return calls;
}

function inResident<Entry>(plan: Plan, make: (resident: Resident, linked: Linked) => Entry): Entry | undefined {
  if (!isEvalAllowed() || plan.program.image.length > MAX_PROGRAM) return undefined;
  try {
    const resident = residentOf(plan.engines);
    const linked = resident.engine.link(plan.fastPath.module as object);
    return linked && make(resident, linked);
  } catch {
    // There is no memory or no stack for it. The ordinary engines go on.
    return undefined;
  }
}
