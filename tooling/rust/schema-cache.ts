// The schemas of the structs and enums built so far. Each is built once, and one that is refused is refused once.

import { badSchema, type Path, PostcardError } from "../../bindings/errors.js";
import * as p from "../../bindings/index.js";
import { isStackOverflow } from "../../bindings/limits.js";
import { MAX_HEIGHT } from "../../bindings/schema/node.js";
import type { Warning } from "../catalogue.js";
import { Refusal, SUPPLY } from "./refusal.js";
import type { Syntax } from "./syntax.js";
import { nameOf, type Type } from "./type.js";

interface Entry {
  /** `undefined` while it is being built. */
  schema?: p.Schema;
  /** `path` starts at the type that was asked for, and the steps inside this type start at index `from`. */
  failure?: { refusal: Refusal; path: Path; from: number };
  /** How deep types nest in it. */
  height: number;
  warnings: Warning[];
  holds: Set<Entry>;
}

/** A generic type that holds a larger instance of itself never ends. Its growing name is the first sign of that. */
const MAX_NAME_LENGTH = 2000;
/** Generic types that each hold two forms of the next have a million forms after twenty steps. */
const MAX_FORMS = 10_000;

/** A type further in than this is built first, on its own, so that a long chain does not overflow the stack. */
const MAX_OPEN = 100;

/** Thrown to have `attempt` build one type on its own, and then start again. */
class FirstBuild {
  constructor(readonly build: () => p.Schema) {}
}

export class SchemaCache {
  readonly #putFirst = new Set<string>();
  readonly #entries = new Map<string, Entry>();
  readonly #reported = new Set<Entry>();
  #open: Entry[] = [];
  #path: Path = [];
  /** What this attempt has added. */
  #added: string[] = [];
  #forms = 0;
  /** Whether this attempt has met a type inside itself, or a bound that depends on where it started. */
  #isEntangled = false;

  /** `onWarning` gets the warnings of a type only once all of it has been read. */
  constructor(private readonly onWarning: (warning: Warning) => void) {}

  /** Builds a type that was asked for. A refusal becomes a `BadSchema`. */
  attempt(at: Syntax, build: () => p.Schema): p.Schema {
    const jobs = [build];
    for (;;) {
      const whole: Entry = { height: 0, warnings: [], holds: new Set() };
      [this.#open, this.#path, this.#added] = [[whole], [at.segments.at(-1) ?? ""], []];
      [this.#forms, this.#isEntangled] = [0, false];
      try {
        const schema = jobs[jobs.length - 1]();
        if (jobs.pop() !== build) continue;
        this.#report(whole);
        return schema;
      } catch (error) {
        this.#discardUnfinished();
        if (error instanceof FirstBuild) jobs.push(error.build);
        else if (isStackOverflow(error))
          throw badSchema(`\`${at.text}\` nests too deep; flatten the types that it holds`);
        else if (!(error instanceof Refusal)) throw error;
        else if (jobs.pop() === build)
          throw badSchema(error.message, { path: this.#path.length > 1 ? [...this.#path] : [] });
      }
    }
  }

  /** A type's stand-in may hold the type itself, so `role` keeps the two apart. */
  define(type: Type & { args: Type[] }, build: () => p.Schema, role = ""): p.Schema {
    const key = role + nameOf(type, true);
    const known = this.#entries.get(key);
    const entry: Entry = known ?? { height: 0, warnings: [], holds: new Set() };
    this.#open[this.#open.length - 1].holds.add(entry);
    if (entry.schema) return entry.schema;
    if (entry.failure) {
      this.#path.push(...entry.failure.path.slice(entry.failure.from, entry.failure.from + MAX_HEIGHT));
      throw entry.failure.refusal;
    }
    const isEndless = key.length > MAX_NAME_LENGTH || (type.args.length > 0 && ++this.#forms > MAX_FORMS);
    this.#isEntangled ||= !!known || isEndless;
    if (known) return p.lazy(() => entry.schema as p.Schema);
    if (isEndless)
      throw new Refusal(
        type.at,
        "this generic type grows without end",
        "make it refer to itself with the same arguments",
      );
    if (this.#open.length > MAX_OPEN && !type.args.length && !this.#putFirst.has(key)) {
      this.#putFirst.add(key);
      throw new FirstBuild(() => this.define(type, build, role));
    }

    const from = this.#path.length;
    this.#entries.set(key, entry);
    this.#added.push(key);
    this.#open.push(entry);
    try {
      const schema = build();
      entry.height = [...entry.holds].reduce((most, { height }) => Math.max(most, height), 0) + 1;
      if (entry.height > MAX_HEIGHT)
        throw new Refusal(placeOf(type), `this nests more than ${MAX_HEIGHT} deep`, "flatten the types");
      entry.schema = schema;
      return schema;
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

  /** In a cycle, even a finished type may refer to one that failed. */
  #discardUnfinished(): void {
    for (const key of this.#added) {
      const entry = this.#entries.get(key);
      if (this.#isEntangled || !(entry?.schema || entry?.failure)) this.#entries.delete(key);
    }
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

/** An error about a whole type names its definition and not one use, since the cache gives it for every use. */
export function placeOf(type: Type): Syntax {
  return type.kind === "item" ? type.item.syntax : type.at;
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
