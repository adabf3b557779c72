// binc's heads for the engine to read.

import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { get, header } from "../memory";
import { claimSpare } from "../pools";
import { Problem } from "../self-describing/abi";
import { startList } from "../self-describing/listing";
import { refuseAs } from "../self-describing/problems";
import { scratchEnd } from "../self-describing/skip";
import { UgorjiIn } from "../ugorji-in";
import { Float, Special, SymbolFlag, Time, Type } from "./format";
import * as symbols from "./symbols";

@unmanaged
export class BincIn extends UgorjiIn<Downcast> {
  maxBytes: u32;

  @inline
  over(input: Reader): BincIn {
    const reader = changetype<BincIn>(memory.data(offsetof<BincIn>(), 8));
    reader.input = input;
    reader.reference = 0;
    return reader;
  }

  scratchSize(_program: usize, _length: usize): u64 {
    return symbols.TABLE_SIZE;
  }

  start(program: usize, length: usize): void {
    symbols.startTable(program, scratchEnd(program, length) - symbols.TABLE_SIZE);
  }

  open(program: usize): void {
    this.maxBytes = header(program, Header.MaxBytes);
  }

  settle(isGood: bool): void {
    symbols.settleSymbols(isGood);
  }

  /** A symbol that only refers to its text comes as an empty string. `nextHead` resolves it. */
  next(): Kind {
    const input = this.input;
    this.head = input.cursor;
    const marker = u32(input.u8());
    const own = marker & 15;
    const type = i32(marker - own);
    switch (type) {
      case Type.Special:
        return this.special(own);
      case Type.Positive:
      case Type.Negative:
        return own < 8
          ? this.integer(input.fixint(own + 1, true), type === Type.Negative)
          : this.found(Kind.Invalid, 0);
      case Type.Small:
        return this.integer(own + 1, false);
      case Type.Float:
        return this.float(own);
      case Type.String:
      case Type.Bytes:
      case Type.Array:
      case Type.Map:
      case Type.Ext:
        return this.counted(kindOf(type), own < 4 ? input.fixint(1 << own, true) : own - 4);
      case Type.Time:
        return this.time(own);
      case Type.Symbol:
        input.skip(own & SymbolFlag.WideId ? 2 : 1);
        return this.found(Kind.String, own & SymbolFlag.Defines ? input.fixint(1 << (own & 3), true) : 0);
      default:
        return this.found(Kind.Invalid, 0);
    }
  }

  nextHead(): Kind {
    return this.next() === Kind.String && isSymbol(this.head) ? this.follow() : this.kind;
  }

  nextPlainHead(): Kind {
    return this.nextHead();
  }

  /** The zone is dropped. */
  asTimestamp(): i64 {
    const size = u32(this.argument);
    const time = Reader.over(this.input.cursor - size, size);
    const flags = u32(time.u8());
    const width = ((flags >> 2) & 7) + 1;
    const spare = 64 - 8 * u64(width);
    const seconds = flags & Time.Seconds ? i64(time.fixint(width, true) << spare) >> spare : 0;
    this.nanoseconds = flags & Time.Nanoseconds ? u32(time.fixint((flags & 3) + 1, true)) : 0;
    time.skip(flags & Time.Zone ? 2 : 0);
    const isValid = time.status === Status.Ok && !time.remaining && this.nanoseconds < 1_000_000_000;
    return isValid ? seconds : this.input.fail(Status.BadEncoding);
  }

  nilByte(): u8 {
    return u8(Special.Nil);
  }

  invalidByte(): u8 {
    return u8(Type.Unused);
  }

  private special(own: Special): Kind {
    if (own <= Special.True)
      return own === Special.Nil ? this.found(Kind.Nil, 0) : this.found(Kind.Bool, own - Special.False);
    if (own >= Special.Zero)
      return own > Special.MinusOne ? this.found(Kind.Invalid, 0) : this.integer(own - Special.Zero, true);
    const infinity = own === Special.PlusInfinity ? f64.POSITIVE_INFINITY : f64.NEGATIVE_INFINITY;
    return this.found(
      Kind.Float64,
      reinterpret<u64>(own === Special.NotANumber ? f64.NaN : own === Special.FloatZero ? 0 : infinity),
    );
  }

  private float(own: u32): Kind {
    const form = own & ~Float.Pruned;
    if (form !== Float.Single && form !== Float.Double) return this.found(Kind.Invalid, 0);
    const size: u32 = form === Float.Single ? 4 : 8;
    const count = own & Float.Pruned ? u32(this.input.u8()) : size;
    if (count > size) return this.found(Kind.Invalid, 0);
    return this.found(size === 4 ? Kind.Float32 : Kind.Float64, this.input.fixint(count, true) << (8 * (size - count)));
  }

  /** Makes the last head, a symbol's, that of its text. */
  private follow(): Kind {
    if (!symbols.isListed) this.listSymbols();
    if (this.input.status !== Status.Ok) return this.become(Kind.Invalid, 0);
    if (symbols.isDefinition(this.head)) return Kind.String;
    const definition = symbols.definitionOf(this.head);
    if (!definition) {
      refuseAs<BincIn>(this, Status.BadEncoding, Problem.UnknownString);
      return this.become(Kind.Invalid, 0);
    }
    const text = symbols.textOf(definition);
    this.reference = this.head;
    this.lent = text.cursor;
    return this.become(Kind.String, text.remaining);
  }

  /** A bad head is left for decoding to meet, which knows its path. */
  private listSymbols(): void {
    const start = get(Register.Payload);
    const whole = Reader.over(start, this.input.end - start);
    const reader = this.over(whole);
    let repeated: i64 = 0;
    startList();
    for (let left: u64 = 1; left && repeated >= 0 && whole.status === Status.Ok; left--) {
      const kind = reader.next();
      if (kind === Kind.Array || kind === Kind.Map) left += reader.argument << u64(kind === Kind.Map);
      else if (hasBytes(kind)) reader.body();
      if (kind !== Kind.String || !isSymbol(reader.head) || whole.status !== Status.Ok) continue;
      const length = symbols.list(reader.head);
      repeated = length < 0 ? length : repeated + length;
    }
    const fits =
      repeated >= 0 && repeated + i64(whole.cursor - start) <= i64(this.maxBytes) && claimSpare(usize(repeated));
    // What is refused must not depend on how much of a message has come.
    const status = whole.status === Status.UnexpectedEnd ? whole.status : fits ? Status.Ok : Status.TooLarge;
    symbols.endList(status === Status.Ok);
    if (status === Status.UnexpectedEnd) this.head = reader.head;
    if (status !== Status.Ok) refuseAs<BincIn>(this, status, Problem.Ahead);
  }
}

function isSymbol(head: usize): bool {
  return (load<u8>(head) & 0xf0) === Type.Symbol;
}

function kindOf(type: Type): Kind {
  if (type === Type.String) return Kind.String;
  if (type === Type.Bytes) return Kind.Bytes;
  return type === Type.Array ? Kind.Array : type === Type.Map ? Kind.Map : Kind.Ext;
}

@unmanaged
class Downcast {
  of(reader: usize): BincIn {
    return changetype<BincIn>(reader);
  }
}
