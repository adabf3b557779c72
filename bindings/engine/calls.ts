import { Context } from "../../assembly/engine/abi.js";
import { viewOf } from "../bytes.js";
import { isEvalAllowed } from "../compile/source.js";
import { decode, take } from "./decode.js";
import { checkTarget, deliver, messageOf } from "./encode.js";
import type { Linked } from "./engine.js";
import { type DecodeEntry, decodeEntry, type EncodeEntries, encodeEntries } from "./entries.js";
import type { Plan } from "./plan.js";
import { MAX_INPUT, MAX_PROGRAM, type Resident, residentOf } from "./resident.js";

/** How a codec does one whole message. A call may replace these functions with faster ones. */
export interface Calls extends EncodeEntries {
  decode: DecodeEntry;
  take: DecodeEntry;
}

/** For any plan, whatever its wire, materializer and flattener. */
export function plainCalls(plan: Plan): Calls {
  return callsOf(
    (bytes) => decode(plan, viewOf(bytes)),
    (bytes) => take(plan, viewOf(bytes)),
    (value) => messageOf(plan, value, false),
  );
}

/** For a postcard plan of plain values. Once it has an emitted module and meets a small message, it gets entries. */
export function fastCalls(plan: Plan): Calls {
  const encoding = once(plan, (resident, linked) => encodeEntries(plan, resident, linked, () => adopt(first)));
  const first = callsOf(
    untilEntry("decode", Context.Alone, decode),
    untilEntry("take", Context.Front, take),
    (value) => {
      const bytes = messageOf(plan, value, true);
      // A tape is a few times as long as its message.
      if (plan.fastPath.module && bytes.length <= MAX_INPUT / 2) adopt(encoding() ?? first);
      return bytes;
    },
  );
  const calls = callsOf(first.decode, first.take, first.message);

  /** Decodes in the plain way until an entry can be made, and then puts that in its own place. */
  function untilEntry(name: "decode" | "take", context: Context, plain: typeof decode): DecodeEntry {
    const decoding = once(plan, (resident, linked) => decodeEntry(plan, resident, linked, context));
    return (given) => {
      const bytes = viewOf(given);
      const entry = plan.fastPath.prepare(0).module && (name === "take" || bytes.length <= MAX_INPUT) && decoding();
      if (!entry) return plain(plan, bytes);
      calls[name] = entry;
      return entry(bytes);
    };
  }

  function adopt({ message, encodeInto }: EncodeEntries): void {
    calls.message = message;
    calls.encodeInto = encodeInto;
  }

  return calls;
}

function callsOf(decode: DecodeEntry, take: DecodeEntry, message: Calls["message"]): Calls {
  const encodeInto: Calls["encodeInto"] = (value, target) => {
    checkTarget(target);
    return deliver(message(value), target);
  };
  return { decode, take, message, encodeInto };
}

/** Returns a function that tries to make entries on its first call, and gives that same result on later calls. */
function once<Made>(plan: Plan, make: (resident: Resident, linked: Linked) => Made): () => Made | undefined {
  let isTried = false;
  let made: Made | undefined;
  return () => {
    if (isTried) return made;
    isTried = true;
    if (!isEvalAllowed() || plan.program.image.length > MAX_PROGRAM) return undefined;
    try {
      const resident = residentOf(plan.engines);
      const linked = resident.engine.link(plan.fastPath.module as object);
      made = linked && make(resident, linked);
    } catch {
      // There is no memory or no stack for it. The ordinary engines go on.
    }
    return made;
  };
}
