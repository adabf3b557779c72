// The parts of an emitted function that go from the tape to the wire. The bindings have checked the values
// and their limits, and the output has room for any tape of this length, so only a joined string can fail.

import { COLUMN_GAP, Op, Register } from "../../../assembly/engine/abi.js";
import { isRaw } from "../dialect.js";
import { AT, advance, advanceBy, Emitter, type Leaf, register, SCRATCH, TAPE } from "./emitter.js";
import {
  add,
  type Code,
  constant,
  get,
  increase,
  type Local,
  load,
  move,
  multiply,
  set,
  store,
  tee,
} from "./instructions.js";
import { imported, inline, varintKernel } from "./kernels.js";

export class EncodeEmitter extends Emitter {
  protected override leaf(shape: Leaf): Code {
    const [at, slot] = [get(AT), get(this.slot)];
    const inFull = (op: Op, operand: number, signed = 0): Code =>
      imported("putLeaf", at, slot, [op, operand, signed].map(constant));

    switch (shape.kind) {
      case "char":
        return [advance(inFull(Op.Char, 4)), this.pass(4)];
      // Bytes lie on the tape as a string that is not joined does.
      case "bytes":
      case "string": {
        const short = inline("putShortString", at, slot, constant(shape.max));
        const code = shape.hasRest ? advance(inFull(Op.Rest, 0)) : advanceBy(short, inFull(Op.String, shape.max));
        return [code, set(TAPE, register(Register.TapeEnd))];
      }
      case "number": {
        const { size } = shape.type;
        const signed = Number(shape.type.signed);
        if (isRaw(shape)) return this.copy(size);
        if (shape.order || size > 8)
          return [advance(inFull(shape.order ? Op.Reverse : Op.Wide, size, signed)), this.pass(size)];
        const word = inline(varintKernel("put", size), at, slot, constant(signed));
        return [size < 8 ? set(AT, word) : advanceBy(word, inFull(Op.Run, size, signed)), this.pass(size)];
      }
    }
  }

  protected override copy(size: number): Code {
    return [move(size, get(AT), get(this.slot)), increase(AT, size), this.pass(size)];
  }

  protected override flag(): Code {
    return [store(1, get(AT), tee(SCRATCH, load(1, get(this.slot)))), increase(AT, 1), this.pass(1)];
  }

  protected override index(into: Local): Code {
    return [set(AT, inline("putIndex", get(AT), tee(into, load(4, get(TAPE))))), this.pass(4)];
  }

  protected override other(): Code {
    return [];
  }

  protected override block(count: Local, size: number): Code {
    return [
      inline("copy", get(AT), get(TAPE), tee(SCRATCH, multiply(get(count), constant(size)))),
      [AT, TAPE].map((place) => set(place, add(get(place), get(SCRATCH)))),
    ];
  }

  protected override run(size: number, signed: number): Code {
    return imported("putRun", get(AT), constant(size), constant(signed));
  }

  protected override column(count: Local, size: number): Code {
    return [set(TAPE, add(get(TAPE), multiply(get(count), constant(size)))), this.pass(COLUMN_GAP)];
  }

  protected override charge(): Code {
    return [];
  }

  protected override checkBounds(): Code {
    return [];
  }

  protected override branches(parts: (() => Code)[]): Code[] {
    return parts.map((part) => part());
  }
}
