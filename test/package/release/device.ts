// Written by `postcard gen`. Change its source, and not this file.

import { Cobs, Crc, Digest, endsInChecksum, openFrame, Reader, Size, Slice, Span, Status, takeChecksum, Writer } from "postcard-wasm/assembly";

function digest(): Digest {
  return Digest.of(32, 0x1edc6f41, 0xffffffff, true, true, 0xffffffff);
}

/** The address of an item. At `list` are the items' address and their capacity, which grows with the items that exist. */
function itemAt(list: usize, index: usize, stride: usize): usize {
  const had = load<usize>(list, 4);
  if (had <= index) {
    const capacity = max<usize>(2 * had, index + 1);
    if (u64(capacity) * stride > 1 << 29) unreachable();
    const items = had ? heap.realloc(load<usize>(list), capacity * stride) : heap.alloc(capacity * stride);
    memory.fill(items + had * stride, 0, (capacity - had) * stride);
    store<usize>(list, items);
    store<usize>(list, capacity, 4);
  }
  return load<usize>(list) + index * stride;
}

/** The levels of a recursive type, kept within a small host's stack. */
const MAX_DEPTH = 64;
let depth = 0;

/** What a pointer leads to. It is made on first use. */
function unbox(pointer: usize, size: usize): usize {
  if (!load<usize>(pointer)) {
    store<usize>(pointer, heap.alloc(size));
    memory.fill(load<usize>(pointer), 0, size);
  }
  return load<usize>(pointer);
}

@unmanaged
export class Marker {
  static readonly BYTES: usize = 0;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Marker { return changetype<Marker>(memory.data(1, 4)); }
  write<Flavor>(writer: Writer<Flavor>): void {
  }
  read(reader: Reader): void {
  }
  /** The size of the largest message, framing included. */
  static readonly MAX_SIZE: i32 = 6;
  /** Returns the message's size, or a negated `Status`. */
  encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }
  size(): i32 { return this.send<Size>(Size.zero()); }
  /** Returns the bytes used, or a negated `Status`. The frame is unstuffed where it lies. */
  decode(start: usize, length: usize): i32 {
    const reader = Reader.over(start, length);
    const next = openFrame(reader);
    if (reader.status !== Status.Ok) return -reader.status;
    const payload = reader.cursor;
    const end = reader.end;
    this.read(reader);
    takeChecksum<Digest>(reader, digest(), payload);
    if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;
    return reader.status === Status.Ok ? i32(next - start) : -reader.status;
  }
  private send<Storage>(storage: Storage): i32 {
    const writer = Writer.into<Crc<Cobs<Storage>, Digest>>(Crc.around<Cobs<Storage>, Digest>(Cobs.around<Storage>(storage), digest()));
    this.write<Crc<Cobs<Storage>, Digest>>(writer);
    return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;
  }
}

@unmanaged
export class Id {
  static readonly BYTES: usize = 4;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Id { return changetype<Id>(memory.data(4, 4)); }
  get value(): u32 { return load<u32>(changetype<usize>(this)); }
  set value(value: u32) { store<u32>(changetype<usize>(this), value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.u32(load<u32>(changetype<usize>(this)));
  }
  read(reader: Reader): void {
    store<u32>(changetype<usize>(this), reader.u32());
  }
  /** The size of the largest message, framing included. */
  static readonly MAX_SIZE: i32 = 11;
  /** Returns the message's size, or a negated `Status`. */
  encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }
  size(): i32 { return this.send<Size>(Size.zero()); }
  /** Returns the bytes used, or a negated `Status`. The frame is unstuffed where it lies. */
  decode(start: usize, length: usize): i32 {
    const reader = Reader.over(start, length);
    const next = openFrame(reader);
    if (reader.status !== Status.Ok) return -reader.status;
    const payload = reader.cursor;
    const end = reader.end;
    this.read(reader);
    takeChecksum<Digest>(reader, digest(), payload);
    if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;
    return reader.status === Status.Ok ? i32(next - start) : -reader.status;
  }
  private send<Storage>(storage: Storage): i32 {
    const writer = Writer.into<Crc<Cobs<Storage>, Digest>>(Crc.around<Cobs<Storage>, Digest>(Cobs.around<Storage>(storage), digest()));
    this.write<Crc<Cobs<Storage>, Digest>>(writer);
    return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;
  }
}

