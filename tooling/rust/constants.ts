// The values of a source's integer constants: `const` items, associated constants and the discriminants of enums.

import { type Item, type Module, pathOf } from "./crate.js";
import type { Impls } from "./impls.js";
import { evaluateInteger, type Integer, integerConstant, isIntegerType } from "./integers.js";
import type { Meaning } from "./meaning.js";
import { variantsOf } from "./members.js";
import { Refusal } from "./refusal.js";
import type { StandIns } from "./stand-ins.js";
import { Syntax } from "./syntax.js";
import { nameOf, parametersOf, type Scope, type Type, topOf } from "./type.js";

/** What constants need of the type resolver, which in turn needs them for the lengths of arrays. */
interface Resolver {
  of(type: Syntax, scope: Scope): Type;
  meaningOf(path: Syntax, module: Module, argumentCount: number): Meaning;
  /** Runs a step that may recurse, within the resolver's limits. */
  nested<T>(at: Syntax, step: () => T): T;
  warnOfOtherForm(item: Item): void;
}

export class Constants {
  readonly #values = new Map<Syntax, Integer | Refusal>();

  /** Names in a stand-in count from `home`. */
  constructor(
    private readonly types: Resolver,
    private readonly impls: Impls,
    private readonly standIns: StandIns,
    private readonly home: Module,
  ) {}

  /** The value of a type that stands where a number is wanted. */
  countOf(type: Type): Integer {
    if (type.kind === "constant") return type;
    throw type.kind === "refused" ? type.refusal : unknownConstant(type.at);
  }

  /** The value of a `const` item, if it is an integer. */
  valueOf(item: Item): Integer | undefined {
    return this.assumed([pathOf(item)], item.syntax) ?? this.#member({ kind: "item", item, rest: [] }, item.syntax);
  }

  /** The number of each variant of an enum, by its name. */
  discriminantsOf(item: Item): Map<string, bigint> {
    let value = -1n;
    const scope = topOf(item.module);
    return new Map(
      (variantsOf(item) ?? []).map(({ syntax }) => {
        const written = syntax.after("=");
        value = written ? this.types.nested(written, () => this.evaluate(written, scope, "i128")).value : value + 1n;
        return [syntax.children[0].identifier, value];
      }),
    );
  }

  /** The value that `--assume` gives for one of the paths. A stand-in is a constant if it starts as a number does. */
  assumed(paths: string[][], at: Syntax): Integer | undefined {
    const standIn = this.standIns
      .named(paths)
      .find(({ value }) => typeof value === "string" && /^[\s(]*([\d-]|[ui]\d+::)/.test(value));
    if (!standIn) return undefined;
    this.standIns.used.add(standIn.key);
    const [expression] = Syntax.ofType(`[u8; ${standIn.value}]`, at.place).parts.slice(1);
    return this.standIns.within(standIn, () => this.evaluate(expression, topOf(this.home), "usize"));
  }

  evaluate(expression: Syntax, scope: Scope, expected?: string): Integer {
    const named = (at: Syntax): Integer => {
      const [first, ...rest] = at.segments;
      const parameter = scope.parameters.get(first);
      if (parameter && parameter.kind !== "item") return this.countOf(parameter);
      const assumed = (path: string[]): Integer | undefined => this.assumed([path, at.segments], at);
      const found = assumed([]);
      if (found) return found;
      const meaning: Meaning = parameter
        ? { kind: "item", item: parameter.item, rest }
        : this.types.meaningOf(at, scope.module, 0);
      const integer =
        meaning.kind === "item"
          ? (assumed([...pathOf(meaning.item), ...meaning.rest]) ?? this.#member(meaning, at))
          : (assumed(meaning.path) ?? integerConstant(meaning.path.slice(-2)));
      if (!integer) throw unknownConstant(at);
      return integer;
    };
    return evaluateInteger(expression, named, expected);
  }

  /** A constant, one that is associated with a type, or a variant's discriminant. */
  #member({ item, rest: [member] }: Meaning & { kind: "item" }, at: Syntax): Integer | undefined {
    const found = member ? this.impls.memberOf(item, "ConstItem", member) : { syntax: item.syntax, impl: item };
    if (!found) {
      const value = this.discriminantsOf(item).get(member);
      return value === undefined ? undefined : { value };
    }
    const { syntax, impl } = found;
    this.types.warnOfOtherForm(item);
    const [written, expression] = [syntax.after(":"), syntax.after("=")];
    if (syntax.kind !== "ConstItem" || !written || !expression || parametersOf(impl.syntax).length) return undefined;
    const scope: Scope = { module: impl.module, parameters: new Map([["Self", { kind: "item", item, args: [], at }]]) };
    const work = (): Integer | Refusal => {
      try {
        const name = nameOf(this.types.of(written, scope));
        const type = isIntegerType(name) ? name : undefined;
        return { value: this.types.nested(at, () => this.evaluate(expression, scope, type)).value, type };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const key = member ? `${item.name}::${member}` : item.name;
        return error.message.includes("--assume") ? error : new Refusal(syntax, error.reason, valueRemedy(key));
      }
    };
    const result = this.#values.get(syntax) ?? work();
    this.#values.set(syntax, result);
    if (result instanceof Refusal) throw result;
    return result;
  }
}

function valueRemedy(name: string): string {
  const pair = name.startsWith("<") ? `'${name}=NUMBER'` : `${name}=NUMBER`;
  return `use a literal, or give its value with --assume ${pair}, or in \`types\``;
}

export function unknownConstant(at: Syntax): Refusal {
  return new Refusal(at, `the constant \`${at.text}\` is not defined in this source`, valueRemedy(at.text));
}
