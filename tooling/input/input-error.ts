import { printable } from "../../bindings/wording.js";

/** Text that is not what it should be. */
export class InputError extends Error {
  constructor(line: number, reason: string) {
    super(printable(`line ${line}: ${reason}`));
  }
}