@unmanaged
export class Mode_Move {
  static readonly BYTES: usize = 4;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Mode_Move { return changetype<Mode_Move>(memory.data(4, 4)); }
  get _0(): i16 { return load<i16>(changetype<usize>(this)); }
  set _0(value: i16) { store<i16>(changetype<usize>(this), value); }
  get _1(): i16 { return load<i16>(changetype<usize>(this) + 2); }
  set _1(value: i16) { store<i16>(changetype<usize>(this) + 2, value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.i16(load<i16>(changetype<usize>(this)));
    writer.i16(load<i16>(changetype<usize>(this) + 2));
  }
  read(reader: Reader): void {
    store<i16>(changetype<usize>(this), reader.i16());
    store<i16>(changetype<usize>(this) + 2, reader.i16());
  }
}

@unmanaged
export class Mode_Fault {
  static readonly BYTES: usize = 1;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Mode_Fault { return changetype<Mode_Fault>(memory.data(1, 4)); }
  get code(): u8 { return load<u8>(changetype<usize>(this)); }
  set code(value: u8) { store<u8>(changetype<usize>(this), value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.u8(load<u8>(changetype<usize>(this)));
  }
  read(reader: Reader): void {
    store<u8>(changetype<usize>(this), reader.u8());
  }
}

@unmanaged
export class Mode {
  static readonly BYTES: usize = 8;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Mode { return changetype<Mode>(memory.data(8, 4)); }
  tag: u32;
  static readonly Idle: u32 = 0;
  static readonly Run: u32 = 1;
  get asRun(): u16 { return load<u16>(changetype<usize>(this) + 4); }
  set asRun(value: u16) { store<u16>(changetype<usize>(this) + 4, value); }
  static readonly Move: u32 = 2;
  get asMove(): Mode_Move { return changetype<Mode_Move>(changetype<usize>(this) + 4); }
  static readonly Fault: u32 = 3;
  get asFault(): Mode_Fault { return changetype<Mode_Fault>(changetype<usize>(this) + 4); }
  write<Flavor>(writer: Writer<Flavor>): void {
    if (this.tag >= 4) writer.fail(Status.BadValue);
    writer.variant(this.tag);
    if (this.tag === Mode.Run) { writer.u16(load<u16>(changetype<usize>(this) + 4)); }
    if (this.tag === Mode.Move) { changetype<Mode_Move>(changetype<usize>(this) + 4).write<Flavor>(writer); }
    if (this.tag === Mode.Fault) { changetype<Mode_Fault>(changetype<usize>(this) + 4).write<Flavor>(writer); }
  }
  read(reader: Reader): void {
    this.tag = reader.variant(4);
    if (this.tag === Mode.Run) { store<u16>(changetype<usize>(this) + 4, reader.u16()); }
    if (this.tag === Mode.Move) { changetype<Mode_Move>(changetype<usize>(this) + 4).read(reader); }
    if (this.tag === Mode.Fault) { changetype<Mode_Fault>(changetype<usize>(this) + 4).read(reader); }
  }
  /** The size of the largest message, framing included. */
  static readonly MAX_SIZE: i32 = 13;
  /** Returns the message's size, or a negated `Status`. */
  encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }
  size(): i32 { return this.send<Size>(Size.zero()); }
  /** Returns the bytes used, or a negated `Status`. The frame is unstuffed where it lies. */
  decode(start: usize, length: usize): i32 {
    const reader = Reader.over(start, length);
    const next = openFrame(reader);
    if (reader.status !== Status.Ok) return -reader.status;
    const payload = reader.cursor;
    const end = reader.end;
    this.read(reader);
    takeChecksum<Digest>(reader, digest(), payload);
    if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;
    return reader.status === Status.Ok ? i32(next - start) : -reader.status;
  }
  private send<Storage>(storage: Storage): i32 {
    const writer = Writer.into<Crc<Cobs<Storage>, Digest>>(Crc.around<Cobs<Storage>, Digest>(Cobs.around<Storage>(storage), digest()));
    this.write<Crc<Cobs<Storage>, Digest>>(writer);
    return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;
  }
}

/** Its key describes `two_words`, and serde sends `twoWords`. */
@unmanaged
export class Renamed {
  static readonly BYTES: usize = 1;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Renamed { return changetype<Renamed>(memory.data(1, 4)); }
  get twoWords(): u8 { return load<u8>(changetype<usize>(this)); }
  set twoWords(value: u8) { store<u8>(changetype<usize>(this), value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.u8(load<u8>(changetype<usize>(this)));
  }
  read(reader: Reader): void {
    store<u8>(changetype<usize>(this), reader.u8());
  }
  /** The size of the largest message, framing included. */
  static readonly MAX_SIZE: i32 = 7;
  /** Returns the message's size, or a negated `Status`. */
  encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }
  size(): i32 { return this.send<Size>(Size.zero()); }
  /** Returns the bytes used, or a negated `Status`. The frame is unstuffed where it lies. */
  decode(start: usize, length: usize): i32 {
    const reader = Reader.over(start, length);
    const next = openFrame(reader);
    if (reader.status !== Status.Ok) return -reader.status;
    const payload = reader.cursor;
    const end = reader.end;
    this.read(reader);
    takeChecksum<Digest>(reader, digest(), payload);
    if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;
    return reader.status === Status.Ok ? i32(next - start) : -reader.status;
  }
  private send<Storage>(storage: Storage): i32 {
    const writer = Writer.into<Crc<Cobs<Storage>, Digest>>(Crc.around<Cobs<Storage>, Digest>(Cobs.around<Storage>(storage), digest()));
    this.write<Crc<Cobs<Storage>, Digest>>(writer);
    return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;
  }
}

@unmanaged
export class Reading_wide__1 {
  static readonly BYTES: usize = 16;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_wide__1 { return changetype<Reading_wide__1>(memory.data(16, 4)); }
  low: u64;
  high: u64;
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.u128(this.low, this.high);
  }
  read(reader: Reader): void {
    this.low = reader.u128();
    this.high = reader.high;
  }
}

