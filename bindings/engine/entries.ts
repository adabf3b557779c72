// The entries of a codec in real use: one generated function for each direction, which does a whole call in
// the resident engine. Each holds that engine's views, its addresses and the emitted function as constants.
// For a message with no frame, decoding is:
//
//   return function self(given) {
//     const bytes = viewOf0(given), length = bytes.length;
//     if (length > 131072 || resident1.isBusy) return otherwise2(bytes);
//     if (length > 16) setBytes.call(memory3, bytes, 1179648);
//     else for (let index = 0; index < length; index++) memory3[1179648 + index] = bytes[index];
//     const end = 1179648 + length;
//     if (!decode4(1179648, 1704128, end, 0)) return otherwise2(bytes);
//     ...
//     try {
//       return materialize5(tape6.open(1704128));
//     ...

import { Context, Register } from "../../assembly/engine/abi.js";
import { type Bytes, SHORT_COPY, setBytes, viewOf } from "../bytes.js";
import { compileFlattener } from "../compile/flattener.js";
import { flattenerOf, materializerOf } from "../compile/index.js";
import { compileMaterializer } from "../compile/materializer.js";
import { Source } from "../compile/source.js";
import { outOfMemory } from "../limits.js";
import { faultOf } from "../tape/fault.js";
import { decode, errorFor } from "./decode.js";
import { checkTarget, deliver, firstError, messageOf, send } from "./encode.js";
import type { Linked } from "./engine.js";
import { thrownBy } from "./explain.js";
import type { Plan } from "./plan.js";
import { DECODED_TAPE, MAX_INPUT, NARROW_POOL, OUTPUT, type Resident, START, WIDE_POOL } from "./resident.js";

export type DecodeEntry = (bytes: Bytes) => unknown;

export interface EncodeEntries {
  /** As `messageOf`. */
  message(value: unknown): Uint8Array;
  encodeInto(value: unknown, target: Uint8Array): number;
}

