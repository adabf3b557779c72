import { instantiateSync } from "@assemblyscript/loader";
import { type Context, MAX_SHORT_MESSAGE, Register } from "../../assembly/engine/abi.js";
import type { Status } from "../../assembly/wire/status.js";
import { copy } from "../bytes.js";
import { outOfMemory } from "../limits.js";
import { TapeReader } from "../tape/reader.js";
import { TapeWriter } from "../tape/writer.js";
import type { Program } from "./program.js";
import { Views } from "./views.js";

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

/** What a schema's emitted module exports. `assembly/engine/postcard/emitted.ts` describes it. */
interface Emitted {
  decode(at: number, tape: number, end: number, unused: 0): number;
  encode(at: number, tape: number, noEnd: 0, unused: 0): number;
}

/** An emitted module in one engine. `wasm` is as the engine's own, but tries `emitted` before the interpreter. */
export interface Linked {
  wasm: Exports;
  emitted: Emitted;
}

/** When loaded programs pass this, all are forgotten. Those still in use load again, and the rest are gone. */
export const PROGRAM_BUDGET = 1 << 20;

const PAGE = 1 << 16;
const FIRST_SIZE = 8 * PAGE;

const notSure = (): number => 0;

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

  readonly #module: WebAssembly.Module;
  readonly #imports: { env: { memory: WebAssembly.Memory }; host: { grown(): void } };
  /** By emitted module, and weak, so that a dropped codec's instances go with it. */
  readonly #linked = new WeakMap<object, Linked | undefined>();
  #epoch = 0;
  #views!: Views;

  /** @internal With a `fixedSize`, the memory never grows. */
  constructor(module: WebAssembly.Module, fixedSize?: number) {
    const pages = (fixedSize ?? FIRST_SIZE) / PAGE;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: fixedSize && pages });
    this.#module = module;
    this.#imports = { env: { memory }, host: { grown: () => this.#attach() } };
    const emitted = { isLinked: 0, decode: notSure, encode: notSure };
    const { instance } = instantiateSync(module, { ...this.#imports, emitted });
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

  /** Forgets the programs if they are past their budget. */
  trim(): void {
    if (this.free > PROGRAM_BUDGET) this.#forget();
  }

  /** `undefined` if the host will not instantiate it. */
  link(module: object): Linked | undefined {
    const known = this.#linked.get(module);
    if (known || this.#linked.has(module)) return known;
    let linked: Linked | undefined;
    try {
      const emitted = new WebAssembly.Instance(module, { engine: this.wasm as never }).exports;
      const { exports } = new WebAssembly.Instance(this.#module, {
        ...this.#imports,
        emitted: { ...emitted, isLinked: 1 },
      });
      linked = { wasm: { ...exports }, emitted } as unknown as Linked;
    } catch {
      // The interpreter goes on.
    }
    this.#linked.set(module, linked);
    return linked;
  }

  /** The exports that use an emitted module, if there is one. */
  exportsFor(module: object | undefined): Exports {
    return (module && this.link(module)?.wasm) ?? this.wasm;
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

  decode(program: Program, input: Uint8Array, context: Context, emitted?: object): Status {
    let status: Status;
    do status = this.exportsFor(emitted).decode(this.load(program), this.free, this.put(input), context);
    while (status && this.register(Register.SpareText));
    return status;
  }

  /** The number of entries on the tape, or -1 if memory ran out. */
  decodeMany(program: Program, input: Uint8Array, last: boolean, emitted?: object): number {
    let count: number;
    do count = this.exportsFor(emitted).decodeMany(this.load(program), this.free, this.put(input), Number(last));
    while (count < 0 && this.register(Register.SpareText));
    return count;
  }

  register(register: Register): number {
    return this.reader.register(register);
  }

  /** A view of the message that was just encoded. */
  message(size: number): Uint8Array {
    return this.#views.of(size > MAX_SHORT_MESSAGE ? this.register(Register.Payload) : Register.Stack, size);
  }

  #install(program: Program): void {
    this.trim();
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
    this.#views = new Views(this.wasm.memory.buffer, MAX_SHORT_MESSAGE);
  }
}
