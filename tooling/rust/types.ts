// From a type as it is written to what it names, with aliases, parameters and constants filled in.

import { evaluate, integerConstant } from "./constants.js";
import type { Item, Module } from "./crate.js";
import type { Meaning, Names } from "./names.js";
import { Refusal, type Syntax } from "./syntax.js";

export type Type = { at: Syntax } & (
  | { kind: "item"; item: Item; args: Type[] }
  /** `globs` are those that a lone name may have come from. */
  | { kind: "external"; path: string[]; args: Type[]; globs: string[][]; module: Module }
  | { kind: "tuple" | "slice" | "array"; args: Type[] }
  | { kind: "constant"; value: bigint }
  /** It only fails if its schema is needed, which it is not inside a `PhantomData`. */
  | { kind: "refused"; refusal: Refusal }
);

export interface Scope {
  module: Module;
  /** The generic parameters, and `Self`. */
  parameters: Map<string, Type>;
}

const MAX_NESTING = 200;

export class Types {
  readonly #constants = new Map<Item, bigint>();
  #nesting = 0;

  /** `isSupplied` says whether the user gave a schema for an alias, so that it must stay as it is. */
  constructor(
    readonly names: Names,
    private readonly isSupplied: (item: Item) => boolean,
  ) {}

  of(syntax: Syntax, scope: Scope): Type {
    try {
      return this.#nested(syntax, () => this.#resolve(syntax, scope));
    } catch (refusal) {
      if (refusal instanceof Refusal) return { kind: "refused", refusal, at: syntax };
      throw refusal;
    }
  }

  /** The scope inside a generic item, given its arguments. */
  scopeOf(type: Type & { kind: "item" }): Scope {
    const { item, args, at } = type;
    const scope: Scope = { module: item.module, parameters: new Map([["Self", type]]) };
    const parameters = parametersOf(item);
    for (const [index, parameter] of parameters.entries()) {
      const fallback = parameter.after("=");
      const argument = args[index] ?? (fallback && this.of(fallback, scope));
      if (!argument || args.length > parameters.length) {
        const example = `${item.name}<${parameters.map(({ kind }) => (kind === "ConstParameter" ? "8" : "u8")).join(", ")}>`;
        throw new Refusal(at, `\`${item.name}\` is generic`, `give its arguments, as in ${example}`);
      }
      const [name] = parameter.find((kind) => kind === "TypeIdentifier" || kind === "BoundIdentifier");
      scope.parameters.set(name.identifier, argument);
    }
    return scope;
  }

  #resolve(at: Syntax, scope: Scope): Type {
    const inner = (): Type[] => at.parts.map((part) => this.of(part, scope));
    switch (at.kind) {
      case "ReferenceType":
        return inner()[0];
      case "UnitType":
      case "TupleType":
        return at.parts.length === 1 && !at.child(",") ? inner()[0] : { kind: "tuple", args: inner(), at };
      case "ArrayType":
        return { kind: at.child(";") ? "array" : "slice", args: inner(), at };
      case "TypeIdentifier":
      case "ScopedTypeIdentifier":
      case "GenericType":
        return this.#named(at, scope);
      default:
        if (/Type$|Macro/.test(at.kind))
          throw new Refusal(at, `the bytes of \`${at.text}\` cannot be told`, "use a concrete type");
        return { kind: "constant", value: this.#constant(at, scope), at };
    }
  }

  #named(at: Syntax, scope: Scope): Type {
    const path = at.segments;
    const parameter = scope.parameters.get(path[0]);
    if (parameter && path.length === 1) return parameter;
    const args = at.child("TypeArgList")?.parts.map((part) => this.of(part, scope)) ?? [];
    const meaning = this.names.resolve(path, scope.module, at);
    if (meaning.kind === "external") {
      const globs = meaning.path.length === 1 ? this.names.foreignGlobs(scope.module) : [];
      return { kind: "external", path: meaning.path, args, globs, module: scope.module, at };
    }
    if (meaning.kind === "module" || meaning.rest.length) {
      // A primitive is hidden by a module of its name only where a path goes on into that.
      return { kind: "external", path, args, globs: [], module: scope.module, at };
    }
    const { item } = meaning;
    if (item.syntax.kind === "ConstItem") return { kind: "constant", value: this.#constant(at, scope), at };
    const type = { kind: "item", item, args, at } as const;
    const target = item.syntax.kind === "TypeItem" && !this.isSupplied(item) && item.syntax.after("=");
    checkSyntax(item);
    return target ? this.of(target, this.scopeOf(type)) : type;
  }