export function decodeEntry(plan: Plan, resident: Resident, linked: Linked): DecodeEntry | undefined {
  const { shape, settings } = plan;
  const tape = resident.engine.reader;
  const materialize = compileMaterializer(shape, materializerOf, tape.view) ?? materializerOf(shape);
  const fail = (bytes: Uint8Array, cause: unknown): Error =>
    errorFor(plan, bytes, Context.Alone, thrownBy(tape, cause));

  return Source.compile("given", (source) => {
    const ours = source.constants({
      viewOf,
      setBytes,
      resident,
      tape,
      materialize,
      fail,
      view: tape.view,
      memory: tape.memory,
    });
    const otherwise = `return ${source.constant((bytes: Uint8Array) => decode(plan, bytes))}(bytes);`;
    source.lines(`
      const bytes = ${ours.viewOf}(given), length = bytes.length;
      if (length > ${Math.min(MAX_INPUT, settings.maxBytes)} || ${ours.resident}.isBusy) ${otherwise}
      if (length > ${SHORT_COPY}) ${ours.setBytes}.call(${ours.memory}, bytes, ${START});
      else for (let index = 0; index < length; index++) ${ours.memory}[${START} + index] = bytes[index];
      const end = ${START} + length;`);

    const hasFlavors = settings.cobs || settings.crc;
    if (hasFlavors) {
      const call = `${source.constant(linked.wasm.decode)}(${loading(source, plan, resident)}, ${START}, end, ${Context.Alone})`;
      source.line(`if (${call}) ${otherwise}`);
    } else {
      if (shape.hasText) {
        source.line(`${ours.view}.setInt32(${Register.NarrowEnd}, ${NARROW_POOL}, true);`);
        source.line(`${ours.view}.setInt32(${Register.WideEnd}, ${WIDE_POOL}, true);`);
      }
      const call = `${source.constant(linked.emitted.decode)}(${START}, ${DECODED_TAPE}, end, 0)`;
      source.line(`if (${call} ${settings.exact ? "!== end" : "=== 0"}) ${otherwise}`);
    }

    source.lines(`
      ${ours.resident}.isBusy = true;
      try {
        return ${ours.materialize}(${ours.tape}.open(${hasFlavors ? "" : DECODED_TAPE}));
      } catch (cause) {
        throw ${ours.fail}(bytes, cause);
      } finally {
        ${ours.resident}.isBusy = false;
      }`);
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
  const flatten = compileFlattener(shape, flattenerOf, engine.reader.view) ?? flattenerOf(shape);

  function fail(value: unknown, thrown: unknown): Error {
    const { hasJoined } = tape;
    resident.leave();
    return firstError(plan, value, faultOf(thrown), hasJoined);
  }

  function sendElsewhere(value: unknown, end: number): Uint8Array {
    try {
      if (resident.overflow) onOverflow();
      const other = resident.moveTape(end);
      if (!other) throw outOfMemory();
      return send(plan, other, other.load(plan.program), START, end, value);
    } finally {
      resident.leave();
    }
  }

  const otherwise = (value: unknown): Uint8Array => messageOf(plan, value, true);
  const hasFlavors = settings.cobs || settings.crc;

  /** Adds the lines that leave a message's `size`. `finish` gives the result for a view of a message that lies elsewhere. */
  function write(source: Source, finish: (view: string) => string): void {
    const ours = source.constants({ resident, tape, settings, flatten, fail, sendElsewhere, otherwise });
    const sizing = hasFlavors
      ? `${source.constant(linked.wasm.encode)}(${loading(source, plan, resident)}, ${START}, end)`
      : `${source.constant(linked.emitted.encode)}(${OUTPUT}, ${START}, 0, 0) - ${OUTPUT}`;
    source.lines(`
      if (${ours.resident}.isBusy) return ${finish(`${ours.otherwise}(value)`)};
      ${ours.resident}.isBusy = true;
      let end = 0;
      try {
        ${ours.tape}.open(${START}, ${ours.settings}, ${shape.hasText});
        end = ${ours.flatten}(${ours.tape}, ${START}, value);
        ${shape.hasText ? `${ours.tape}.close();` : ""}
      } catch (thrown) {
        throw ${ours.fail}(value, thrown);
      }
      ${ours.resident}.isBusy = false;
      const size = ${ours.resident}.overflow === undefined ? ${sizing} : -1;
      if (size < 0 || size > ${settings.maxBytes}) return ${finish(`${ours.sendElsewhere}(value, end)`)};`);
  }

  const viewIn = (source: Source): string => `${source.constant(hasFlavors ? engine : resident)}.message(size)`;

  const message = Source.compile<EncodeEntries["message"]>("value", (source) => {
    write(source, (view) => view);
    source.line(`return ${viewIn(source)};`);
  });

  const encodeInto = Source.compile<EncodeEntries["encodeInto"]>("value, target", (source) => {
    const ours = source.constants({ checkTarget, deliver, setBytes, memory: engine.reader.memory });
    const delivering = (view: string): string => `${ours.deliver}(${view}, target)`;
    source.line(`if (!(target instanceof Uint8Array)) ${ours.checkTarget}(target);`);
    write(source, delivering);
    source.lines(`
      if (size === 0 || target[size - 1] === undefined) return ${delivering(viewIn(source))};
      if (size > ${SHORT_COPY}) ${ours.setBytes}.call(target, ${viewIn(source)});
      else for (let index = 0; index < size; index++) target[index] = ${ours.memory}[${hasFlavors ? Register.Stack : OUTPUT} + index];
      return size;`);
  });

  return message && encodeInto && { message, encodeInto };
}

/** An expression for the program's address in the resident engine. */
function loading(source: Source, { program }: Plan, { engine }: Resident): string {
  // A program remembers its place in one engine only, so this is a copy.
  return `${source.constant(engine)}.load(${source.constant({ ...program, epoch: 0 })})`;
}
