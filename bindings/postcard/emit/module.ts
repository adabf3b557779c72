// Puts functions together as a WebAssembly module that imports the engine's kernels and memory.

import { KERNEL_LOCALS, PARAMETERS } from "../../../build/kernels.js";
import { type Code, END, I32, integer } from "./instructions.js";
import { IMPORTS } from "./kernels.js";

/** Its parameters, its own locals and its one result are all i32. */
export interface Func {
  /** Those that follow the kernels' locals. */
  locals: number;
  body: Code;
  exportName?: string;
}

const enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

const enum External {
  Function = 0,
  Memory = 2,
}

const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const ANY_SIZE = [0, 0];
const MAX_PARAMETERS = 6;

/** The index of a module's first own function. Imports come before it. */
export const FIRST_FUNCTION: number = /* @__PURE__ */ Object.keys(IMPORTS).length;

export function moduleOf(functions: Func[]): Uint8Array<ArrayBuffer> {
  // A type's index is its number of parameters.
  const types = Array.from({ length: MAX_PARAMETERS + 1 }, (_, count) => [
    FUNCTION_TYPE,
    vector(new Array(count).fill(I32)),
    vector([I32]),
  ]);
  const fromEngine = (field: string, ...what: Code[]): Code => [name("engine"), name(field), what];
  const imports = Object.entries(IMPORTS).map(([kernel, count]) => fromEngine(kernel, External.Function, count));
  const exports = functions.flatMap(({ exportName }, index) =>
    exportName ? [[name(exportName), External.Function, integer(FIRST_FUNCTION + index)]] : [],
  );
  const bodies = functions.map(({ locals, body }) =>
    sized([vector([...KERNEL_LOCALS, [integer(locals), I32]]), body, END]),
  );
  const section = (id: Section, entries: Code[]): Code => [id, sized(vector(entries))];
  return new Uint8Array(
    flatten([
      MAGIC_AND_VERSION,
      section(Section.Type, types),
      section(Section.Import, [...imports, fromEngine("memory", External.Memory, ANY_SIZE)]),
      section(
        Section.Function,
        functions.map(() => PARAMETERS),
      ),
      section(Section.Export, exports),
      section(Section.Code, bodies),
    ]),
  );
}

function vector(items: Code[]): Code {
  return [integer(items.length), items];
}

function sized(code: Code): Code {
  return vector(flatten(code));
}

/** Names are ASCII. */
function name(text: string): Code {
  return vector(Array.from(text, (letter) => letter.charCodeAt(0)));
}

/** `Array.prototype.flat` is many times slower. */
function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (let index = 0; index < code.length; index++) flatten(code[index], bytes);
  return bytes;
}
