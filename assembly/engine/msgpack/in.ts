// MessagePack's heads for the engine to read. `../self-describing/index.ts` says what each method must do.

import { Form, formOf, NIL, stringMarker, TIMESTAMP, UNUSED, widthOf } from "../../msgpack/format";
import { MessagePackReader } from "../../msgpack/reader";
import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Header } from "../abi";
import { header } from "../memory";
import { claimSpare } from "../pools";
import { has } from "../program";
import { FormatFlag, Problem } from "../self-describing/abi";
import { Name } from "../self-describing/names";
import { refuseAs } from "../self-describing/problems";
import { scratchEnd } from "../self-describing/skip";
import { INTERNED, MAX_INTERNED, MIN_INTERNED_LENGTH } from "./intern";

/** For each marker, the size of its whole value, where the marker alone says that. Otherwise zero. */
const SIZES = memory.data(256);
for (let marker: u32 = 0; marker < 256; marker++) {
  const form = formOf(marker);
  const kind = Kind.Nil + load<u8>(form, Form.Kind);
  const width = load<u8>(form, Form.Width);
  if (kind < Kind.String) store<u8>(SIZES + marker, 1 + width);
  else if (kind === Kind.String && !width) store<u8>(SIZES + marker, 1 + (marker & load<u8>(form, Form.Mask)));
}

/** The address and the length of an interned string. */
const ENTRY_SIZE: usize = 8;

@unmanaged
export class MessagePackIn extends MessagePackReader {
  /** Zero unless strings are interned. */
  table: usize;
  tableCount: u32;
  /** The last head that was a reference, and its string's bytes. */
  reference: usize;
  lent: usize;

  @inline
  over(input: Reader): MessagePackIn {
    const reader = changetype<MessagePackIn>(memory.data(offsetof<MessagePackIn>(), 8));
    reader.input = input;
    reader.table = reader.reference = 0;
    return reader;
  }

  scratchSize(program: usize, length: usize): u64 {
    return has(program, FormatFlag.Interned) ? ENTRY_SIZE * min<usize>(length >> 2, MAX_INTERNED) : 0;
  }

  open(program: usize): void {
    if (has(program, FormatFlag.Interned)) this.listStrings(program);
  }

  nextHead(): Kind {
    const kind = inline.always(this.next());
    return kind === Kind.Ext && this.table !== 0 ? this.follow() : kind;
  }

  nextPlainHead(): Kind {
    return inline.always(this.next());
  }

  span(): usize {
    if (this.head === this.reference) return this.lent;
    const input = this.input;
    if (this.kind === Kind.Ext) this.type = input.i8();
    const start = input.cursor;
    const length = usize(this.argument);
    return inline.always(input.skip(length)) ? start : 0;
  }

  isLent(): bool {
    return this.head === this.reference;
  }

  takeNil(): bool {
    const input = this.input;
    const at = input.cursor;
    const isNil = at < input.end && load<u8>(at) === NIL;
    input.cursor = at + usize(isNil);
    return isNil;
  }

  takeName(name: Name): bool {
    const input = this.input;
    const at = input.cursor;
    const length = name.length;
    const isShort = name.kind === Kind.String && length < 32 && usize(length) < input.end - at;
    if (!isShort || load<u8>(at) !== inline.always(stringMarker(length, false)) || !name.isAt(at + 1)) return false;
    input.cursor = at + 1 + length;
    return true;
  }

  simpleSize(at: usize, end: usize): usize {
    const size = usize(load<u8>(SIZES + load<u8>(at)));
    return size <= end - at ? size : 0;
  }

  isTime(): bool {
    return this.type === TIMESTAMP;
  }

  @inline
  invalidByte(): u8 {
    return u8(UNUSED);
  }

  /**
   * Fields are read out of order and skipped, so the table is made first, in the order of the wire. A fault in the
   * bytes is left for decoding to meet, which knows its path.
   */
  private listStrings(program: usize): void {
    const input = this.input;
    const start = input.cursor;
    const end = input.end;
    const table = scratchEnd(program, end - start) - usize(this.scratchSize(program, end - start));
    let repeated: u64 = 0;
    let growth: i64 = 0;
    this.table = table;
    this.tableCount = 0;
    for (let left: u64 = 1; left && input.status === Status.Ok; left--) {
      const kind = this.nextHead();
      if (kind === Kind.Array || kind === Kind.Map) left += this.items();
      const text = hasBytes(kind) ? this.span() : 0;
      const length = u32(this.argument);
      if (!text || kind !== Kind.String) continue;
      if (this.isLent()) {
        repeated += length;
        growth += i64(1 + widthOf(stringMarker(length, false)) + length) - i64(input.cursor - this.head);
      } else if (length >= MIN_INTERNED_LENGTH && this.tableCount < MAX_INTERNED) {
        store<usize>(table + ENTRY_SIZE * this.tableCount, text);
        store<u32>(table + ENTRY_SIZE * this.tableCount++, length, 4);
      }
    }
    const plainSize = i64(input.cursor - start) + growth;
    input.reset(start, end - start);
    this.head = start;
    if (plainSize > i64(header(program, Header.MaxBytes)) || !claimSpare(usize(repeated))) input.fail(Status.TooLarge);
  }

  /** Makes the last head, an extension's, that of the string which it refers to, if it is a reference. */
  private follow(): Kind {
    const input = this.input;
    if (!input.remaining || load<i8>(input.cursor) !== INTERNED) return Kind.Ext;
    const size = u32(this.argument);
    input.skip(1);
    const index = size === 1 || size === 2 || size === 4 ? input.fixint(size, true) : u32.MAX_VALUE;
    const entry = this.table + ENTRY_SIZE * usize(index);
    if (index >= this.tableCount || load<usize>(entry) > this.head) {
      refuseAs<MessagePackIn>(this, Status.BadEncoding, Problem.UnknownString);
    }
    this.kind = input.status === Status.Ok ? Kind.String : Kind.Invalid;
    if (this.kind === Kind.String) {
      this.reference = this.head;
      this.lent = load<usize>(entry);
      this.argument = load<u32>(entry, 4);
    }
    return this.kind;
  }
}
