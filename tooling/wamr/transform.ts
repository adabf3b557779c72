// A transform for `asc`, after which WAMR runs a module safely in less than a page of 64 KiB.

import type binaryen from "assemblyscript/binaryen";

interface Parser {
  parseFile(text: string, path: string, isEntry: boolean): void;
}

/** WAMR allocates up to `__heap_base`, but checks each access against the next multiple of this. */
const HOST_PAGE: number = 4096;
const HEAP_BASE: string = "~lib/memory/__heap_base";
/** The stack of the incremental runtime, which WAMR is right to guard. */
const STACK_POINTER: string = "~lib/memory/__stack_pointer";

export default class WamrTransform {
  /** Set by `asc`, so that this file works with the user's copy of the compiler. */
  declare readonly binaryen: typeof binaryen;

  /** WAMR shrinks the memory only if it finds these two exports. */
  afterParse(parser: Parser): void {
    parser.parseFile("export { __data_end, __heap_base };", "postcard-wasm-wamr.ts", true);
  }

  afterCompile(module: binaryen.Module): void {
    const { init } = this.binaryen.getGlobalInfo(module.getGlobal(HEAP_BASE));
    const end = Math.ceil(this.numberIn(init) / HOST_PAGE) * HOST_PAGE;
    module.removeGlobal(HEAP_BASE);
    module.addGlobal(HEAP_BASE, this.binaryen.i32, false, module.i32.const(end));
    this.initializeOnStart(module, end);
  }

  /**
   * WAMR takes the first mutable i32 that starts between 1 and `__heap_base` for a stack pointer, and traps when it is set
   * to a value outside that stack. So each such variable starts at zero, and the start function gives it its value.
   */
  private initializeOnStart(module: binaryen.Module, end: number): void {
    const { ConstId, getExpressionId, getFunctionInfo, getGlobalInfo, i32, none } = this.binaryen;
    const steps = Array.from({ length: module.getNumGlobals() }, (_, index) => module.getGlobalByIndex(index))
      .map(getGlobalInfo)
      .filter(({ name, type, mutable, init }) => mutable && type === i32 && init && name !== STACK_POINTER)
      .filter(({ init }) => getExpressionId(init) === ConstId && this.numberIn(init) > 0 && this.numberIn(init) <= end)
      .map(({ name, init }) => {
        const value = module.i32.const(this.numberIn(init));
        module.removeGlobal(name);
        module.addGlobal(name, i32, true, module.i32.const(0));
        return module.global.set(name, value);
      });
    if (steps.length === 0) return;
    const start = module.getStart();
    if (start) steps.push(module.call(getFunctionInfo(start).name, [], none));
    module.setStart(module.addFunction("~wamr/start", none, none, [], module.block(null, steps)));
  }

  private numberIn(constant: binaryen.ExpressionRef): number {
    return Number((this.binaryen.getExpressionInfo(constant) as binaryen.ConstInfo).value) >>> 0;
  }
}
