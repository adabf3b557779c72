import { hex, stamp } from "../build/postcard.js";
import { allowEval } from "./compile/source.js";
import { Engines } from "./engine/engines.js";
import { checkFlag, checkKeys } from "./options.js";

export interface InitOptions {
  /** `postcard-wasm/postcard.wasm`, compiled, for hosts that forbid compiling at run time. */
  module?: WebAssembly.Module | undefined;
  /** `false` never tries `new Function`, so that a strict page logs no violation. */
  eval?: boolean | undefined;
}

/** @internal */
export const engines: Engines = /* @__PURE__ */ new Engines({ hex, stamp });

/** Adapts to a strict host. It is optional, and comes before the first message. */
export function init(options: InitOptions = {}): void {
  checkKeys(options, "options", ["module", "eval"]);
  if (options.eval !== undefined) allowEval(checkFlag(options.eval, "eval"));
  if (options.module !== undefined) engines.use(options.module);
}
