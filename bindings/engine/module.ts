import { fromBase64 } from "./base64.js";

/** @internal */
export function compileEngine(inlined: string): WebAssembly.Module {
  try {
    return new WebAssembly.Module(fromBase64(inlined));
  } catch (cause) {
    const remedy = "add 'wasm-unsafe-eval' to the policy's script-src, or pass a compiled module to init";
    throw new Error(`postcard-wasm may not compile WebAssembly here: ${remedy}`, { cause });
  }
}
