// The entries of a codec in real use: generated functions that each do a whole call in the resident engine. They
// hold that engine's views, its addresses and the emitted function as constants. With no frame, decoding is:
//
//   return function self(given) {
//     const bytes = viewOf0(given), input = bytes, length = input.length;
//     if (length > 131072 || resident2.isBusy) return otherwise7(bytes);
//     ...                                                  copies the bytes to address 1179648
//     const next = decode8(1179648, 1704128, end, 0);
//     if (next === 0 || next > 135397376) return otherwise7(bytes);
//     let at = 1704128;
//     ...                                                  builds the value, as a materializer does
//   };

import { Context, Register } from "../../assembly/engine/abi.js";
import { type Bytes, SHORT_COPY, setBytes, viewOf } from "../bytes.js";
import { inlineFlattener } from "../compile/flattener.js";
import { flattenerOf, materializerOf } from "../compile/index.js";
import { inlineMaterializer } from "../compile/materializer.js";
import { Source } from "../compile/source.js";
import { outOfMemory } from "../limits.js";
import { isFramed } from "../options.js";
import { faultOf } from "../tape/fault.js";
import { decode, errorFor, firstWindow, restOf, take } from "./decode.js";
import { checkTarget, deliver, firstError, messageOf, send } from "./encode.js";
import type { Linked } from "./engine.js";
import { thrownBy } from "./explain.js";
import type { Plan } from "./plan.js";
import { DECODED_TAPE, MAX_INPUT, NARROW_POOL, OUTPUT, type Resident, START, WIDE_POOL } from "./resident.js";

/** `decode`, or `take`, whose result is a `Taken`. */
export type DecodeEntry = (bytes: Bytes) => unknown;

export interface EncodeEntries {
  /** As `messageOf`. */
  message(value: unknown): Uint8Array;
  encodeInto(value: unknown, target: Uint8Array): number;
}

/** `Context.Alone` makes the entry of `decode`, and `Context.Front` that of `take`. */
export function decodeEntry(plan: Plan, resident: Resident, linked: Linked, context: Context): DecodeEntry | undefined {
  const { shape, settings } = plan;
  const isTake = context === Context.Front;
  const tape = resident.engine.reader;
  const { view, memory } = tape;
  const otherwise = (bytes: Uint8Array): unknown => (isTake ? take(plan, bytes) : decode(plan, bytes));
  const fail = (bytes: Uint8Array, cause: unknown): Error => errorFor(plan, bytes, context, thrownBy(tape, cause));

  return Source.compile("given", (source) => {
    const ours = source.constants({ viewOf, setBytes, resident, tape, view, memory, fail, otherwise });
    const input = isTake
      ? `${source.constant(firstWindow, "firstWindow")}(${source.constant(plan, "plan")}, bytes)`
      : "bytes";
    const giveUp = `return ${ours.otherwise}(bytes);`;
    source.lines(`
      const bytes = ${ours.viewOf}(given), input = ${input}, length = input.length;
      if (length > ${MAX_INPUT} || ${ours.resident}.isBusy) ${giveUp}
      if (length > ${SHORT_COPY}) ${ours.setBytes}.call(${ours.memory}, input, ${START});
      else for (let index = 0; index < length; index++) ${ours.memory}[${START} + index] = input[index];
      const tape = ${ours.tape}, view = ${ours.view}, end = ${START} + length;`);

    if (hasFlavors(plan)) {
      const receive = source.constant(linked.wasm.decode, "receive");
      source.lines(`
        if (${receive}(${loading(source, plan, resident)}, ${START}, end, ${context})) ${giveUp}
        const next = view.getInt32(${Register.Next}, true);
        let at = view.getInt32(${Register.TapeStart}, true);`);
    } else {
      if (shape.hasText) {
        source.line(`view.setInt32(${Register.NarrowEnd}, ${NARROW_POOL}, true);`);
        source.line(`view.setInt32(${Register.WideEnd}, ${WIDE_POOL}, true);`);
      }
      const emitted = source.constant(linked.emitted.decode, "decode");
      source.lines(`
        const next = ${emitted}(${START}, ${DECODED_TAPE}, end, 0);
        if (next ${settings.exact && !isTake ? "!== end" : "=== 0"} || next > ${START + settings.maxBytes}) ${giveUp}
        let at = ${DECODED_TAPE};`);
    }

    source.line("tape.reset();");
    source.line(`${ours.resident}.isBusy = true;`);
    source.block("try", () => {
      const value = inlineMaterializer(source, shape, materializerOf);
      const rest = (): string => `${source.constant(restOf, "restOf")}(bytes, next - ${START})`;
      source.line(isTake ? `return { value: ${value}, rest: ${rest()} };` : `return ${value};`);
    });
    source.block("catch (cause)", () => source.line(`throw ${ours.fail}(input, cause);`));
    source.block("finally", () => source.line(`${ours.resident}.isBusy = false;`));
  });
}

