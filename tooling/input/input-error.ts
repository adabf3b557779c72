import { printable } from "../../bindings/wording.js";

/** Text that is not what it should be. */
export class InputError extends Error {
  constructor(
    readonly line: number,
    readonly reason: string,
    readonly offset: number = 0,
  ) {
    super(printable(`line ${line}: ${reason}`));
  }
}
