// The text of one generated function. Nothing from a schema enters it except through `literal`
// or `constant`, so a name can never become code.

let allowed = true;
let serial = 0;

export function allowEval(allow: boolean): void {
  allowed = allow;
}

export function isEvalAllowed(): boolean {
  return allowed;
}

export function literal(name: string): string {
  return JSON.stringify(name);
}

export class Source {
  /** Bytes of tape that the code has passed, but not yet added to its variable `at`. */
  #passed = 0;
  #depth = 1;
  #locals = 0;
  readonly #lines: string[] = [];
  readonly #prelude: string[] = [];
  readonly #constants = new Map<unknown, string>();

  /** A name that nothing else in this function has. */
  local(hint: string): string {
    return `${hint}${this.#locals++}`;
  }

  /** The name by which the code reaches a value of ours. */
  constant(value: unknown, hint: string): string {
    const name = this.#constants.get(value) ?? this.local(hint);
    this.#constants.set(value, name);
    return name;
  }

  /** As `constant`, for many at once. */
  constants<Values extends object>(values: Values): Record<keyof Values, string> {
    const names = Object.entries(values).map(([hint, value]) => [hint, this.constant(value, hint)]);
    return Object.fromEntries(names);
  }

  /** Adds a line before the function. */
  declare(text: string): void {
    this.#prelude.push(text);
  }

  line(text: string): void {
    this.#lines.push("  ".repeat(this.#depth) + text);
  }

  /** Adds the lines of a template that starts with a line break, less the indent of its first. */
  lines(template: string): void {
    const [, ...lines] = template.split("\n");
    const indent = lines[0].length - lines[0].trimStart().length;
    for (const line of lines) this.line(line.slice(indent));
  }

  /** Evaluates an expression here, once, and returns the name of its value. */
  bind(expression: string, hint = "value"): string {
    const name = this.local(hint);
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  /** Passes `size` bytes of tape, and returns an expression for their address. */
  slot(size: number): string {
    const address = this.#passed ? `at + ${this.#passed}` : "at";
    this.#passed += size;
    return address;
  }

  /** Brings `at` up to date, as it must be wherever control flow parts or meets. */
  settle(): void {
    if (this.#passed) this.line(`at += ${this.#passed};`);
    this.#passed = 0;
  }

  /** Adds `head { ... }`, with what `fill` adds inside. The caller settles first. */
  block(head: string, fill: () => void): void {
    this.line(`${head} {`);
    this.#depth++;
    fill();
    this.settle();
    this.#depth--;
    this.line("}");
  }

  /**
   * Runs `fill` to write a function's body, and makes the function. Returns `undefined` if the host
   * will not: a page's policy, a flag, or a `Function` that was replaced at any time.
   */
  static compile<Compiled>(parameters: string, fill: (source: Source) => void): Compiled | undefined {
    if (!allowed) return undefined;
    const source = new Source();
    fill(source);
    // V8 shares type feedback between functions of equal text. The serial number keeps each one's own.
    const text = ['"use strict";', `// ${serial++}`, ...source.#prelude, `return function self(${parameters}) {`];
    try {
      const make = new Function(...source.#constants.values(), [...text, ...source.#lines, "};"].join("\n"));
      return make(...source.#constants.keys());
    } catch (refusal) {
      // Each further try would log another violation of the policy.
      if (refusal instanceof EvalError) allowed = false;
      return undefined;
    }
  }
}
