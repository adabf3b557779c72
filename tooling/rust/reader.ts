// From types to schemas. Nothing is built until it is asked for, so one bad type fails only those that hold it.

import { badSchema, type Path, PostcardError } from "../../bindings/errors.js";
import * as p from "../../bindings/index.js";
import { isStackOverflow } from "../../bindings/limits.js";
import { nodeOf } from "../../bindings/schema/node.js";
import { describe } from "../../protocols/rpc/description.js";
import type { NamedType } from "../../protocols/rpc/named-type.js";
import { withOrigin } from "../origin.js";
import { adapted } from "./adapters.js";
import { entriesOf } from "./attributes.js";
import type { Crate, Item, Module } from "./crate.js";
import { define } from "./definition.js";
import { defineForKeys } from "./described.js";
import { Impls } from "./impls.js";
import { type Arguments, knownType, vector } from "./known.js";
import { Names } from "./names.js";
import { SUPPLY } from "./serde.js";
import { Refusal, Syntax } from "./syntax.js";
import { checkSyntax, nameOf, type Scope, type Type, Types } from "./types.js";

/** Schemas or Rust types, by the name or the path of what they stand in for. */
export type Supplied = Readonly<Record<string, p.Schema | string>>;

/** A generic type that holds a larger instance of itself never ends, and its name shows that first. */
const MAX_NAME_LENGTH = 2000;

/** The type only has serde under these features, so all that it names must be read with them on. */
export class NeedsFeatures {
  constructor(readonly features: string[]) {}
}

export class Reader {
  readonly impls: Impls;
  readonly #types: Types;
  /** By qualified name. A type that is still being built is there as `undefined`. */
  readonly #built = new Map<string, { schema: p.Schema | undefined }>();
  readonly #path: Path = [];
  #twin: Reader | undefined;
  readonly #replacing = new Set<string>();
  readonly #suppliedGenerics = new Map<string, string>();

  constructor(
    readonly crate: Crate,
    private readonly supplied: Supplied,
    /** Builds types as `derive(Schema)` describes them, and not as serde sends them. */
    private readonly isForKeys = false,
  ) {
    const names = new Names(crate.root);
    this.impls = new Impls(crate, names);
    this.#types = new Types(names, (item) => this.#keyFor(pathOf(item)) !== undefined);
  }

  /** The schema of a type that is written in `module`. */
  read(type: Syntax, module: Module): p.Schema {
    return this.#attempt(this.#types.of(type, { module, parameters: new Map() }));
  }

