// Attributes and doc comments, with `cfg` and `cfg_attr` applied.

import {
  ALWAYS,
  type Condition,
  type Configuration,
  conditionKey,
  featuresFor,
  holds,
  nested,
  type Verdict,
} from "./cfg.js";
import { type Meta, metaOf } from "./meta.js";
import type { Refusal } from "./refusal.js";
import { Syntax } from "./syntax.js";

/** An item, a field or a variant, with what stands before it. */
export interface Annotated extends Condition {
  syntax: Syntax;
  attributes: Meta[];
  /** Its attributes before `cfg_attr` is applied. */
  written: Meta[];
  /** The configuration for what lies inside it. */
  configuration: Configuration;
  /** Features that are off, but that any firmware which sends this type has on. */
  needs: string[];
  doc: string;
}

/** The children of a list or a module that `wanted` picks, each with its attributes. */
export function annotated(
  parent: Syntax,
  configuration: Configuration,
  wanted: (kind: string) => boolean,
): Annotated[] {
  const found: Annotated[] = [];
  let metas: Meta[] = [];
  for (const syntax of parent.all.flatMap((child) => (child.kind === "AttributeItem" ? child.all : [child]))) {
    const meta = syntax.child("MetaItem");
    if (syntax.kind === "Attribute") {
      if (meta) metas.push(metaOf(meta.children));
    } else if (syntax.kind.endsWith("Comment")) {
      const value = docOf(syntax.text);
      if (value !== undefined) metas.push({ name: "doc", path: ["doc"], value, list: [], text: "", at: syntax });
    } else if (wanted(syntax.kind)) {
      found.push(annotate(syntax, metas, configuration));
      metas = [];
    }
  }
  return found;
}

/** The entries inside every attribute of one name, such as each thing that `derive` lists. */
export function entriesOf({ attributes }: Annotated, name: string): Meta[] {
  return attributes
    .filter((meta) => meta.name === name)
    .flatMap(({ list, doubt, under }) => list.map((meta) => ({ ...meta, doubt, under })));
}

/** Other formats' crates have traits and derives with serde's names. */
export function isSerdeName(path: string[]): boolean {
  return (
    /Serialize|Deserialize/.test(path.at(-1) ?? "") && !/^(rkyv|borsh|Borsh|miniserde|ark_|Canonical)/.test(path[0])
  );
}

/** Whether text such as `cfg(unix)` holds. */
export function verdictOn(cfg: string, at: Syntax, configuration: Configuration): Verdict {
  return annotated(Syntax.ofExpansion(`#[${cfg}] struct S;`, at), configuration, () => true)[0]?.enabled ?? false;
}

/** The attributes at the top of a module, such as `#![cfg(...)]`. */
export function innerAttributes(module: Syntax, configuration: Configuration): Annotated {
  const written = module.all.flatMap((child) =>
    child.kind === "InnerAttribute" ? (child.child("MetaItem") ?? []) : [],
  );
  return annotate(
    module,
    written.map(({ children }) => metaOf(children)),
    configuration,
  );
}

function annotate(syntax: Syntax, written: Meta[], outer: Configuration): Annotated {
  const { gates, isSure } = serdeGates(written, outer);
  const key = isSure ? "granted" : "presumed";
  const configuration = gates.length ? { ...outer, [key]: [...(outer[key] ?? []), ...gates.map(conditionKey)] } : outer;
  const { granted = [], presumed } = configuration;
  const attributes = expand(
    written,
    presumed ? { ...configuration, granted: [...granted, ...presumed] } : configuration,
  );
  const conditions = attributes.filter(({ name }) => name === "cfg");
  const lines = attributes.flatMap(({ name, value }) =>
    name === "doc" && value !== undefined ? [value.replace(/^ /, "")] : [],
  );
  return {
    syntax,
    attributes,
    written,
    configuration,
    needs: gates.flatMap(({ name, value = "" }) =>
      isSure && name === "feature" && !outer.features.includes(value) ? (outer.prefix ?? "") + value : [],
    ),
    doc: lines.join("\n").trim(),
    ...conditions
      .map(({ list, doubt }) => ({
        enabled: doubt ?? holds(list[0], outer),
        awaits: featuresFor(list[0], true, outer),
      }))
      .reduce(nested, ALWAYS),
  };
}

function expand(metas: Meta[], configuration: Configuration, doubt?: Refusal, under?: Meta): Meta[] {
  return metas.flatMap((meta) => {
    if (meta.name !== "cfg_attr") return [{ ...meta, doubt, under }];
    const verdict = holds(meta.list[0], configuration);
    return verdict ? expand(meta.list.slice(1), configuration, verdict === true ? doubt : verdict, meta.list[0]) : [];
  });
}

/**
 * The conditions without which an item has no serde at all, as in `cfg_attr(feature = "serde", derive(Serialize))`.
 * They must hold in any firmware that sends the type, so within that item they are taken to. If it has several ways to
 * serde, these are the first, and are not sure.
 */
function serdeGates(written: Meta[], configuration: Configuration): { gates: Meta[]; isSure: boolean } {
  const derivesSerde = ({ name, list }: Meta): boolean =>
    name === "derive" && list.some(({ path }) => isSerdeName(path));
  const gates = written
    .filter(({ name, list }) => name === "cfg_attr" && list.some(derivesSerde))
    .map(({ list }) => list[0]);
  const needed = (gate: Meta): Meta[] => (gate.name === "all" ? gate.list.flatMap(needed) : [gate]);
  const isGated =
    gates.length && !written.some(derivesSerde) && !gates.some((gate) => holds(gate, configuration) === true);
  return { gates: isGated ? needed(gates[0]) : [], isSure: new Set(gates.map(conditionKey)).size === 1 };
}

function docOf(comment: string): string | undefined {
  if (/^\/\/\/(?!\/)/.test(comment)) return comment.slice(3).trimEnd();
  return /^\/\*\*(?![*/])/.test(comment) ? comment.slice(3, -2).replace(/^[ \t]*\* ?/gm, "") : undefined;
}
