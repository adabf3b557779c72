import { outOfMemory } from "../limits.js";
import { Engine } from "./engine.js";
import { compileEngine } from "./module.js";

/** WebAssembly memory never shrinks, so an engine that has grown past this is dropped after its call. */
const MAX_KEPT_MEMORY = 16 << 20;
const MAX_KEPT_ENGINES = 4;

/**
 * The engines of one module, as a stack. A getter or a transform may call a codec in the middle of
 * a call; that takes the next engine, and leaves the first one's tape as it is.
 */
export class Engines {
  /** @internal Set from outside where the host cannot compile. */
  compiled: WebAssembly.Module | undefined;
  /** False once a module is given from outside, which says that the host may not compile any. */
  mayCompile = true;
  readonly #inlined: string;
  readonly #stack: (Engine | undefined)[] = [];
  #busy = 0;

  /** `stamp` is the name of the module's file, a space, and a hash of its source. */
  constructor(
    readonly stamp: string,
    inlined: string,
  ) {
    this.#inlined = inlined;
  }

  /** @internal */
  module(): WebAssembly.Module {
    this.compiled ??= compileEngine(this.#inlined);
    return this.compiled;
  }

  borrow<T>(use: (engine: Engine) => T): T {
    const engine = this.acquire();
    try {
      return use(engine);
    } finally {
      this.release(engine);
    }
  }

  /** As `borrow`, for paths too hot to make a closure. The caller must `release` it, whatever happens. */
  acquire(): Engine {
    const engine = this.#stack[this.#busy] ?? this.#create();
    this.#busy++;
    return engine;
  }

  release(engine: Engine): void {
    const level = --this.#busy;
    if (engine.size > MAX_KEPT_MEMORY) this.#stack[level] = undefined;
    if (!level && this.#stack.length > MAX_KEPT_ENGINES) this.#stack.length = MAX_KEPT_ENGINES;
  }

  #create(): Engine {
    try {
      const engine = new Engine(this.module());
      this.#stack[this.#busy] = engine;
      return engine;
    } catch (cause) {
      throw cause instanceof RangeError ? outOfMemory({ cause }) : cause;
    }
  }
}
