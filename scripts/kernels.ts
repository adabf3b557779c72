// Turns each function of `assembly/targets/kernels.ts` into instructions that do what a call of it would:
// they take its arguments from the stack, and leave its result there.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import binaryen from "assemblyscript/binaryen";
import { compileTarget, sourceHash } from "./wasm.js";

/** An emitted function's own parameters, all i32. The kernels' locals follow them. */
const PARAMETERS = 4;

/** The types of the kernels' locals, in the order in which an emitted function declares them. */
const TYPES = [
  { name: "i32", id: binaryen.i32, code: 0x7f, zero: "(i32.const 0)" },
  { name: "i64", id: binaryen.i64, code: 0x7e, zero: "(i64.const 0)" },
  { name: "v128", id: binaryen.v128, code: 0x7b, zero: "(v128.const i64x2 0 0)" },
];

/** The locals of each type that all kernels share. */
const LOCALS_OF_A_TYPE = 12;

const DECLARATIONS = TYPES.map(({ code }) => [LOCALS_OF_A_TYPE, code]);

const LOCAL_SET = 0x21;

const FILE = "build/kernels.ts";

export async function buildKernels(): Promise<void> {
  const stamp = `// ${sourceHash()}\n`;
  if (!existsSync(FILE) || !readFileSync(FILE, "utf8").startsWith(stamp)) writeFileSync(FILE, stamp + (await source()));
}

async function source(): Promise<string> {
  const module = binaryen.readBinary(await compileTarget("kernels", "speed"));
  const kernels = Array.from({ length: module.getNumExports() }, (_, index) =>
    binaryen.getExportInfo(module.getExportByIndex(index)),
  )
    .filter(({ kind }) => kind === binaryen.ExternalFunction)
    .map(({ name, value }) => [name, Buffer.from(inlinable(name, module.getFunction(value))).toString("base64")]);
  return `export const PARAMETERS: number = ${PARAMETERS};
/** Pairs of a count and a type. */
export const KERNEL_LOCALS: number[][] = ${JSON.stringify(DECLARATIONS)};
export const FIRST_FREE_LOCAL: number = ${PARAMETERS + TYPES.length * LOCALS_OF_A_TYPE};
export const KERNELS = ${JSON.stringify(Object.fromEntries(kernels), undefined, 2)};
`;
}

function inlinable(name: string, kernel: binaryen.FunctionRef): number[] {
  const { params, vars, results, body } = binaryen.getFunctionInfo(kernel);
  const arity = binaryen.expandType(params).length;
  const used = TYPES.map(() => 0);
  const locals = [...binaryen.expandType(params), ...vars].map((id) => {
    const type = TYPES.findIndex((known) => known.id === id);
    if (type < 0 || used[type] === LOCALS_OF_A_TYPE) throw new Error(`kernel ${name} has more locals than there are`);
    return { index: PARAMETERS + type * LOCALS_OF_A_TYPE + used[type]++, zero: TYPES[type].zero };
  });

  const text = binaryen
    .emitText(body)
    .replace(/(local\.\w+) \$(\d+)/g, (_, access, own) => `${access} ${locals[own].index}`)
    .replaceAll("(return", "(br $kernel");
  if (/\((call|global)/.test(text)) throw new Error(`kernel ${name} calls a function or uses a global:\n${text}`);

  // A function's locals start at zero, and its code may rely on that.
  const clearing = locals.slice(arity).map(({ index, zero }) => `(local.set ${index} ${zero})`);
  const result = results === binaryen.none ? "" : "(result i32)";
  const taking = locals.slice(0, arity).map(({ index }) => [LOCAL_SET, index]);
  return [...taking.reverse().flat(), ...assemble(result, `(block $kernel ${result} ${clearing.join(" ")} ${text})`)];
}

/** The instructions of a function with the locals of an emitted one. */
function assemble(result: string, text: string): Uint8Array {
  const locals = TYPES.map(({ name }) => ` ${name}`.repeat(LOCALS_OF_A_TYPE)).join("");
  const head = `(param${" i32".repeat(PARAMETERS)}) ${result} (local${locals})`;
  const binary = Buffer.from(binaryen.parseText(`(module (memory 1) (func ${head} ${text}))`).emitBinary());
  const declarations = Buffer.from([TYPES.length, ...DECLARATIONS.flat()]);
  const start = binary.indexOf(declarations);
  if (start < 0) throw new Error("Binaryen has changed the order of a function's locals");
  // The module ends with the function's `end`.
  return binary.subarray(start + declarations.length, -1);
}
