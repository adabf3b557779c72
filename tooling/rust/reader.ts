// From types to schemas. Nothing is built until it is asked for, so one bad type fails only those that hold it.
// A type's bytes and its postcard-rpc key come from different traits, so each has a reader of its own on this base.

import * as p from "../../bindings/index.js";
import type { Warning } from "../catalogue.js";
import { NeedsFeatures } from "./build.js";
import { type Arguments, vector } from "./built-in.js";
import { emptyCrate, type Item } from "./crate.js";
import { enumSetOf } from "./enum-set.js";
import type { Impls } from "./impls.js";
import type { Known } from "./known.js";
import { Refusal, warningAt } from "./refusal.js";
import { located, SchemaCache } from "./schema-cache.js";
import { Syntax } from "./syntax.js";
import { nameOf, type Scope, type Type, type TypeOf } from "./type.js";
import type { TypeResolver } from "./type-resolver.js";

/** An empty module, in which no name of the user's can hide those of std and heapless. */
const NOWHERE = emptyCrate({ name: "", isOwn: false, marker: "", link: () => undefined }).root;

export abstract class Reader {
  protected readonly cache: SchemaCache;

  constructor(
    readonly types: TypeResolver,
    protected readonly impls: Impls,
    onWarning: (warning: Warning) => void,
  ) {
    this.cache = new SchemaCache(onWarning);
  }

  /** Throws `BadSchema`. */
  read(type: Syntax, scope: Scope): p.Schema {
    return this.cache.attempt(type, () => this.schemaIn(type, scope));
  }

  /** A struct, an enum, or an alias that has a stand-in. */
  protected abstract item(type: TypeOf<"item">): p.Schema;

  protected abstract external(type: TypeOf<"external">): p.Schema;

  protected schemaIn(type: Syntax, scope: Scope): p.Schema {
    return this.schemaOf(this.types.of(type, scope));
  }

  protected schemaOf(type: Type): p.Schema {
    return located(type.at, () => {
      switch (type.kind) {
        case "item":
          return this.item(type);
        case "external":
          return this.external(type);
        case "tuple":
          return type.args.length ? p.tuple(type.args.map((arg) => this.schemaOf(arg))) : p.unit;
        case "slice":
          return vector(this.#argumentsOf(type));
        case "array":
          return p.array(this.schemaOf(type.args[0]), Number(this.types.constants.countOf(type.args[1]).value));
        case "constant":
          throw new Refusal(type.at, `\`${type.at.text}\` is a constant`, "name a type here");
        case "refused":
          throw type.refusal;
      }
    });
  }

  protected checkFeatures({ needs }: Item): void {
    if (needs.length) throw new NeedsFeatures(needs);
  }

  protected known(type: TypeOf<"external">, known: Exclude<Known, { tooOld: string }>): p.Schema {
    if ("builtIn" in known) return known.builtIn(this.#argumentsOf(type));
    const parameters = new Map<string, Type>();
    for (const [index, parameter] of known.parameters.entries()) {
      const argument = argumentOf(type, index);
      // `[T; N]` names the parts of an array.
      const parts = parameter.startsWith("[") && argument.kind === "array" ? argument.args : [argument];
      for (const [part, name] of (parameter.match(/\w+/g) ?? []).slice(0, parts.length).entries())
        parameters.set(name, parts[part]);
      if (parameter.startsWith("[") && argument.kind !== "array") throw lacksArgument(type);
    }
    const schemaOf = (text: string): p.Schema =>
      this.schemaIn(Syntax.ofType(text, type.at.place), { module: NOWHERE, parameters });
    if (typeof known.layout === "string") return schemaOf(known.layout);
    return p.enum(Object.fromEntries(Object.entries(known.layout).map(([name, text]) => [name, schemaOf(text)])));
  }

  #argumentsOf(type: Type & { args: Type[] }): Arguments {
    return {
      schema: (index) => this.schemaOf(argumentOf(type, index)),
      isByte: (index) => nameOf(argumentOf(type, index)) === "u8",
      capacity: (index) => {
        // Source always gives one. `--type 'Vec<Row>'` need not, though the crate's `Vec` is heapless's.
        if (!type.args[index]) return undefined;
        try {
          return Number(this.types.constants.countOf(type.args[index]).value);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          const { at } = type.args[index];
          const remedy = /--assume [\w:]+=NUMBER/.exec(error.message)?.[0];
          const text = `the capacity \`${at.text}\` cannot be worked out, so its type is read as unbounded, which changes no byte`;
          this.cache.warn(warningAt(at, remedy ? `${text}; to bound it, add ${remedy}` : text));
          return undefined;
        }
      },
      enumSet: (index) => {
        const member = argumentOf(type, index);
        if (member.kind === "refused") throw member.refusal;
        if (member.kind !== "item" || member.item.syntax.kind !== "EnumItem") {
          const key = nameOf(type);
          throw new Refusal(
            type.at,
            `the enum of \`${key}\` is not in this source`,
            `give its integer, as in --assume '${key}=u16'`,
          );
        }
        this.checkFeatures(member.item);
        const discriminants = (): bigint[] => [...this.types.constants.discriminantsOf(member.item).values()];
        return enumSetOf(member.item, discriminants, () => this.schemaOf(member));
      },
    };
  }
}

function argumentOf(type: Type & { args: Type[] }, index: number): Type {
  if (!type.args[index]) throw lacksArgument(type);
  return type.args[index];
}

function lacksArgument({ at }: Type): Refusal {
  return new Refusal(at, `\`${at.text}\` lacks an argument`, "write out the type in full");
}