  #attempt(resolved: Type): p.Schema {
    const type = resolved.at;
    const known = new Set(this.#built.keys());
    this.#path.splice(0, Infinity, type.segments.at(-1) ?? "");
    try {
      return this.#schemaOf(resolved);
    } catch (error) {
      // What was built on the way may refer to the type that failed.
      for (const key of this.#built.keys()) if (!known.has(key)) this.#built.delete(key);
      if (isStackOverflow(error)) throw badSchema(`${type.place}: \`${type.text}\` nests too deep`);
      throw error instanceof Refusal
        ? badSchema(error.message, { path: this.#path.length > 1 ? [...this.#path] : [] })
        : error;
    }
  }

  #schemaOf(type: Type): p.Schema {
    return located(type.at, () => {
      switch (type.kind) {
        case "item":
          return this.#suppliedFor(pathOf(type.item), type.at, type.args) ?? this.#defined(type);
        case "external":
          return this.#suppliedFor(type.path, type.at, type.args) ?? this.#external(type);
        case "tuple":
          return type.args.length ? p.tuple(type.args.map((arg) => this.#schemaOf(arg))) : p.unit;
        case "slice":
          return vector(this.#argumentsOf(type));
        case "array":
          return p.array(this.#schemaOf(type.args[0]), this.#argumentsOf(type).count(1));
        case "constant":
          throw new Refusal(type.at, `\`${type.at.text}\` is a constant`, "name a type here");
        case "refused":
          throw type.refusal;
      }
    });
  }

  #defined(type: Type & { kind: "item" }): p.Schema {
    const key = nameOf(type, true);
    const known = this.#built.get(key);
    if (known) return known.schema ?? p.lazy(() => known.schema as p.Schema);
    if (key.length > MAX_NAME_LENGTH)
      throw new Refusal(
        type.at,
        "this generic type grows without end",
        "make it refer to itself with the same arguments",
      );

    const { item } = type;
    checkSyntax(item);
    if (item.needs.length) throw new NeedsFeatures(item.needs);
    const scope = this.#types.scopeOf(type);
    const entry: { schema: p.Schema | undefined } = { schema: undefined };
    this.#built.set(key, entry);
    if (this.isForKeys) {
      this.impls.checkDescribed(item);
      entry.schema = located(item.syntax, () =>
        defineForKeys(item, (syntax) => this.#schemaOf(this.#types.of(syntax, scope))),
      );
      return entry.schema;
    }
    const { schema, docs } = located(item.syntax, () =>
      define(item, {
        derived: this.impls.derivedFor(item),
        schemaOf: (syntax) => this.#schemaOf(this.#types.of(syntax, scope)),
        schemaWith: (module, syntax) => this.#adapted(module, syntax, scope),
        inside: (step, go) => {
          this.#path.push(step);
          const result = go();
          this.#path.pop();
          return result;
        },
      }),
    );
    const described = (): NamedType => {
      this.#twin ??= new Reader(this.crate, this.supplied, true);
      return { ...describe(nodeOf(this.#twin.#attempt(type), "a type")), name: nameOf(type) };
    };
    entry.schema = withOrigin(schema, { name: nameOf(type), docs }, described);
    return entry.schema;
  }

  #external(type: Type & { kind: "external" }): p.Schema {
    const { path, globs, args, at, module } = type;
    const hasMacros = module.others.some(
      ({ syntax }) => /^[\w:]+\s*!/.test(syntax.text) && !syntax.text.startsWith("macro_rules"),
    );
    const known = knownType(path, globs, args.length, this.crate.isAlone && !hasMacros);
    if (known) return known(this.#argumentsOf(type));
    const name = path[path.length - 1];
    const off = [module, ...this.crate.modules]
      .flatMap(({ names }) => names.get(name) ?? [])
      .find(({ enabled }) => !enabled);
    if (off)
      throw new Refusal(
        at,
        `\`${name}\` is switched off by the cfg at ${off.at.place}`,
        "choose features with --features, or in `features`",
      );
    const isLocal = path.length === 1 || ["crate", "super", "self"].includes(path[0]);
    const [error] = this.crate.errors;
    const hint = isLocal ? `${error ? `mend the syntax at ${error.place}` : "give the crate's folder"}, or ` : "";
    throw new Refusal(at, `the type \`${path.join("::")}\` is not known`, hint + SUPPLY);
  }

  #adapted(module: Syntax, field: Syntax, scope: Scope): p.Schema {
    const meaning = this.#types.names.resolve(module.segments, scope.module, module);
    const schema = located(module, () => {
      const supplied = this.#suppliedFor(module.segments, module);
      if (supplied || meaning.kind === "module") return supplied;
      if (meaning.kind === "external") return adapted(meaning.path, () => this.#schemaOf(this.#types.of(field, scope)));
      // A copy of another crate's type, made for serde to derive from.
      const isRemote = entriesOf(meaning.item, "serde").some(({ name }) => name === "remote");
      return isRemote ? this.#schemaOf(this.#types.of(module, scope)) : undefined;
    });
    if (!schema)
      throw new Refusal(
        module,
        `the bytes that #[serde(with = "${module.text}")] gives are not known`,
        `for \`${module.text}\`, ${SUPPLY}`,
      );
    return schema;
  }

  #argumentsOf({ args, at }: Type & { args: Type[] }): Arguments {
    const argument = (index: number): Type => {
      if (!args[index]) throw new Refusal(at, `\`${at.text}\` lacks an argument`, "write out the type in full");
      return args[index];
    };
    return {
      schema: (index) => this.#schemaOf(argument(index)),
      isByte: (index) => nameOf(argument(index)) === "u8",
      count(index) {
        const type = argument(index);
        if (type.kind === "constant") return Number(type.value);
        if (type.kind === "refused") throw type.refusal;
        throw new Refusal(
          type.at,
          `the constant \`${type.at.text}\` is not defined in this source`,
          "give the crate's folder, or use a literal",
        );
      },
    };
  }

  /** The longest end of a path that the user gave a schema for. A schema is never its own stand-in. */
  #keyFor(path: string[], generics = ""): string | undefined {
    const keys = Object.keys(this.supplied).filter((key) => !this.#replacing.has(key));
    const ends = path.map((_, start) => path.slice(start).join("::") + generics);
    return ends.map((end) => keys.find((key) => key.replace(/\s/g, "") === end)).find((key) => key);
  }

  #suppliedFor(path: string[], at: Syntax, args: Type[] = []): p.Schema | undefined {
    const generics = args.length ? `<${args.map((arg) => nameOf(arg)).join()}>`.replaceAll(" ", "") : "";
    const key = this.#keyFor(path, generics) ?? this.#keyFor(path);
    if (key === undefined) return undefined;
    if ((this.#suppliedGenerics.get(key) ?? generics) !== generics) {
      throw new Refusal(
        at,
        `one schema is supplied for several forms of \`${key}\``,
        `supply one for \`${key}${generics}\``,
      );
    }
    this.#suppliedGenerics.set(key, generics);
    const supplied = this.supplied[key];
    if (typeof supplied !== "string") return supplied;
    this.#replacing.add(key);
    try {
      return this.#schemaOf(
        this.#types.of(Syntax.ofType(supplied, at.place), { module: this.crate.root, parameters: new Map() }),
      );
    } finally {
      this.#replacing.delete(key);
    }
  }
}

export function pathOf({ module, name }: Item): string[] {
  return ["crate", ...module.path, name];
}

/** Gives a place to what a schema's constructor refuses. */
function located<T>(at: Syntax, go: () => T): T {
  try {
    return go();
  } catch (error) {
    if (!(error instanceof PostcardError)) throw error;
    throw new Refusal(at, error.message.replace(/^\w+: /, ""), `change it, or for the type that has it, ${SUPPLY}`);
  }
}
