import { checkArgument, checkFlag, checkKeys } from "./arguments.js";
import { allowEval } from "./compile/source.js";
import type { Engines } from "./engine/engines.js";
import { checkHost } from "./engine/module.js";

export interface InitOptions {
  /** A `WebAssembly.Module` of this entry's `.wasm` file, for hosts that forbid compiling at run time. */
  module?: object | undefined;
  /** `false` never tries `new Function`, so that a strict page logs no violation. */
  eval?: boolean | undefined;
}

/** The `init` of every entry. */
export function initEngines(engines: Engines, options: InitOptions): void {
  checkKeys(options, "options", ["module", "eval"]);
  const { module } = options;
  if (options.eval !== undefined) allowEval(checkFlag(options.eval, "eval"));
  if (module === undefined) return;
  checkHost();
  const { stamp } = engines;
  const isOurs = module instanceof WebAssembly.Module && WebAssembly.Module.customSections(module, stamp).length > 0;
  checkArgument(isOurs, "module", `a WebAssembly.Module of this version's ${stamp.split(" ")[0]}`, module);
  engines.compiled = module;
  engines.mayCompile = false;
}
