// The schemas of the structs and enums built so far. Each is built once, and one that is refused is refused once.

import { badSchema, type Path, PostcardError } from "../../bindings/errors.js";
import * as p from "../../bindings/index.js";
import { isStackOverflow } from "../../bindings/limits.js";
import { MAX_HEIGHT } from "../../bindings/schema/node.js";
import type { Warning } from "../catalogue.js";
import { SUPPLY } from "./serde.js";
import { Refusal, type Syntax } from "./syntax.js";
import { nameOf, type Type } from "./type.js";

interface Entry {
  /** `undefined` while it is being built. */
  schema?: p.Schema;
  /** With the way from the type that was asked for, of which this one's part starts at `from`. */
  failure?: { refusal: Refusal; path: Path; from: number };
  warnings: Warning[];
  holds: Set<Entry>;
}

/** A generic type that holds a larger instance of itself never ends, and its name shows that first. */
const MAX_NAME_LENGTH = 2000;
/** Generic types that each hold two forms of the next have a million forms after twenty steps. */
const MAX_FORMS = 20_000;

export class Built {
  readonly #entries = new Map<string, Entry>();
  readonly #reported = new Set<Entry>();
  #open: Entry[] = [];
  #path: Path = [];
  /** What this attempt has added. */
  #added: string[] = [];
  #forms = 0;
  /** Whether this attempt has met a type inside itself, or a bound that depends on where it started. */
  #isEntangled = false;

  /** `onWarning` hears of those in a type that was read whole. */
  constructor(private readonly onWarning: (warning: Warning) => void) {}

  /** Builds a type that was asked for. A refusal becomes a `BadSchema`. */
  attempt(at: Syntax, build: () => p.Schema): p.Schema {
    const whole: Entry = { warnings: [], holds: new Set() };
    [this.#open, this.#path, this.#added] = [[whole], [at.segments.at(-1) ?? ""], []];
    [this.#forms, this.#isEntangled] = [0, false];
    try {
      const schema = build();
      this.#report(whole);
      return schema;
    } catch (error) {
      // What was built on the way may refer to the type that failed.
      if (this.#isEntangled || !(error instanceof Refusal)) for (const key of this.#added) this.#entries.delete(key);
      if (isStackOverflow(error)) throw badSchema(`${at.place}: \`${at.text}\` nests too deep`);
      throw error instanceof Refusal
        ? badSchema(error.message, { path: this.#path.length > 1 ? [...this.#path] : [] })
        : error;
    }
  }

  /** A type's stand-in may hold the type itself, so `role` keeps the two apart. */
  define(type: Type & { args: Type[] }, build: () => p.Schema, role = ""): p.Schema {
    const key = role + nameOf(type, true);
    const known = this.#entries.get(key);
    const entry: Entry = known ?? { warnings: [], holds: new Set() };
    this.#open[this.#open.length - 1].holds.add(entry);
    if (entry.schema) return entry.schema;
    if (entry.failure) {
      this.#path.push(...entry.failure.path.slice(entry.failure.from));
      throw entry.failure.refusal;
    }
    const isEndless = key.length > MAX_NAME_LENGTH || (type.args.length > 0 && ++this.#forms > MAX_FORMS);
    this.#isEntangled ||= !!known || isEndless || this.#open.length > MAX_HEIGHT;
    if (known) return p.lazy(() => entry.schema as p.Schema);
    if (isEndless)
      throw new Refusal(
        type.at,
        "this generic type grows without end",
        "make it refer to itself with the same arguments",
      );
    if (this.#open.length > MAX_HEIGHT)
      throw new Refusal(type.at, `this nests more than ${MAX_HEIGHT} deep`, "flatten the types");

    const from = this.#path.length;
    this.#entries.set(key, entry);
    this.#added.push(key);
    this.#open.push(entry);
    try {
      entry.schema = build();
      return entry.schema;
    } catch (refusal) {
      if (refusal instanceof Refusal) entry.failure = { refusal, path: this.#path, from };
      throw refusal;
    } finally {
      this.#open.pop();
    }
  }

  /** Notes a field or a variant in the path of any error. */
  inside<T>(step: string | number, go: () => T): T {
    this.#path.push(step);
    const result = go();
    this.#path.pop();
    return result;
  }

  warn(warning: Warning): void {
    this.#open[this.#open.length - 1].warnings.push(warning);
  }

  #report(whole: Entry): void {
    const reached = new Set([whole]);
    for (const entry of reached) {
      this.#reported.add(entry);
      for (const warning of entry.warnings) this.onWarning(warning);
      for (const held of entry.holds) if (!this.#reported.has(held)) reached.add(held);
    }
  }
}

/** Gives a place to what a schema's constructor refuses. */
export function located<T>(at: Syntax, go: () => T): T {
  try {
    return go();
  } catch (error) {
    if (!(error instanceof PostcardError)) throw error;
    throw new Refusal(at, error.message.replace(/^\w+: /, ""), `change it, or for the type that has it, ${SUPPLY}`);
  }
}
