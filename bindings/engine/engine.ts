import { instantiateSync } from "@assemblyscript/loader";
import { type Context, MAX_SHORT_MESSAGE, Register } from "../../assembly/engine/abi.js";
import type { Status } from "../../assembly/wire/status.js";
import { copy } from "../bytes.js";
import { outOfMemory } from "../limits.js";
import { TapeReader } from "../tape/reader.js";
import { TapeWriter } from "../tape/writer.js";
import type { Program } from "./program.js";

/** What the engine of every wire exports, from `assembly/targets/`. A bool crosses as 0 or 1. */
export interface Exports {
  /** @internal */
  memory: WebAssembly.Memory;
  heapBase(): number;
  reserve(end: number): number;
  prepare(program: number, end: number): number;
  decode(program: number, start: number, end: number, context: Context): Status;
  decodeMany(program: number, start: number, end: number, last: number): number;
  scan(program: number, start: number, end: number, resume: number): Status;
  offsetInFrame(address: number): number;
  encode(program: number, tape: number, tapeEnd: number): number;
  maxMessageSize(program: number, payload: number): number;
}

/** When loaded programs pass this, all are forgotten. Those still in use load again, and the rest are gone. */
const PROGRAM_BUDGET = 1 << 20;

let epochs = 0;

/** One instance of the module, and its memory. It serves one call at a time. */
export class Engine {
  readonly wasm: Exports;
  readonly writer: TapeWriter;
  /** Growth replaces it, with its views of the memory. */
  reader!: TapeReader;
  /** The memory's size. A typed array's `length` is slow to read. */
  size = 0;
  /** The first address after the programs. */
  free = 0;

  #epoch = 0;
  #shortViews!: Uint8Array[];

  /** @internal */
  constructor(module: WebAssembly.Module) {
    const { instance } = instantiateSync(module, { host: { grown: () => this.#attach() } });
    // The loader's wrappers are slow, so calls go to the raw exports. Their own object is slow to look in, too.
    this.wasm = { ...instance.exports } as unknown as Exports;
    this.writer = new TapeWriter(this.wasm.reserve);
    this.#attach();
    this.#forget();
  }

  /** Returns the program's address. It moves `free`, so it comes before anything is put there. */
  load(program: Program): number {
    if (program.epoch !== this.#epoch) this.#install(program);
    return program.address;
  }

  /** Copies bytes to `free`, and returns the address after them. */
  put(bytes: Uint8Array): number {
    const { free } = this;
    const { length } = bytes;
    const end = free + length;
    if (end > this.size && !this.wasm.reserve(end)) throw outOfMemory();
    copy(bytes, length, this.reader.memory, free);
    return end;
  }

  decode(program: Program, input: Uint8Array, context: Context): Status {
    return this.wasm.decode(this.load(program), this.free, this.put(input), context);
  }

  register(register: Register): number {
    return this.reader.register(register);
  }

  /** A view of the message that was just encoded. */
  message(size: number): Uint8Array {
    const { memory } = this.reader;
    if (size > MAX_SHORT_MESSAGE) return new Uint8Array(memory.buffer, this.register(Register.Payload), size);
    // Making a view costs as much as encoding a short message does.
    this.#shortViews[size] ??= new Uint8Array(memory.buffer, Register.Stack, size);
    return this.#shortViews[size];
  }

  #install(program: Program): void {
    if (this.free > PROGRAM_BUDGET) this.#forget();
    const free = this.wasm.prepare(this.free, this.put(program.image));
    if (!free) throw outOfMemory();
    program.epoch = this.#epoch;
    program.address = this.free;
    this.free = free;
  }

  #forget(): void {
    this.#epoch = ++epochs;
    this.free = this.wasm.heapBase();
  }

  #attach(): void {
    this.reader = new TapeReader(this.wasm.memory.buffer);
    this.size = this.reader.memory.length;
    this.writer.attach(this.reader);
    this.#shortViews = new Array(MAX_SHORT_MESSAGE + 1);
  }
}
