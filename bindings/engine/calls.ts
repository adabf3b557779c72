import { viewOf } from "../bytes.js";
import { isEvalAllowed } from "../compile/source.js";
import { decode } from "./decode.js";
import { checkTarget, deliver, messageOf } from "./encode.js";
import type { Linked } from "./engine.js";
import { type DecodeEntry, decodeEntry, type EncodeEntries, encodeEntries } from "./entries.js";
import type { Plan } from "./plan.js";
import { MAX_INPUT, MAX_PROGRAM, type Resident, residentOf } from "./resident.js";

/** How a codec does one whole message. A call may replace these functions with faster ones. */
export interface Calls extends EncodeEntries {
  decode: DecodeEntry;
}

/** For any plan, whatever its wire, materializer and flattener. */
export function plainCalls(plan: Plan): Calls {
  return callsOf(
    (bytes) => decode(plan, viewOf(bytes)),
    (value) => messageOf(plan, value, false),
  );
}

/** For a postcard plan of plain values. Once it has an emitted module and meets a small message, it gets entries. */
export function fastCalls(plan: Plan): Calls {
  const decoding = once(plan, (resident, linked) => decodeEntry(plan, resident, linked));
  const encoding = once(plan, (resident, linked) => encodeEntries(plan, resident, linked, () => adopt(first)));

  const first = callsOf(
    (given) => {
      const bytes = viewOf(given);
      const entry = plan.fastPath.prepare(0).module && bytes.length <= MAX_INPUT && decoding();
      if (!entry) return decode(plan, bytes);
      calls.decode = entry;
      return entry(bytes);
    },
    (value) => {
      const bytes = messageOf(plan, value, true);
      // A tape is a few times as long as its message.
      if (plan.fastPath.module && bytes.length <= MAX_INPUT / 2) adopt(encoding() ?? first);
      return bytes;
    },
  );
  const calls = callsOf(first.decode, first.message);

  function adopt({ message, encodeInto }: EncodeEntries): void {
    calls.message = message;
    calls.encodeInto = encodeInto;
  }

  return calls;
}

function callsOf(decode: Calls["decode"], message: Calls["message"]): Calls {
  const encodeInto: Calls["encodeInto"] = (value, target) => {
    checkTarget(target);
    return deliver(message(value), target);
  };
  return { decode, message, encodeInto };
}

/** Returns a function that makes entries on its first call, if they can be made, and gives the same from then on. */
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
