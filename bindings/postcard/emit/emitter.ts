// Walks a shape, and writes its branches, loops and calls. These are the same in both directions; a
// subclass adds what reads or writes each part.
//
// Every function is `(at, tape, end, levels)`, and returns the address after its value on the wire, or zero
// if it is not sure. It leaves the address after the value's slots in `Register.TapeEnd`.

import { MAX_COPY, MIN_LONG_RUN, Register } from "../../../assembly/engine/abi.js";
import { FIRST_FREE_LOCAL } from "../../../build/kernels.js";
import { columnsOf } from "../../schema/columns.js";
import { type Shape, type ShapeOf, UNBOUNDED } from "../../schema/shape.js";
import { isRaw } from "../dialect.js";
import {
  add,
  type Code,
  call,
  choose,
  constant,
  countDown,
  get,
  increase,
  isAbove,
  isZero,
  type Local,
  leave,
  load,
  set,
  store,
  tee,
  when,
} from "./instructions.js";
import { FIRST_FUNCTION, type Func } from "./module.js";

export const AT: Local = 0;
export const TAPE: Local = 1;
/** The end of the input. Encoding has no use for it. */
export const INPUT_END: Local = 2;
/** The levels of a recursive type that may still be entered. */
const LEVELS: Local = 3;
/** Holds a value for a few instructions, with no part of the shape between them. */
export const SCRATCH: Local = FIRST_FREE_LOCAL;

export const NOT_SURE: Code = /* @__PURE__ */ leave(/* @__PURE__ */ constant(0));

export const register = (which: Register): Code => load(4, constant(which));
export const setRegister = (which: Register, value: Code): Code => store(4, constant(which), value);

/** Moves on to the address that a kernel returns, unless that is zero. */
export const advance = (kernel: Code): Code => when(isZero(tee(AT, kernel)), NOT_SURE);

/** As `advance`, with a second kernel for what the first one leaves. */
export function advanceBy(quick: Code, thorough: Code): Code {
  return [when(isZero(tee(SCRATCH, quick)), when(isZero(tee(SCRATCH, thorough)), NOT_SURE)), set(AT, get(SCRATCH))];
}

export type Leaf = ShapeOf<"char" | "number" | "string" | "bytes">;

export abstract class Emitter {
  /** The local that has the next slot's address: the tape's own, or a column's. */
  protected slot: Local = TAPE;
  readonly #functions: Func[];
  /** The index of each separate shape's function. */
  readonly #called = new Map<Shape, number>();
  #locals = 0;

  /** `functions` are the module's, which this adds to. */
  constructor(functions: Func[]) {
    this.#functions = functions;
  }

  /** Adds the exported function of a whole value, and those that it calls. */
  emit(exportName: string, root: Shape, levels: number, prologue: Code = []): void {
    const index = this.#functions.length++;
    this.#functions[index] = { exportName, ...this.#function(root, [set(LEVELS, constant(levels)), prologue]) };
    for (const [shape, called] of this.#called) this.#functions[called] = this.#function(shape, []);
  }

  /** A value with no parts, other than a bool or a number that is only copied. */
  protected abstract leaf(shape: Leaf): Code;
  /** Up to `MAX_COPY` bytes that are the same on the wire and on the tape. */
  protected abstract copy(size: number): Code;
  /** A bool or an option's tag, which it leaves in `SCRATCH`. */
  protected abstract flag(): Code;
  /** A count or a variant's index, which it leaves in `into`. */
  protected abstract index(into: Local, max: number): Code;
  /** Makes an unknown index, which `index` has just left in `SCRATCH`, that of the `other` variant. */
  protected abstract other(count: number, other: number): Code;
  /** `count` items of `size` bytes that are only copied. */
  protected abstract block(count: Local, size: number): Code;
  /** Calls the kernel for a long run of varints, and returns its result. */
  protected abstract run(size: number, signed: number): Code;
  /** Moves the tape past one of `columns` columns. */
  protected abstract column(count: Local, size: number, columns: number): Code;
  /** For items that take no bytes. */
  protected abstract charge(count: Code): Code;
  /** Comes at each function's start and end, after each call, and before each turn of a loop. */
  protected abstract checkBounds(): Code;
  /** Writes parts of which only one runs, or none. */
  protected abstract branches(parts: (() => Code)[]): Code[];

  #function(shape: Shape, prologue: Code): Func {
    this.#locals = 1;
    const body = [prologue, this.checkBounds(), this.#inline(shape), this.checkBounds()];
    return { body: [body, setRegister(Register.TapeEnd, get(TAPE)), get(AT)], locals: this.#locals };
  }

  #local(): Local {
    return FIRST_FREE_LOCAL + this.#locals++;
  }

  #item(shape: Shape): Code {
    return shape.separate ? this.#call(shape, get(LEVELS)) : this.#inline(shape);
  }

