// From a type as it is written to what it names.

import type { Warning } from "../catalogue.js";
import { Constants, unknownConstant } from "./constants.js";
import { type Item, type Module, pathOf } from "./crate.js";
import type { Impls } from "./impls.js";
import { type Context, inCrate, type Known, knownType } from "./known.js";
import type { External, Meaning } from "./meaning.js";
import type { Names } from "./names.js";
import { Refusal, SUPPLY, warningAt } from "./refusal.js";
import type { Match, StandIn, StandIns } from "./stand-ins.js";
import type { Syntax } from "./syntax.js";
import { parameterName, parametersOf, type Scope, type Type, type TypeOf } from "./type.js";

// Twenty aliases that each double the last make a type of a million parts. No real one comes near these.
const MAX_NESTING = 200;
const MAX_PARTS = 10_000;

export class TypeResolver {
  readonly constants: Constants;
  readonly #aliases = new Map<Item, Type>();
  readonly #sizes = new WeakMap<Type, number>();
  readonly #contexts = new Map<Module, Context>();
  #nesting = 0;
  #steps = 0;

  /** Names in a stand-in count from `home`. With `isForKeys`, only the stand-ins for constants apply. */
  constructor(
    readonly names: Names,
    impls: Impls,
    readonly standIns: StandIns,
    readonly home: Module,
    private readonly isForKeys: boolean,
    private readonly onWarning?: (warning: Warning) => void,
  ) {
    this.constants = new Constants(
      {
        of: (type, scope) => this.of(type, scope),
        meaningOf: (path, module, count) => this.#meaningOf(path, module, count),
        nested: (at, step) => this.#nested(at, step),
        warnOfOtherForm: (item) => this.#warnOfOtherForm(item),
      },
      impls,
      standIns,
      home,
    );
  }

  of(syntax: Syntax, scope: Scope): Type {
    try {
      const type = this.#nested(syntax, () => this.#resolve(syntax, scope));
      const size = "args" in type ? type.args.reduce((sum, arg) => sum + (this.#sizes.get(arg) ?? 1), 1) : 1;
      if (size > MAX_PARTS) throw tooLarge(syntax);
      this.#sizes.set(type, size);
      return type;
    } catch (refusal) {
      if (refusal instanceof Refusal) return { kind: "refused", refusal, at: syntax };
      throw refusal;
    }
  }

  /** The scope inside a generic item, given its arguments. */
  scopeOf(type: TypeOf<"item">): Scope {
    const { item, args, at } = type;
    const scope: Scope = { module: item.module, parameters: new Map([["Self", type]]) };
    const parameters = parametersOf(item.syntax);
    for (const [index, parameter] of parameters.entries()) {
      const fallback = parameter.after("=");
      const argument = args[index] ?? (fallback && this.of(fallback, scope));
      if (!argument || args.length > parameters.length) {
        const example = `${item.name}<${parameters.map(({ kind }) => (kind === "ConstParameter" ? "8" : "u8")).join(", ")}>`;
        throw new Refusal(at, `\`${item.name}\` is generic`, `give its arguments, as in ${example}`);
      }
      scope.parameters.set(parameterName(parameter), argument);
    }
    return scope;
  }

  /** The stand-ins that name an item: by its own path, by the one that was written, or by any that leads to it. */
  standInsFor(item: Item, at: Syntax): StandIn[] {
    const leadsToIt = ({ path }: StandIn): boolean => {
      const meaning = path.length > 1 && path.at(-1) === item.name && this.names.resolve(path, this.home, at);
      return !!meaning && meaning.kind === "item" && meaning.item === item;
    };
    const others = this.standIns.all.filter(leadsToIt).map(({ path }) => path);
    return this.standIns.named([pathOf(item), at.segments, ...others]);
  }

  choose(candidates: StandIn[], args: Type[], at: Syntax): Match | undefined {
    const isTypeName = (name: string): boolean =>
      !!inCrate("std", name, 0) || this.home.crate.modules.some(({ types }) => types.has(name));
    return this.standIns.choose(candidates, args, at, isTypeName);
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
        return { ...this.constants.evaluate(at, scope, "usize"), kind: "constant", at };
    }
  }

  #named(at: Syntax, scope: Scope): Type {
    const path = at.segments;
    const parameter = scope.parameters.get(path[0]);
    if (parameter && (path.length === 1 || parameter.kind === "refused")) return parameter;
    const args = at.child("TypeArgList")?.parts.map((part) => this.of(part, scope)) ?? [];
    return this.#typeOf(parameter ? undefined : this.#meaningOf(at, scope.module, args.length), args, at, scope.module);
  }

