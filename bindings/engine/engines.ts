import { badSchema, PostcardError } from "../errors.js";
import { OUT_OF_MEMORY } from "../limits.js";
import { Engine } from "./engine.js";

/** A module as the build inlines it. */
export interface Binary {
  hex: string;
  /** The name of a custom section that only this build of it has. */
  stamp: string;
}

/** WebAssembly memory never shrinks, so an engine that has grown past this is dropped after its call. */
const MAX_KEPT_MEMORY = 16 << 20;
const MAX_KEPT_ENGINES = 4;

/**
 * The engines of one module, as a stack. A getter or a transform may call a codec in the middle of
 * a call; that takes the next engine, and leaves the first one's tape as it is.
 */
export class Engines {
  private compiled: WebAssembly.Module | undefined;
  private readonly stack: (Engine | undefined)[] = [];
  private busy = 0;

  constructor(private readonly binary: Binary) {}

  get module(): WebAssembly.Module {
    this.compiled ??= compile(this.binary.hex);
    return this.compiled;
  }

  /** Takes a precompiled module in place of the inlined one. */
  use(module: WebAssembly.Module): void {
    const { stamp } = this.binary;
    if (!(module instanceof WebAssembly.Module) || !WebAssembly.Module.customSections(module, stamp).length) {
      throw badSchema(`expected module to be a WebAssembly.Module of this version's ${stamp.split(" ")[0]}.wasm`);
    }
    this.compiled = module;
  }

  /** The caller must `release` it, whatever happens. */
  acquire(): Engine {
    const engine = this.stack[this.busy] ?? this.create();
    this.busy++;
    return engine;
  }

  release(engine: Engine): void {
    const level = --this.busy;
    if (engine.reader.memory.length > MAX_KEPT_MEMORY) this.stack[level] = undefined;
    if (level === 0 && this.stack.length > MAX_KEPT_ENGINES) this.stack.length = MAX_KEPT_ENGINES;
  }

  private create(): Engine {
    const { module } = this;
    try {
      const engine = new Engine(module);
      this.stack[this.busy] = engine;
      return engine;
    } catch (cause) {
      throw cause instanceof RangeError ? new PostcardError("TooLarge", OUT_OF_MEMORY, { cause }) : cause;
    }
  }
}

function compile(hex: string): WebAssembly.Module {
  const digit = (index: number): number => (hex.charCodeAt(index) & 15) + 9 * (hex.charCodeAt(index) >> 6);
  const bytes = new Uint8Array(hex.length / 2);
  for (let index = 0; index < bytes.length; index++) bytes[index] = (digit(2 * index) << 4) | digit(2 * index + 1);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new Error(
      "postcard-wasm could not compile its WebAssembly. Under a content security policy, add 'wasm-unsafe-eval' " +
        "to script-src. On a host that only takes precompiled modules, pass one to init({ module }).",
      { cause },
    );
  }
}