  #inline(shape: Shape): Code {
    switch (shape.kind) {
      case "unit":
        return [];
      case "bool":
        return this.flag();
      case "number":
        return isRaw(shape) && !shape.safe ? this.copy(shape.type.size) : this.leaf(shape);
      case "char":
      case "string":
      case "bytes":
        return this.leaf(shape);
      case "option":
        return [this.flag(), when(get(SCRATCH), this.branches([() => this.#item(shape.inner)]))];
      case "list":
        return shape.view === "columns" ? this.#columns(shape) : this.#list(shape);
      case "tuple":
      case "record":
        return shape.items.map((item) => this.#item(item));
      case "map": {
        const count = this.#local();
        return [this.index(count, shape.max), this.#repeat(count, [shape.key, shape.value])];
      }
      case "enum": {
        const index = this.index(SCRATCH, shape.other === undefined ? shape.bodies.length : UNBOUNDED);
        const bodies = this.branches(shape.bodies.map((body) => () => (body ? this.#item(body) : [])));
        return [
          index,
          shape.other === undefined ? [] : this.other(shape.bodies.length, shape.other),
          choose(
            get(SCRATCH),
            bodies.map((code, at) => shape.bodies[at] && code),
            NOT_SURE,
          ),
        ];
      }
      case "any":
        return NOT_SURE;
      case "transform":
        return this.#item(shape.inner);
      case "recur":
        return [when(isZero(get(LEVELS)), NOT_SURE), this.#call(shape.target, add(get(LEVELS), constant(-1)))];
    }
  }

  #call(target: Shape, levels: Code): Code {
    const index = this.#called.get(target) ?? this.#functions.length++;
    this.#called.set(target, index);
    return [
      // As in the interpreter, a call of a type of no bytes is charged by its weight.
      target.empty ? this.charge(constant(target.weight)) : [],
      advance(call(FIRST_FUNCTION + index, [get(AT), get(TAPE), get(INPUT_END), levels])),
      set(TAPE, register(Register.TapeEnd)),
      this.checkBounds(),
    ];
  }

  #list({ item, length, max }: ShapeOf<"list">): Code {
    const number = item.kind === "number" && !item.safe ? item : undefined;
    const size = number?.type.size ?? 0;
    if (number && isRaw(number) && length && size * length <= MAX_COPY) return this.copy(size * length);

    const count = this.#local();
    const counting = length === undefined ? this.index(count, max) : set(count, constant(length));
    if (number && isRaw(number)) return [counting, this.block(count, size)];
    const mayBeLongRun = number && !number.order && size <= 4 && (length ?? max) >= MIN_LONG_RUN;
    return [counting, mayBeLongRun ? this.#longRun(count, number) : [], this.#repeat(count, [item])];
  }

  /** Leaves in `count` the items that the kernel did not do. */
  #longRun(count: Local, { type }: ShapeOf<"number">): Code {
    return when(isAbove(get(count), constant(MIN_LONG_RUN - 1)), [
      setRegister(Register.Count, get(count)),
      setRegister(Register.TapeEnd, get(TAPE)),
      set(AT, this.run(type.size, Number(type.signed))),
      set(count, register(Register.Count)),
      set(TAPE, register(Register.TapeEnd)),
    ]);
  }

  /** `tape/columns.ts` has the layout. Each column's place stays in a local while the rows run. */
  #columns(list: ShapeOf<"list">): Code {
    const count = this.#local();
    const columns = columnsOf(list).map((column) => ({ ...column, place: column.size ? this.#local() : TAPE }));
    const direct = columns.filter(({ size }) => size);
    const row = (): Code =>
      columns.map(({ shape, place }) => {
        this.slot = place;
        const code = this.#item(shape);
        this.slot = TAPE;
        return code;
      });
    return [
      this.index(count, list.max),
      direct.map(({ size, place }) => [set(place, get(TAPE)), this.column(count, size, direct.length)]),
      this.#repeat(count, [list.item], row),
    ];
  }

  /** Repeats the counted rows of `parts`. `row` may write one in its own way. */
  #repeat(count: Local, parts: Shape[], row = (): Code => parts.map((part) => this.#item(part))): Code {
    const charge = parts.every((part) => part.empty) ? this.charge(get(count)) : [];
    return [charge, countDown(count, this.checkBounds(), this.branches([row]))];
  }

  /** Passes a slot of a fixed size. */
  protected pass(size: number): Code {
    return increase(this.slot, size);
  }
}
