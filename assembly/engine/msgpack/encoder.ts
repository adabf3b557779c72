// Runs a program from the tape to MessagePack, in the forms that rmp-serde writes.

import {
  arrayMarker,
  boolMarker,
  bytesMarker,
  FLOAT32,
  fixedMarker,
  mapMarker,
  NIL,
  stringMarker,
  widthOf,
} from "../../msgpack/format";
import { Status } from "../../wire/status";
import { scalarBytes, scalarSize } from "../../wire/utf8";
import { COLUMN_GAP, Header, Op } from "../abi";
import { call, goBack, nextItem, pop, push, rewind, startLoop, switchTape } from "../control";
import { copyReversed, roomEnd } from "../memory";
import { has } from "../program";
import { Format, Order, Pack } from "./abi";
import { encodeAny } from "./any-encoder";
import { Name } from "./names";
import { endOf, hasRoom, MARGIN, putFloat64, putHead, putInteger, putSpan, writerAt } from "./output";
import { sortMap } from "./sort";

/** Returns the address after the value, or a negated `Status`. */
export function encodeValue(program: usize, tape: usize, start: usize): isize {
  const asMaps = has(program, Format.StructsAsMaps);
  const omitsNone = has(program, Format.OmitNone);
  const rawStrings = has(program, Format.RawStrings);
  let pc = program + Header.Code;
  let at = start;
  let room: usize = 0;
  let count: u32 = 0;
  /** From a field that is left out until its option. */
  let isOmitting = false;
  inline.always(rewind(program));

  while (true) {
    if (at > room) {
      if (!hasRoom(at, 0)) return -Status.TooLarge;
      room = roomEnd() - MARGIN;
    }
    const op = load<i32>(pc);
    const operand = load<u32>(pc, 4);

    switch (op) {
      case Pack.Unit:
        store<u8>(at++, operand ? arrayMarker(0) : NIL);
        pc += 8;
        break;

      case Pack.Bool:
        store<u8>(at++, boolMarker(load<bool>(tape++)));
        pc += 4;
        break;

      case Pack.Integer:
        at = inline.always(putIntegerSlot(program, pc, at, tape));
        tape += operand;
        pc += 16;
        break;

      case Pack.Float:
        at = inline.always(putFloatSlot(program, operand, at, tape));
        tape += operand;
        pc += 8;
        break;

      case Pack.Run: {
        const size = load<u32>(pc, 8);
        // A byte of a fixint can take two, and its array three more.
        if (!hasRoom(at, u64(count) * (2 * size + 3))) return -Status.TooLarge;
        at = putNumbers(program, pc + 4, at, tape, count);
        tape += count * size;
        pc += operand === Pack.Float ? 12 : 20;
        break;
      }

      case Pack.Char: {
        const scalar = load<u32>(tape);
        const size = scalarSize(scalar);
        store<u8>(at, stringMarker(size, rawStrings));
        store<u32>(at, scalarBytes(scalar), 1);
        at += 1 + size;
        tape += 4;
        pc += 4;
        break;
      }

      case Pack.String:
      case Pack.Bytes: {
        const length = load<u32>(tape);
        if (at + length > room && !hasRoom(at, length)) return -Status.TooLarge;
        const marker =
          op === Pack.String ? inline.always(stringMarker(length, rawStrings)) : bytesMarker(length, rawStrings);
        at = inline.always(putSpan(at, marker, tape + 4, length));
        tape += 4 + length;
        pc += 8;
        break;
      }

      case Pack.Option:
        if (load<bool>(tape++)) {
          pc += 8;
          break;
        }
        if (!isOmitting) store<u8>(at++, NIL);
        isOmitting = false;
        pc = program + operand;
        break;

      case Pack.Array:
      case Op.Count:
      case Pack.Map:
        count = op === Pack.Array ? operand : load<u32>(tape);
        at = inline.always(putHead(at, op === Pack.Map ? mapMarker(count) : arrayMarker(count), count));
        if (op !== Pack.Array) tape += 4;
        pc += 8;
        break;

      case Pack.StartSorted:
        if (!push(at)) return -Status.TooDeep;
        pc += 4;
        break;

      case Pack.EndSorted:
        if (!sortMap(pop(), at)) return -Status.TooLarge;
        pc += 4;
        break;

      case Pack.Struct:
        if (omitsNone && !(push(at) && push(operand))) return -Status.TooDeep;
        at = inline.always(putHead(at, asMaps ? mapMarker(operand) : arrayMarker(operand), operand));
        pc = program + load<usize>(pc + 4 * operand, 8);
        break;

      case Pack.Field: {
        const name = Name.at(program + load<usize>(pc, 8));
        pc += 16;
        if (!asMaps) break;
        isOmitting = omitsNone && name.flag !== 0 && !load<bool>(tape);
        if (isOmitting) push(pop() - 1);
        else if (at + name.length > room && !hasRoom(at, name.length)) return -Status.TooLarge;
        else at = inline.always(putName(at, name, rawStrings));
        break;
      }

      case Pack.EndStruct:
        if (omitsNone) at = recount(u32(pop()), pop(), at);
        pc += 8;
        break;

      case Pack.Variant: {
        const index = load<u32>(tape);
        const name = Name.of(program, pc, index);
        if (at + name.length > room && !hasRoom(at, name.length)) return -Status.TooLarge;
        store<u8>(at, mapMarker(1));
        at += name.flag;
        at = inline.always(putName(at, name, rawStrings));
        tape += 4;
        pc = program + load<usize>(pc + 4 * (operand + index), 8);
        break;
      }

      case Op.Column:
        store<usize>(pc, tape, 12);
        tape += count * operand + COLUMN_GAP;
        pc += 20;
        break;

      case Op.Switch:
        tape = switchTape(program, pc, tape);
        pc += 12;
        break;

      case Op.Loop:
      case Op.Call:
        pc = op === Op.Loop ? inline.always(startLoop(program, pc, count)) : call(program, pc);
        if (!pc) return -Status.TooDeep;
        break;

      case Op.Next:
        pc = inline.always(nextItem(program, pc));
        break;

      case Op.Return:
        pc = goBack(program);
        break;

      case Op.Jump:
        pc = program + operand;
        break;

      case Pack.Any:
        return encodeAny(program, tape, at);

      case Op.End:
        return at;

      default:
        // The bindings have made the checks of `Safe`, `Times` and `Empty`.
        pc += op === Op.Safe ? 12 : op === Op.Times ? 8 : 4;
    }
  }
}

