// A type with its names resolved, and its aliases, parameters and constants filled in.

import { type Item, type Module, pathOf } from "./crate.js";
import type { Integer } from "./integers.js";
import type { Known } from "./known.js";
import type { External } from "./meaning.js";
import type { Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";

export type Type = { at: Syntax } & (
  | { kind: "item"; item: Item; args: Type[] }
  | (External & { args: Type[]; known: Known | undefined })
  | { kind: "tuple" | "slice" | "array"; args: Type[] }
  | ({ kind: "constant" } & Integer)
  /** It only fails if its schema is needed, which it is not inside a `PhantomData`. */
  | { kind: "refused"; refusal: Refusal }
);

export type TypeOf<Kind> = Type & { kind: Kind };

export interface Scope {
  module: Module;
  /** The generic parameters, and `Self`. */
  parameters: Map<string, Type>;
}

/** The scope at the top of a module, which has no parameters. */
export function topOf(module: Module): Scope {
  return { module, parameters: new Map() };
}

/** A type as Rust would print it. With `qualified`, two types have one name only if they are the same. */
export function nameOf(type: Type, qualified = false): string {
  const args = "args" in type ? type.args.map((arg) => nameOf(arg, qualified)) : [];
  const generic = (path: string[], home: string): string =>
    (qualified ? `${home} ${path.join("::")}` : path.at(-1)) + (args.length ? `<${args.join(", ")}>` : "");
  switch (type.kind) {
    case "item":
      return generic(pathOf(type.item), type.item.module.crate.marker);
    case "external":
      return generic(type.known ? [type.known.name] : type.path, type.known?.crate ?? "");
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

/** An item's type and const parameters. */
export function parametersOf(item: Syntax): Syntax[] {
  const all = item.child("TypeParamList")?.parts ?? [];
  return all.filter(({ kind, text }) => kind !== "Attribute" && !text.startsWith("'"));
}

export function parameterName(parameter: Syntax): string {
  const [name] = parameter.find((kind) => kind === "TypeIdentifier" || kind === "BoundIdentifier");
  return name.identifier;
}