  /** Looks a type up in the source that cargo has downloaded, which was not opened while a stand-in might apply. */
  opened(type: TypeOf<"external">): Type {
    const meaning = this.names.inDownloads(type, type.at, (found) => !!this.#known(found, type.args.length));
    return meaning === type ? type : this.#typeOf(meaning, type.args, type.at, this.home);
  }

  #typeOf(meaning: Meaning | undefined, args: Type[], at: Syntax, from: Module): Type {
    const path = at.segments;
    const assumed = meaning?.kind === "external" && this.constants.assumed([meaning.path, path], at);
    if (assumed) return { ...assumed, kind: "constant", at };
    if (meaning?.kind === "external") return { ...meaning, args, known: this.#known(meaning, args.length), at };
    if (!meaning || meaning.kind === "module" || meaning.rest.length) {
      // A primitive is hidden by a module of its name only where a path goes on into that.
      return { kind: "external", path, args, known: path.length === 1 ? inCrate("std", path[0], 0) : undefined, at };
    }
    const { item } = meaning;
    if (item.syntax.kind === "ConstItem") {
      const integer = this.constants.valueOf(item);
      if (!integer) throw unknownConstant(at);
      return { ...integer, kind: "constant", at };
    }
    // Inside a known crate, such as heapless, its own types are items and not external names.
    const { packageName = "", isOwn } = item.module.crate;
    const known = isOwn ? undefined : inCrate(packageName.replaceAll("-", "_"), item.name, args.length);
    if (known && item.module.crate === from.crate) return { kind: "external", path: pathOf(item), args, known, at };
    checkSyntax(item);
    this.#warnOfOtherForm(item);
    if (item.enabled !== true && path.length === 1) this.#checkRival(item, args.length, at, from);
    const type = { kind: "item", item, args, at } as const;
    const isAlias = item.syntax.kind === "TypeItem" && (this.isForKeys || !this.standInsFor(item, at).length);
    return isAlias ? this.aliased(type) : type;
  }

  /** As with `#[cfg(feature = "wide")] type Id = u32;` beside the `type Id = u8;` that is read. */
  #warnOfOtherForm({ module, name, syntax }: Item): void {
    for (const { entity } of (module.crate.isOwn && module.types.get(name)) || []) {
      if (entity.kind !== "item" || entity.enabled || !entity.awaits.length || entity.syntax.text === syntax.text)
        continue;
      const features = entity.awaits.join();
      const text = `\`${name}\` has another definition, which is left out; if the firmware has it, add --features ${features}`;
      this.onWarning?.(warningAt(entity.syntax, text));
    }
  }

  /** An item that may be switched off must be on in source that compiles, unless its name has another meaning. */
  #checkRival(item: Item, count: number, at: Syntax, module: Module): void {
    const path = [item.name];
    if (!this.#known({ kind: "external", path, miss: { module, rest: path } }, count)) return;
    if (this.standInsFor(item, at).length) return;
    const cause = `the type \`${item.name}\` is not known, since ${(item.enabled as Refusal).reason.replace("the type", "its meaning")}`;
    throw new Refusal(at, cause, `set that with --cfg, or ${SUPPLY}`);
  }

  /** What an alias stands for. */
  aliased(type: TypeOf<"item">): Type {
    const { item, args } = type;
    const target =
      (!args.length && this.#aliases.get(item)) || this.of(item.syntax.after("=") ?? item.syntax, this.scopeOf(type));
    if (!args.length && this.#steps <= MAX_PARTS) this.#aliases.set(item, target);
    return target;
  }

  /** A crate that cargo has downloaded is opened only for what is neither known nor supplied. */
  #meaningOf(at: Syntax, module: Module, count: number): Meaning {
    const meaning = this.names.resolve(at.segments, module, at);
    const isSettled = (found: External): boolean =>
      !!this.#known(found, count) || (!this.isForKeys && this.standIns.named([found.path, at.segments]).length > 0);
    return meaning.kind === "external" ? this.names.inDownloads(meaning, at, isSettled) : meaning;
  }

  #known(type: External, count: number): Known | undefined {
    return knownType(type, count, (module) => {
      const context = this.#contexts.get(module) ?? {
        globs: this.names.foreignGlobs(module),
        isExcerpt: module.crate.isAlone && module.crate.isOwn && module.calls.every(({ isExpanded }) => isExpanded),
      };
      this.#contexts.set(module, context);
      return context;
    });
  }

  #nested<T>(at: Syntax, go: () => T): T {
    if (!this.#nesting) this.#steps = 0;
    if (this.#nesting >= MAX_NESTING)
      throw new Refusal(at, "this never comes to an end", "check for a definition that refers to itself");
    if (++this.#steps > MAX_PARTS) throw tooLarge(at);
    this.#nesting++;
    try {
      return go();
    } finally {
      this.#nesting--;
    }
  }
}

function checkSyntax({ syntax, damage }: Item): void {
  const error = damage ?? syntax.firstError();
  if (error)
    throw new Refusal(
      error,
      "this is not valid Rust, or is a form that the reader lacks",
      "check that it compiles, or write it more plainly",
    );
}

function tooLarge(at: Syntax): Refusal {
  const cause = `\`${at.text}\` has over ${MAX_PARTS} parts once its aliases are filled in`;
  return new Refusal(at, cause, "use a struct or an array in place of some of them");
}
