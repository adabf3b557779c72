// The parts of an emitted function that go from the wire to the tape.
//
// It checks its bounds now and then, and not for each part. Between two checks it may read past the
// input, and take what it finds there for values; the next check then gives up. `hasRoom` makes sure
// of the memory for that, which lies after both the input and the tape.

import { MAX_COPY, MAX_UNCHECKED, Op, Register } from "../../../assembly/engine/abi.js";
import { UNBOUNDED } from "../../schema/shape.js";
import { isRaw } from "../dialect.js";
import {
  AT,
  advance,
  advanceBy,
  Emitter,
  INPUT_END,
  type Leaf,
  NOT_SURE,
  register,
  SCRATCH,
  setRegister,
  TAPE,
} from "./emitter.js";
import {
  add,
  type Code,
  constant,
  get,
  increase,
  isAbove,
  isZero,
  type Local,
  load,
  move,
  multiply,
  set,
  store,
  tee,
  when,
} from "./instructions.js";
import { imported, inline, varintKernel } from "./kernels.js";

/** No part passes more than `MAX_COPY` bytes of tape, or of input that it has not checked itself. */
const MAX_UNCHECKED_PARTS = MAX_UNCHECKED / MAX_COPY;

export class DecodeEmitter extends Emitter {
  /** The most parts that may have run since the last check. */
  #unchecked = 0;

  protected override leaf(shape: Leaf): Code {
    const [at, slot] = [get(AT), get(this.slot)];
    const inFull = (op: Op, operand: number, signed = 0): Code =>
      imported("takeLeaf", at, slot, get(INPUT_END), [op, operand, signed].map(constant));

    switch (shape.kind) {
      case "char":
        return this.#part(advance(inFull(Op.Char, 4)), 4);
      case "bytes":
        return this.#part(advance(inFull(shape.isRest ? Op.Rest : Op.Bytes, shape.max)), 8);
      case "string": {
        const short = inline("takeShortString", at, slot, get(INPUT_END), constant(shape.max));
        return this.#part(advanceBy(short, inFull(Op.String, shape.max)), 8);
      }
      case "number": {
        const { size } = shape.type;
        const signed = Number(shape.type.signed);
        const word = (): Code => inline(varintKernel("take", size), at, slot, constant(signed));
        let code: Code;
        if (isRaw(shape)) code = this.#copied(size);
        else if (shape.order) code = advance(inFull(Op.Reverse, size));
        else if (size > 8) code = advance(inFull(Op.Wide, size, signed));
        else code = size < 8 ? advance(word()) : advanceBy(word(), inFull(Op.Run, size, signed));
        const isSafe = imported("isSafe", slot, constant(size), constant(signed));
        return this.#part([code, shape.safe ? when(isZero(isSafe), NOT_SURE) : []], size);
      }
    }
  }

  protected override copy(size: number): Code {
    return this.#part(this.#copied(size), size);
  }

  protected override flag(): Code {
    const check = when(isAbove(tee(SCRATCH, load(1, get(AT))), constant(1)), NOT_SURE);
    return this.#part([check, store(1, get(this.slot), get(SCRATCH)), increase(AT, 1)], 1);
  }

  protected override index(into: Local, max: number): Code {
    const check = max === UNBOUNDED ? [] : when(isAbove(get(into), constant(max)), NOT_SURE);
    return this.#part([advance(inline("takeIndex", get(AT), get(TAPE))), set(into, load(4, get(TAPE))), check], 4);
  }

  protected override other(count: number, other: number): Code {
    const slot = add(get(TAPE), constant(-4));
    return when(isAbove(get(SCRATCH), constant(count - 1)), store(4, slot, tee(SCRATCH, constant(other))));
  }

  protected override block(count: Local, size: number): Code {
    return [
      this.#stretch(imported("takeBlock", get(AT), get(INPUT_END), get(count), constant(size))),
      set(AT, add(get(AT), multiply(get(count), constant(size)))),
      this.checkBounds(),
    ];
  }

  protected override run(size: number, signed: number): Code {
    return imported("takeRun", get(AT), get(INPUT_END), constant(size), constant(signed));
  }

  protected override column(count: Local, size: number, columns: number): Code {
    return this.#stretch(
      imported("reserveColumn", get(AT), get(INPUT_END), get(count), constant(size), constant(columns)),
    );
  }

  protected override charge(count: Code): Code {
    return when(isZero(inline("chargeEmpty", count)), NOT_SURE);
  }

  protected override checkBounds(): Code {
    this.#unchecked = 0;
    return [
      when(isAbove(get(AT), get(INPUT_END)), NOT_SURE),
      when(isZero(inline("hasRoom", get(TAPE))), when(isZero(imported("makeRoom", get(TAPE))), NOT_SURE)),
    ];
  }

  protected override branches(parts: (() => Code)[]): Code[] {
    const before = this.#unchecked;
    let most = before;
    const code = parts.map((part) => {
      this.#unchecked = before;
      const branch = part();
      most = Math.max(most, this.#unchecked);
      return branch;
    });
    this.#unchecked = most;
    return code;
  }

  /** Code that fills one slot of `size` bytes, after a check if one is due. */
  #part(code: Code, size: number): Code {
    const check = this.#unchecked < MAX_UNCHECKED_PARTS ? [] : this.checkBounds();
    this.#unchecked++;
    return [check, code, this.pass(size)];
  }

  #copied(size: number): Code {
    return [move(size, get(this.slot), get(AT)), increase(AT, size)];
  }

  /** For a kernel that moves `Register.TapeEnd` on, and returns a `Status`. */
  #stretch(kernel: Code): Code {
    return [setRegister(Register.TapeEnd, get(TAPE)), when(kernel, NOT_SURE), set(TAPE, register(Register.TapeEnd))];
  }
}
