// Runs a program from the tape to a format's heads, in the forms that serde's crate for that format writes.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { COLUMN_GAP, Header, Op, Register } from "../abi";
import { call, goBack, nextItem, pop, push, rewind, startLoop, switchTape } from "../control";
import { get, roomEnd } from "../memory";
import { has } from "../program";
import { FormatFlag, FormatOp, Order, Rule } from "./abi";
import { encodeAny } from "./any-encoder";
import { Members, Name } from "./names";
import { endShrinking, isOnTape, omit, startShrinking, trim } from "./omit";
import { hasRoom, MARGIN, putChar, putName, putSpan, putUnit, putWide, writer } from "./output";
import { sortMap } from "./sort";

/** Returns the address after the value, or a negated `Status`. The tape lies before `start`. */
export function encodeValue<In, Out>(program: usize, tape: usize, start: usize): isize {
  const out = writer<Out>();
  let pc = program + Header.Code;
  let at = start;
  let room: usize = 0;
  let count: u32 = 0;
  inline.always(rewind(program));

  while (true) {
    if (at > room) {
      if (!hasRoom(at, 0)) return -Status.TooLarge;
      room = roomEnd() - MARGIN;
    }
    const op = load<i32>(pc);
    const operand = load<u32>(pc, 4);

    switch (op) {
      case FormatOp.Unit:
        at = putUnit<Out>(program, at, operand !== 0);
        pc += 8;
        break;

      case FormatOp.Bool:
        at = inline.always(out.bool(at, load<bool>(tape++)));
        pc += 4;
        break;

      case FormatOp.Integer:
        at = inline.always(putIntegerSlot<Out>(program, pc, at, tape));
        tape += operand;
        pc += 16;
        break;

      case FormatOp.Float:
        at = inline.always(putFloatSlot<Out>(program, operand, at, tape));
        tape += operand;
        pc += 8;
        break;

      case FormatOp.Run: {
        const size = load<u32>(pc, 8);
        // A byte of a fixint can take two, and its array a few more.
        if (!hasRoom(at, u64(count) * (2 * size + 4))) return -Status.TooLarge;
        at = putNumbers<Out>(program, pc + 4, at, tape, count);
        tape += count * size;
        pc += operand === FormatOp.Float ? 12 : 20;
        break;
      }

      case FormatOp.Char:
        at = putChar<Out>(program, at, load<u32>(tape));
        tape += 4;
        pc += 4;
        break;

      case FormatOp.String: {
        const length = load<u32>(tape);
        if (at + length > room && !hasRoom(at, length)) return -Status.TooLarge;
        at = inline.always(putSpan<Out>(program, at, Kind.String, tape + 4, length));
        tape += 4 + length;
        pc += 8;
        break;
      }

      case FormatOp.Bytes: {
        const length = load<u32>(tape);
        const isSeq = load<bool>(pc, 8);
        if (!hasRoom(at, u64(length) << u64(isSeq))) return -Status.TooLarge;
        if (isSeq) at = putBytes<Out>(program, Order.Little, length, at, tape + 4);
        else at = putSpan<Out>(program, at, Kind.Bytes, tape + 4, length);
        tape += 4 + length;
        pc += 12;
        break;
      }

      case FormatOp.Option:
        if (load<bool>(tape++)) {
          pc += 8;
          break;
        }
        at = inline.always(out.nil(at));
        pc = program + operand;
        break;

      case FormatOp.Array:
      case Op.Count:
      case FormatOp.Map:
        count = op === FormatOp.Array ? operand : load<u32>(tape);
        at = inline.always(out.head(program, at, op === FormatOp.Map ? Kind.Map : Kind.Array, count));
        if (op !== FormatOp.Array) tape += 4;
        pc += 8;
        break;

      case FormatOp.StartSorted:
        if (!push(at)) return -Status.TooDeep;
        pc += 4;
        break;

      case FormatOp.EndSorted:
        if (!sortMap<In>(program, pop(), at)) return -Status.TooLarge;
        pc += 4;
        break;

      case FormatOp.Struct: {
        const members = Members.at(pc + 8);
        const head = at;
        const kind = members.has(Rule.WritesMap) ? Kind.Map : Kind.Array;
        const fields = members.count;
        at = inline.always(out.head(program, at, kind, fields));
        if (members.has(Rule.MayShrink) && !startShrinking(head, at, members)) return -Status.TooDeep;
        pc = program + operand;
        break;
      }

      case FormatOp.Omit:
        if (!isOnTape(program + operand, tape, start)) {
          pc += 12;
          break;
        }
        omit();
        tape += load<usize>(program + operand);
        pc = program + load<usize>(pc, 8);
        break;

      case FormatOp.Trim:
        trim(isOnTape(program + operand, tape, start), at, load<u32>(pc, 8), Members.at(program + load<usize>(pc, 12)));
        pc += 16;
        break;

      case FormatOp.Field: {
        const key = load<usize>(pc, 8);
        pc += 24;
        // A struct that is an array has no keys.
        if (!key) break;
        const name = Name.at(program + key);
        if (at + name.length > room && !hasRoom(at, name.length)) return -Status.TooLarge;
        at = inline.always(putName<Out>(program, at, name));
        break;
      }

      case FormatOp.TagValue:
        if (!hasRoom(at, Name.at(program + operand).length)) return -Status.TooLarge;
        at = putName<Out>(program, at, Name.at(program + operand));
        pc += 8;
        break;

      case FormatOp.EndStruct: {
        const members = Members.at(program + operand);
        if (members.has(Rule.MayShrink)) at = endShrinking<Out>(program, at, members);
        pc += 8;
        break;
      }

      case FormatOp.Variant: {
        const index = load<u32>(tape);
        const key = Members.at(program + operand).key(index);
        const name = Name.at(program + key.name);
        if (at + name.length > room && !hasRoom(at, name.length)) return -Status.TooLarge;
        if (key.hasBody) at = inline.always(out.head(program, at, Kind.Map, 1));
        at = inline.always(putName<Out>(program, at, name));
        tape += 4;
        pc = program + load<usize>(pc + 4 * index, 8);
        break;
      }

      case FormatOp.FindTag:
        pc = program + load<usize>(pc + 4 * load<u32>(tape), 16);
        tape += 4;
        break;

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

      case FormatOp.Any: {
        const end = encodeAny<In, Out>(program, tape, at);
        if (end < 0) return end;
        at = end;
        tape = get(Register.TapeEnd);
        pc += 12;
        break;
      }

      case Op.End:
        return at;

      default:
        // The bindings have made the checks of `Safe`, `Times` and `Empty`.
        pc += op === Op.Safe ? 12 : op === Op.Times ? 8 : 4;
    }
  }
}

