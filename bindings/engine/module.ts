import { fromBase64 } from "./base64.js";

/** The smallest module that needs SIMD: `(module (func (local v128)))`. */
const SIMD_PROBE = "AGFzbQEAAAABBAFgAAADAgEACgYBBAEBews=";

/** Throws if the host lacks what every engine needs. A policy that forbids compiling still allows `validate`. */
export function checkHost(options?: ErrorOptions): void {
  if (typeof WebAssembly === "undefined") {
    const remedy = "run Node without --jitless, or turn the browser's JIT on for this site";
    throw new Error(`postcard-wasm needs WebAssembly, which this host lacks or has turned off: ${remedy}`, options);
  }
  if (!WebAssembly.validate(fromBase64(SIMD_PROBE))) {
    const remedy = "use a current runtime and, on x86, a processor or virtual machine with SSE4.1 turned on";
    throw new Error(`postcard-wasm needs WebAssembly SIMD, which this host lacks: ${remedy}`, options);
  }
}

/** @internal */
export function compileEngine(inlined: string): WebAssembly.Module {
  const binary = fromBase64(inlined);
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    // The host is short of memory or of stack, which is the caller's to report.
    if (cause instanceof RangeError) throw cause;
    checkHost({ cause });
    if (!WebAssembly.validate(binary)) {
      throw new Error("postcard-wasm needs WebAssembly 2.0, which this host lacks: use a current runtime", { cause });
    }
    const remedy = "add 'wasm-unsafe-eval' to the policy's script-src, or pass a compiled module to init";
    throw new Error(`postcard-wasm may not compile WebAssembly here: ${remedy}`, { cause });
  }
}