  #constant(expression: Syntax, scope: Scope): bigint {
    return evaluate(expression, (at) => {
      const [first, ...rest] = at.segments;
      const parameter = scope.parameters.get(first);
      if (parameter?.kind === "constant") return parameter.value;
      if (parameter?.kind === "refused") throw parameter.refusal;
      const meaning: Meaning =
        parameter?.kind === "item"
          ? { kind: "item", item: parameter.item, rest }
          : this.names.resolve(at.segments, scope.module, at);
      const value =
        meaning.kind === "item"
          ? this.#valueOf(meaning.item, meaning.rest, at)
          : integerConstant(meaning.path.slice(-2));
      if (value === undefined) {
        throw new Refusal(
          at,
          `the constant \`${at.text}\` is not defined in this source`,
          "give the crate's folder, or use a literal",
        );
      }
      return value;
    });
  }

  #valueOf(item: Item, [member]: string[], at: Syntax): bigint | undefined {
    const constant = member ? associatedConstant(item, member) : item.syntax;
    const expression = constant?.kind === "ConstItem" && constant.after("=");
    if (!expression) return undefined;
    const scope: Scope = { module: item.module, parameters: new Map([["Self", { kind: "item", item, args: [], at }]]) };
    const value = this.#constants.get(item) ?? this.#nested(at, () => this.#constant(expression, scope));
    if (!member) this.#constants.set(item, value);
    return value;
  }

  #nested<T>(at: Syntax, go: () => T): T {
    if (this.#nesting >= MAX_NESTING)
      throw new Refusal(at, "this never comes to an end", "check for a definition that refers to itself");
    this.#nesting++;
    try {
      return go();
    } finally {
      this.#nesting--;
    }
  }
}

/** An item's type and const parameters. */
export function parametersOf({ syntax }: Item): Syntax[] {
  const all = syntax.child("TypeParamList")?.parts ?? [];
  return all.filter(({ kind, text }) => kind !== "Attribute" && !text.startsWith("'"));
}

export function checkSyntax({ syntax, damage }: Item): void {
  const error = damage ?? syntax.firstError();
  if (error)
    throw new Refusal(
      error,
      "this is not valid Rust, or is a form that the reader lacks",
      "check that it compiles, or write it more plainly",
    );
}

/** A type as Rust would print it. With `qualified`, two types have one name only if they are the same. */
export function nameOf(type: Type, qualified = false): string {
  const args = "args" in type ? type.args.map((arg) => nameOf(arg, qualified)) : [];
  const generic = (path: string[]): string =>
    (qualified ? path.join("::") : path.at(-1)) + (args.length ? `<${args.join(", ")}>` : "");
  switch (type.kind) {
    case "item":
      return generic(["crate", ...type.item.module.path, type.item.name]);
    case "external":
      return generic(type.path);
    case "tuple":
      return `(${args.join(", ")}${args.length === 1 ? "," : ""})`;
    case "slice":
    case "array":
      return `[${args.join("; ")}]`;
    case "constant":
      return String(type.value);
    case "refused":
      return type.at.text;
  }
}

/** Only one that stands in a plain `impl` beside its type, and under no `cfg`. */
function associatedConstant(item: Item, name: string): Syntax | undefined {
  const found = item.module.others
    .filter(
      ({ syntax }) => syntax.kind === "ImplItem" && !syntax.child("for") && syntax.after("impl")?.text === item.name,
    )
    .flatMap(({ syntax }) => [...syntax.find((kind) => kind === "ConstItem" || kind === "FunctionItem")])
    .filter((member) => member.kind === "ConstItem" && member.child("BoundIdentifier")?.identifier === name);
  return found.length === 1 ? found[0] : undefined;
}