@unmanaged
export class Reading_wide {
  static readonly BYTES: usize = 24;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_wide { return changetype<Reading_wide>(memory.data(24, 4)); }
  get _0(): i64 { return load<i64>(changetype<usize>(this)); }
  set _0(value: i64) { store<i64>(changetype<usize>(this), value); }
  get _1(): Reading_wide__1 { return changetype<Reading_wide__1>(changetype<usize>(this) + 8); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.i64(load<i64>(changetype<usize>(this)));
    changetype<Reading_wide__1>(changetype<usize>(this) + 8).write<Flavor>(writer);
  }
  read(reader: Reader): void {
    store<i64>(changetype<usize>(this), reader.i64());
    changetype<Reading_wide__1>(changetype<usize>(this) + 8).read(reader);
  }
}

@unmanaged
export class Reading_label {
  static readonly BYTES: usize = 12;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_label { return changetype<Reading_label>(memory.data(12, 4)); }
  some: bool;
  get value(): Span { return changetype<Span>(changetype<usize>(this) + 4); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.option(this.some);
    if (this.some) { changetype<Span>(changetype<usize>(this) + 4).write<Flavor>(writer, 8, true); }
  }
  read(reader: Reader): void {
    this.some = reader.option();
    if (this.some) { changetype<Span>(changetype<usize>(this) + 4).read(reader, 8, true); }
  }
}

