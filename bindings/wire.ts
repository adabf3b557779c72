// Ties codecs to the postcard engine.

import { type Codec, codecOf } from "./codec.js";
import { allowEval } from "./compile/source.js";
import { Engines } from "./engine/engines.js";
import { Plan } from "./engine/plan.js";
import { type CodecOptions, checkFlag, checkKeys, demand, settle } from "./options.js";
import { nodeOf } from "./schema/node.js";
import { shapeOf } from "./schema/shape.js";
import type { Schema } from "./schema/types.js";

// This comes last, because a bundle gzips better when it does not lie between two stretches of code.

import { inlined, stamp } from "../build/postcard.js";

export const engines = /* @__PURE__ */ new Engines(inlined);

/** Makes the codec of a schema. That is the slow step, so make it once and keep it. */
export function codec<T>(schema: Schema<T>, options: CodecOptions = {}): Codec<T> {
  return codecOf(new Plan(engines, shapeOf(nodeOf(schema, "the argument of codec")), settle(options)));
}

export interface InitOptions {
  /** `postcard-wasm/postcard.wasm`, compiled, for hosts that forbid compiling at run time. */
  module?: WebAssembly.Module | undefined;
  /** `false` never tries `new Function`, so that a strict page logs no violation. */
  eval?: boolean | undefined;
}

/** Adapts to a strict host. It is optional, and comes before the first message. */
export function init(options: InitOptions = {}): void {
  checkKeys(options, "options", ["module", "eval"]);
  const { module } = options;
  if (options.eval !== undefined) allowEval(checkFlag(options.eval, "eval"));
  if (module === undefined) return;
  const isOurs = module instanceof WebAssembly.Module && WebAssembly.Module.customSections(module, stamp).length > 0;
  demand(isOurs, "module", "a WebAssembly.Module of this version's postcard.wasm", module);
  engines.compiled = module;
}