function putNumbers<Out>(program: usize, op: usize, start: usize, tape: usize, count: u32): usize {
  const size = load<u32>(op, 4);
  let at = start;
  for (let slot = tape, end = tape + count * size; slot < end; slot += size) {
    if (load<i32>(op) === FormatOp.Float) at = inline.always(putFloatSlot<Out>(program, size, at, slot));
    else at = inline.always(putIntegerSlot<Out>(program, op, at, slot));
  }
  return at;
}

function putFloatSlot<Out>(program: usize, size: u32, at: usize, slot: usize): usize {
  if (size === 4) return inline.always(writer<Out>().float32(program, at, load<u32>(slot)));
  return writer<Out>().float64(program, at, load<u64>(slot));
}

function putIntegerSlot<Out>(program: usize, op: usize, at: usize, slot: usize): usize {
  const size = load<u32>(op, 4);
  const signed = load<bool>(op, 8);
  if (load<Order>(op, 12) !== Order.None) return putBytes<Out>(program, load<Order>(op, 12), size, at, slot);
  if (size > 8) return putWide<Out>(program, at, slot, signed);
  const spare = 64 - 8 * u64(size);
  const top = load<u64>(slot) << spare;
  const value = select<u64>(i64(top) >> spare, top >> spare, signed);
  if (has(program, FormatFlag.FixedIntegers)) return writer<Out>().fixedInteger(at, value, size, signed);
  return inline.always(writer<Out>().integer(at, value, bool(u32(signed) & u32(value >> 63))));
}

/** An array of `u8`, which is what a fixint is to serde too. */
function putBytes<Out>(program: usize, order: Order, size: u32, start: usize, slot: usize): usize {
  const out = writer<Out>();
  let at = out.head(program, start, Kind.Array, size);
  for (let index: u32 = 0; index < size; index++) {
    const byte = load<u8>(slot + (order === Order.Big ? size - 1 - index : index));
    at = has(program, FormatFlag.FixedIntegers) ? out.fixedInteger(at, byte, 1, false) : out.integer(at, byte, false);
  }
  return at;
}