@unmanaged
export class Reading_axes {
  static readonly BYTES: usize = 2;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_axes { return changetype<Reading_axes>(memory.data(2, 4)); }
  get length(): u32 { return 2; }
  at(index: u32): i8 { if (index >= 2) unreachable(); return load<i8>(changetype<usize>(this) + index * 1); }
  set(index: u32, value: i8): void { if (index >= 2) unreachable(); store<i8>(changetype<usize>(this) + index * 1, value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    for (let index: u32 = 0; index < 2 && writer.status === Status.Ok; index++) { writer.i8(load<i8>(changetype<usize>(this) + index * 1)); }
  }
  read(reader: Reader): void {
    for (let index: u32 = 0; index < 2 && reader.status === Status.Ok; index++) { store<i8>(changetype<usize>(this) + index * 1, reader.i8()); }
  }
}

@unmanaged
export class Reading_samples {
  static readonly BYTES: usize = 12;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_samples { return changetype<Reading_samples>(memory.data(12, 4)); }
  length: u32;
  at(index: u32): i16 { if (index >= 4) unreachable(); return load<i16>(changetype<usize>(this) + 4 + index * 2); }
  set(index: u32, value: i16): void { if (index >= 4) unreachable(); store<i16>(changetype<usize>(this) + 4 + index * 2, value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    if (this.length > 4) writer.fail(Status.TooLong);
    writer.length(this.length);
    for (let index: u32 = 0; index < this.length && writer.status === Status.Ok; index++) { writer.i16(load<i16>(changetype<usize>(this) + 4 + index * 2)); }
  }
  read(reader: Reader): void {
    this.length = reader.length();
    if (this.length > 4) reader.fail(Status.TooLong);
    for (let index: u32 = 0; index < this.length && reader.status === Status.Ok; index++) { store<i16>(changetype<usize>(this) + 4 + index * 2, reader.i16()); }
  }
}

@unmanaged
export class Reading_counts_entry {
  static readonly BYTES: usize = 4;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_counts_entry { return changetype<Reading_counts_entry>(memory.data(4, 4)); }
  get key(): u8 { return load<u8>(changetype<usize>(this)); }
  set key(value: u8) { store<u8>(changetype<usize>(this), value); }
  get value(): u16 { return load<u16>(changetype<usize>(this) + 2); }
  set value(value: u16) { store<u16>(changetype<usize>(this) + 2, value); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.u8(load<u8>(changetype<usize>(this)));
    writer.u16(load<u16>(changetype<usize>(this) + 2));
  }
  read(reader: Reader): void {
    store<u8>(changetype<usize>(this), reader.u8());
    store<u16>(changetype<usize>(this) + 2, reader.u16());
  }
}

@unmanaged
export class Reading_counts {
  static readonly BYTES: usize = 12;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_counts { return changetype<Reading_counts>(memory.data(12, 4)); }
  length: u32;
  at(index: u32): Reading_counts_entry { return changetype<Reading_counts_entry>(itemAt(changetype<usize>(this) + 4, index, 4)); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.length(this.length);
    for (let index: u32 = 0; index < this.length && writer.status === Status.Ok; index++) { changetype<Reading_counts_entry>(itemAt(changetype<usize>(this) + 4, index, 4)).write<Flavor>(writer); }
  }
  read(reader: Reader): void {
    this.length = reader.length();
    for (let index: u32 = 0; index < this.length && reader.status === Status.Ok; index++) { changetype<Reading_counts_entry>(itemAt(changetype<usize>(this) + 4, index, 4)).read(reader); }
  }
}

@unmanaged
export class Reading_outcome {
  static readonly BYTES: usize = 5;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading_outcome { return changetype<Reading_outcome>(memory.data(5, 4)); }
  tag: u32;
  static readonly Ok: u32 = 0;
  get asOk(): u8 { return load<u8>(changetype<usize>(this) + 4); }
  set asOk(value: u8) { store<u8>(changetype<usize>(this) + 4, value); }
  static readonly Err: u32 = 1;
  get asErr(): Renamed { return changetype<Renamed>(changetype<usize>(this) + 4); }
  write<Flavor>(writer: Writer<Flavor>): void {
    if (this.tag >= 2) writer.fail(Status.BadValue);
    writer.variant(this.tag);
    if (this.tag === Reading_outcome.Ok) { writer.u8(load<u8>(changetype<usize>(this) + 4)); }
    if (this.tag === Reading_outcome.Err) { changetype<Renamed>(changetype<usize>(this) + 4).write<Flavor>(writer); }
  }
  read(reader: Reader): void {
    this.tag = reader.variant(2);
    if (this.tag === Reading_outcome.Ok) { store<u8>(changetype<usize>(this) + 4, reader.u8()); }
    if (this.tag === Reading_outcome.Err) { changetype<Renamed>(changetype<usize>(this) + 4).read(reader); }
  }
}

@unmanaged
export class Reading {
  static readonly BYTES: usize = 105;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Reading { return changetype<Reading>(memory.data(105, 4)); }
  get id(): Id { return changetype<Id>(changetype<usize>(this)); }
  get marker(): Marker { return changetype<Marker>(changetype<usize>(this) + 4); }
  get on(): bool { return load<bool>(changetype<usize>(this) + 4); }
  set on(value: bool) { store<bool>(changetype<usize>(this) + 4, value); }
  get letter(): u32 { return load<u32>(changetype<usize>(this) + 8); }
  set letter(value: u32) { store<u32>(changetype<usize>(this) + 8, value); }
  get celsius(): f32 { return load<f32>(changetype<usize>(this) + 12); }
  set celsius(value: f32) { store<f32>(changetype<usize>(this) + 12, value); }
  get wide(): Reading_wide { return changetype<Reading_wide>(changetype<usize>(this) + 16); }
  get port(): u16 { return load<u16>(changetype<usize>(this) + 40); }
  set port(value: u16) { store<u16>(changetype<usize>(this) + 40, value); }
  get mode(): Mode { return changetype<Mode>(changetype<usize>(this) + 44); }
  get label(): Reading_label { return changetype<Reading_label>(changetype<usize>(this) + 52); }
  get data(): Span { return changetype<Span>(changetype<usize>(this) + 64); }
  get axes(): Reading_axes { return changetype<Reading_axes>(changetype<usize>(this) + 72); }
  get samples(): Reading_samples { return changetype<Reading_samples>(changetype<usize>(this) + 76); }
  get counts(): Reading_counts { return changetype<Reading_counts>(changetype<usize>(this) + 88); }
  get outcome(): Reading_outcome { return changetype<Reading_outcome>(changetype<usize>(this) + 100); }
  write<Flavor>(writer: Writer<Flavor>): void {
    changetype<Id>(changetype<usize>(this)).write<Flavor>(writer);
    changetype<Marker>(changetype<usize>(this) + 4).write<Flavor>(writer);
    writer.bool(load<bool>(changetype<usize>(this) + 4));
    writer.char(load<u32>(changetype<usize>(this) + 8));
    writer.f32(load<f32>(changetype<usize>(this) + 12));
    changetype<Reading_wide>(changetype<usize>(this) + 16).write<Flavor>(writer);
    writer.fixint(u64(load<u16>(changetype<usize>(this) + 40)), 2, true);
    changetype<Mode>(changetype<usize>(this) + 44).write<Flavor>(writer);
    changetype<Reading_label>(changetype<usize>(this) + 52).write<Flavor>(writer);
    changetype<Span>(changetype<usize>(this) + 64).write<Flavor>(writer, u32.MAX_VALUE, false);
    changetype<Reading_axes>(changetype<usize>(this) + 72).write<Flavor>(writer);
    changetype<Reading_samples>(changetype<usize>(this) + 76).write<Flavor>(writer);
    changetype<Reading_counts>(changetype<usize>(this) + 88).write<Flavor>(writer);
    changetype<Reading_outcome>(changetype<usize>(this) + 100).write<Flavor>(writer);
  }
  read(reader: Reader): void {
    changetype<Id>(changetype<usize>(this)).read(reader);
    changetype<Marker>(changetype<usize>(this) + 4).read(reader);
    store<bool>(changetype<usize>(this) + 4, reader.bool());
    store<u32>(changetype<usize>(this) + 8, reader.char());
    store<f32>(changetype<usize>(this) + 12, reader.f32());
    changetype<Reading_wide>(changetype<usize>(this) + 16).read(reader);
    store<u16>(changetype<usize>(this) + 40, u16(reader.fixint(2, true)));
    changetype<Mode>(changetype<usize>(this) + 44).read(reader);
    changetype<Reading_label>(changetype<usize>(this) + 52).read(reader);
    changetype<Span>(changetype<usize>(this) + 64).read(reader, u32.MAX_VALUE, false);
    changetype<Reading_axes>(changetype<usize>(this) + 72).read(reader);
    changetype<Reading_samples>(changetype<usize>(this) + 76).read(reader);
    changetype<Reading_counts>(changetype<usize>(this) + 88).read(reader);
    changetype<Reading_outcome>(changetype<usize>(this) + 100).read(reader);
  }
  /** Returns the message's size, or a negated `Status`. */
  encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }
  size(): i32 { return this.send<Size>(Size.zero()); }
  /** Returns the bytes used, or a negated `Status`. The frame is unstuffed where it lies. */
  decode(start: usize, length: usize): i32 {
    const reader = Reader.over(start, length);
    const next = openFrame(reader);
    if (reader.status !== Status.Ok) return -reader.status;
    const payload = reader.cursor;
    const end = reader.end;
    this.read(reader);
    takeChecksum<Digest>(reader, digest(), payload);
    if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;
    return reader.status === Status.Ok ? i32(next - start) : -reader.status;
  }
  private send<Storage>(storage: Storage): i32 {
    const writer = Writer.into<Crc<Cobs<Storage>, Digest>>(Crc.around<Cobs<Storage>, Digest>(Cobs.around<Storage>(storage), digest()));
    this.write<Crc<Cobs<Storage>, Digest>>(writer);
    return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;
  }
}

@unmanaged
export class Tree_children {
  static readonly BYTES: usize = 12;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Tree_children { return changetype<Tree_children>(memory.data(12, 4)); }
  length: u32;
  at(index: u32): Tree { return changetype<Tree>(unbox(itemAt(changetype<usize>(this) + 4, index, 4), Tree.BYTES)); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.length(this.length);
    for (let index: u32 = 0; index < this.length && writer.status === Status.Ok; index++) { if (++depth >= MAX_DEPTH) writer.fail(Status.TooDeep); if (writer.status === Status.Ok) changetype<Tree>(unbox(itemAt(changetype<usize>(this) + 4, index, 4), Tree.BYTES)).write<Flavor>(writer); depth--; }
  }
  read(reader: Reader): void {
    this.length = reader.length();
    for (let index: u32 = 0; index < this.length && reader.status === Status.Ok; index++) { if (++depth >= MAX_DEPTH) reader.fail(Status.TooDeep); if (reader.status === Status.Ok) changetype<Tree>(unbox(itemAt(changetype<usize>(this) + 4, index, 4), Tree.BYTES)).read(reader); depth--; }
  }
}

@unmanaged
export class Tree {
  static readonly BYTES: usize = 16;
  /** A value in static memory. Each call site has one of its own. */
  @inline static create(): Tree { return changetype<Tree>(memory.data(16, 4)); }
  get value(): u8 { return load<u8>(changetype<usize>(this)); }
  set value(value: u8) { store<u8>(changetype<usize>(this), value); }
  get children(): Tree_children { return changetype<Tree_children>(changetype<usize>(this) + 4); }
  write<Flavor>(writer: Writer<Flavor>): void {
    writer.u8(load<u8>(changetype<usize>(this)));
    changetype<Tree_children>(changetype<usize>(this) + 4).write<Flavor>(writer);
  }
  read(reader: Reader): void {
    store<u8>(changetype<usize>(this), reader.u8());
    changetype<Tree_children>(changetype<usize>(this) + 4).read(reader);
  }
  /** Returns the message's size, or a negated `Status`. */
  encode(start: usize, capacity: usize): i32 { return this.send<Slice>(Slice.over(start, capacity)); }
  size(): i32 { return this.send<Size>(Size.zero()); }
  /** Returns the bytes used, or a negated `Status`. The frame is unstuffed where it lies. */
  decode(start: usize, length: usize): i32 {
    const reader = Reader.over(start, length);
    const next = openFrame(reader);
    if (reader.status !== Status.Ok) return -reader.status;
    const payload = reader.cursor;
    const end = reader.end;
    this.read(reader);
    takeChecksum<Digest>(reader, digest(), payload);
    if (reader.status !== Status.Ok && !endsInChecksum<Digest>(digest(), payload, end)) return -Status.BadCrc;
    return reader.status === Status.Ok ? i32(next - start) : -reader.status;
  }
  private send<Storage>(storage: Storage): i32 {
    const writer = Writer.into<Crc<Cobs<Storage>, Digest>>(Crc.around<Cobs<Storage>, Digest>(Cobs.around<Storage>(storage), digest()));
    this.write<Crc<Cobs<Storage>, Digest>>(writer);
    return writer.finish() === Status.Ok ? i32(storage.length) : -writer.status;
  }
}