/** `onOverflow` hears of a value that was too large for the resident engine. */
export function encodeEntries(
  plan: Plan,
  resident: Resident,
  linked: Linked,
  onOverflow: () => void,
): EncodeEntries | undefined {
  const { shape, settings } = plan;
  const { engine, writer: tape } = resident;
  const { view, memory } = engine.reader;
  const otherwise = (value: unknown): Uint8Array => messageOf(plan, value, true);

  function fail(value: unknown, thrown: unknown): Error {
    const { hasJoined } = tape;
    resident.leave();
    return firstError(plan, value, faultOf(thrown), hasJoined);
  }

  /** For a tape that has outgrown the resident engine, or that was not encoded there. */
  function sendElsewhere(value: unknown, end: number): Uint8Array {
    try {
      resident.isBusy = true;
      if (resident.overflow) onOverflow();
      const other = resident.moveTape(end);
      if (!other) throw outOfMemory();
      return send(plan, other, other.load(plan.program), START, end, value);
    } finally {
      resident.leave();
    }
  }

  /**
   * Adds the lines that encode `root` and set `size`, which is negative if the tape has moved or the engine
   * has not encoded it. `finish` then gives the result, from a view of the message in an ordinary engine.
   */
  function write(source: Source, finish: (view: string) => string): void {
    const ours = source.constants({ resident, tape, view, settings, fail, sendElsewhere, otherwise });
    const sizing = hasFlavors(plan)
      ? `${source.constant(linked.wasm.encode, "send")}(${loading(source, plan, resident)}, ${START}, at)`
      : `${source.constant(linked.emitted.encode, "encode")}(${OUTPUT}, ${START}, 0, 0) - ${OUTPUT}`;
    source.lines(`
      if (${ours.resident}.isBusy) return ${finish(`${ours.otherwise}(root)`)};
      ${ours.resident}.isBusy = true;
      const tape = ${ours.tape};
      let view = ${ours.view}, at = ${START}, size = -1;`);
    source.block("try", () => {
      source.line(`tape.open(at, ${ours.settings}, ${shape.hasText});`);
      inlineFlattener(source, shape, flattenerOf);
      if (shape.hasText) source.line("tape.close();");
      source.line(`if (${ours.resident}.overflow === undefined) size = ${sizing};`);
    });
    source.block("catch (thrown)", () => source.line(`throw ${ours.fail}(root, thrown);`));
    // In place, since a call could itself run out of stack. An engine whose tape has moved is busy until `leave`.
    source.block("finally", () => source.line(`${ours.resident}.isBusy = ${ours.resident}.overflow !== undefined;`));
    source.line(`if (size < 0 || size > ${settings.maxBytes}) return ${finish(`${ours.sendElsewhere}(root, at)`)};`);
  }

  // With flavors the engine places the message, and copies a short one to its stack. Without, it is at `OUTPUT`.
  const holder = hasFlavors(plan) ? engine : resident;
  const shortMessage = hasFlavors(plan) ? Register.Stack : OUTPUT;

  const message = Source.compile<EncodeEntries["message"]>("root", (source) => {
    write(source, (elsewhere) => elsewhere);
    source.line(`return ${source.constant(holder, "holder")}.message(size);`);
  });

  const encodeInto = Source.compile<EncodeEntries["encodeInto"]>("root, target", (source) => {
    const ours = source.constants({ checkTarget, deliver, setBytes, memory, holder });
    source.line(`if (!(target instanceof Uint8Array)) ${ours.checkTarget}(target);`);
    write(source, (elsewhere) => `${ours.deliver}(${elsewhere}, target)`);
    source.lines(`
      if (size === 0 || target[size - 1] === undefined) return ${ours.deliver}(${ours.holder}.message(size), target);
      if (size > ${SHORT_COPY}) ${ours.setBytes}.call(target, ${ours.holder}.message(size));
      else for (let index = 0; index < size; index++) target[index] = ${ours.memory}[${shortMessage} + index];
      return size;`);
  });

  return message && encodeInto && { message, encodeInto };
}

/** Without a frame or a checksum, an entry calls the emitted function itself. With one, the engine calls it. */
function hasFlavors({ settings }: Plan): boolean {
  return isFramed(settings) || !!settings.crc;
}

/** An expression for the program's address in the resident engine. */
function loading(source: Source, { program }: Plan, { engine }: Resident): string {
  // A program remembers its place in one engine only, so this is a copy.
  return `${source.constant(engine, "engine")}.load(${source.constant({ ...program, epoch: 0 }, "program")})`;
}