function putName(at: usize, name: Name, rawStrings: bool): usize {
  const length = name.length;
  const text = name.text;
  return inline.always(putSpan(at, stringMarker(length, rawStrings), text, length));
}

/** Gives the map at `start` a lower count, which may take a shorter head. Returns its new end. */
function recount(count: u32, start: usize, end: usize): usize {
  const entries = start + 1 + widthOf(load<u8>(start));
  const writer = writerAt(start);
  writer.map(count);
  if (endOf(writer) < entries) memory.copy(endOf(writer), entries, end - entries);
  return end - (entries - endOf(writer));
}

function putNumbers(program: usize, op: usize, start: usize, tape: usize, count: u32): usize {
  const size = load<u32>(op, 4);
  let at = start;
  for (let slot = tape, end = tape + count * size; slot < end; slot += size) {
    if (load<i32>(op) === Pack.Float) at = inline.always(putFloatSlot(program, size, at, slot));
    else at = inline.always(putIntegerSlot(program, op, at, slot));
  }
  return at;
}

function putFloatSlot(program: usize, size: u32, at: usize, slot: usize): usize {
  if (size === 4) return inline.always(putHead(at, FLOAT32, load<u32>(slot)));
  return putFloat64(at, load<u64>(slot), has(program, Format.SmallFloats));
}

function putIntegerSlot(program: usize, op: usize, at: usize, slot: usize): usize {
  const size = load<u32>(op, 4);
  const signed = load<bool>(op, 8);
  if (size > 8 || load<Order>(op, 12) !== Order.None)
    return putIntegerBytes(program, size, load<Order>(op, 12), at, slot);
  const spare = 64 - 8 * u64(size);
  const top = load<u64>(slot) << spare;
  const value = select<u64>(i64(top) >> spare, top >> spare, signed);
  if (has(program, Format.FixedIntegers)) return putHead(at, fixedMarker(size, signed), value);
  return inline.always(putInteger(at, value, bool(u32(signed) & u32(value >> 63))));
}

/** 128 bits are big-endian bytes, and a fixint is an array of `u8`. */
function putIntegerBytes(program: usize, size: u32, order: Order, start: usize, slot: usize): usize {
  if (order === Order.None) {
    const body = putHead(start, bytesMarker(size, has(program, Format.RawStrings)), size);
    copyReversed(body, slot, size);
    return body + size;
  }
  let at = putHead(start, arrayMarker(size), size);
  for (let index: u32 = 0; index < size; index++) {
    const byte = load<u8>(slot + (order === Order.Big ? size - 1 - index : index));
    at = has(program, Format.FixedIntegers) ? putHead(at, fixedMarker(1, false), byte) : putInteger(at, byte, false);
  }
  return at;
}
