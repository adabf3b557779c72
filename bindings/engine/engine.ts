import { instantiateSync } from "@assemblyscript/loader";
import { type Context, Register } from "../../assembly/engine/abi.js";
import type { Status } from "../../assembly/wire/status.js";
import { PostcardError } from "../errors.js";
import { OUT_OF_MEMORY } from "../limits.js";
import { TapeReader } from "../tape/reader.js";
import { TapeWriter } from "../tape/writer.js";
import type { Program } from "./program.js";

/** What `assembly/targets/postcard.ts` exports. A bool crosses as 0 or 1. */
export interface Exports {
  memory: WebAssembly.Memory;
  heapBase(): number;
  reserve(end: number): number;
  prepare(program: number, end: number): number;
  decode(program: number, start: number, end: number, context: Context): Status;
  decodeMany(program: number, start: number, end: number, last: number): number;
  scan(program: number, start: number, end: number, resume: number): Status;
  offsetInFrame(address: number): number;
  encode(program: number, tape: number, tapeEnd: number, sizeOnly: number): number;
  varintSize(bits: number): number;
  maxMessageSize(program: number, payload: number): number;
}

/** When loaded programs pass this, all are forgotten. Those still in use load again, and the rest are gone. */
const PROGRAM_BUDGET = 1 << 20;

let epochs = 0;

/** One instance of the module, and its memory. It serves one call at a time. */
export class Engine {
  readonly wasm: Exports;
  readonly writer: TapeWriter;
  /** The engine's views of its memory. Growth replaces it. */
  reader!: TapeReader;
  /** The first address after the programs. */
  free: number;

  private readonly base: number;
  private epoch = ++epochs;

  constructor(module: WebAssembly.Module) {
    // The loader's wrappers are slow, so calls go to the raw exports.
    this.wasm = instantiateSync(module).instance.exports as unknown as Exports;
    this.base = this.free = this.wasm.heapBase();
    this.writer = new TapeWriter((end) => this.reserve(end));
    this.attach();
  }

  /** Returns the program's address. It moves `free`, so it comes before anything is put there. */
  load(program: Program): number {
    if (program.epoch === this.epoch) return program.address;
    if (this.free - this.base > PROGRAM_BUDGET) {
      this.epoch = ++epochs;
      this.free = this.base;
    }
    const address = this.put(program.image);
    const free = this.wasm.prepare(address, address + program.image.length);
    this.refresh();
    if (!free) throw new PostcardError("TooLarge", OUT_OF_MEMORY);
    this.free = free;
    program.epoch = this.epoch;
    program.address = address;
    return address;
  }

  /** Copies bytes to `free`, and returns that address. */
  put(bytes: Uint8Array): number {
    const { free } = this;
    const end = free + bytes.length;
    if (end > this.reader.memory.length && !this.reserve(end)) throw new PostcardError("TooLarge", OUT_OF_MEMORY);
    if (end > free) this.reader.memory.set(bytes, free);
    return free;
  }

  /** Must follow every call that may have grown the memory. */
  refresh(): void {
    if (this.reader.memory.length === 0) this.attach();
  }

  register(register: Register): number {
    return this.reader.view.getInt32(register, true);
  }

  /** The reader, at the start of what was just decoded. */
  tape(): TapeReader {
    const { reader } = this;
    reader.openPools(this.register(Register.NarrowEnd), this.register(Register.WideEnd));
    reader.at = this.register(Register.TapeStart);
    return reader;
  }

  private reserve(end: number): boolean {
    const reserved = this.wasm.reserve(end);
    this.refresh();
    return reserved !== 0;
  }

  private attach(): void {
    const { buffer } = this.wasm.memory;
    this.reader = new TapeReader(buffer);
    this.writer.attach(buffer);
  }
}
