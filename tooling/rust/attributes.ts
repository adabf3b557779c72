// Attributes and doc comments, with `cfg` and `cfg_attr` applied.

import { Refusal, Syntax } from "./syntax.js";

/** `name`, `name = "value"` or `name(list)`. */
export interface Meta {
  /** The last segment of its path. */
  name: string;
  path: string[];
  value: string | undefined;
  list: Meta[];
  /** All of it, with a space between its tokens. */
  text: string;
  at: Syntax;
  /** Set where a `cfg_attr` around it could not be decided. */
  doubt?: Refusal;
  /** The condition of the innermost `cfg_attr` around it. */
  under?: Meta;
}

/** What `cfg` asks about. A condition that is in neither list is unknown, and not false. */
export interface Configuration {
  features: readonly string[];
  /** The features that only some targets turn on. */
  doubtful?: readonly string[];
  /** What `--features` needs before a feature's name: nothing for the crate that is read, and `name/` for a dependency. */
  prefix?: string;
  /** A name such as `target_has_atomic` can have several values at once. */
  cfg: Readonly<Record<string, string | boolean | readonly string[]>>;
  /** Conditions that are taken to hold: see `serdeGates`. */
  granted?: readonly string[];
  /** Those that are taken to hold for `cfg_attr` alone, since another condition may be the one that does. */
  presumed?: readonly string[];
}

/** Whether a condition holds, or why that cannot be told. */
export type Verdict = boolean | Refusal;

/** An item, a field or a variant, with what stands before it. */
export interface Annotated {
  syntax: Syntax;
  attributes: Meta[];
  /** Its attributes before `cfg_attr` is applied. */
  written: Meta[];
  /** The one for what lies inside it. */
  configuration: Configuration;
  /** Features that are off, but that any firmware which sends this type has on. */
  needs: string[];
  /** The features that would switch it on, if it is off for want of them. */
  awaits: string[];
  doc: string;
  enabled: Verdict;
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

/** Whether an item exists, and which features would make it. */
export type Condition = Pick<Annotated, "enabled" | "awaits">;

export const ALWAYS: Condition = { enabled: true, awaits: [] };

/** The condition of something inside something else. */
export function nested(outer: Condition, inner: Condition): Condition {
  const isHopeless = [outer, inner].some(({ enabled, awaits }) => !enabled && !awaits.length);
  return { enabled: both(outer.enabled, inner.enabled), awaits: isHopeless ? [] : [...outer.awaits, ...inner.awaits] };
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

export function both(first: Verdict, second: Verdict): Verdict {
  return second === false || first === true ? second : first;
}

export function holds(condition: Meta | undefined, configuration: Configuration): Verdict {
  if (!condition) return false;
  if (configuration.granted?.includes(spell(condition))) return true;
  const { name, value, list, at } = condition;
  const verdicts = list.map((part) => holds(part, configuration));
  const not = (verdict: Verdict): Verdict => (typeof verdict === "boolean" ? !verdict : verdict);
  if (name === "all") return verdicts.reduce(both, true);
  if (name === "any") return not(verdicts.map(not).reduce(both, true));
  if (name === "not") return not(verdicts[0] ?? false);
  if (name === "feature") {
    const { features, doubtful, prefix } = configuration;
    if (features.includes(value ?? "") || !doubtful?.includes(value ?? "")) return features.includes(value ?? "");
    const remedy = `set the target's cfg with --cfg, or turn it on with --features ${prefix}${value}`;
    return new Refusal(at, `the feature \`${value}\` is on for some targets only`, remedy);
  }
  if (Object.hasOwn(configuration.cfg, name)) return [configuration.cfg[name]].flat().includes(value ?? true);
  if (["true", "false", "test", "doc", "doctest", "docsrs"].includes(name)) return name === "true";
  const setting = value === undefined ? `${name}=true or ${name}=false` : `${name}=VALUE`;
  return new Refusal(
    at,
    `the type depends on cfg(${name}), which is not set`,
    `set it with --cfg ${setting}, or in \`cfg\``,
  );
}

/** The features that are off, and whose turning on would make a condition `wanted`, as `--features` spells them. */
export function featuresFor(condition: Meta | undefined, wanted: boolean, configuration: Configuration): string[] {
  const search = (part: Meta | undefined, goal: boolean): string[] => {
    if (!part || holds(part, configuration) !== !goal) return [];
    if (part.name === "feature") return goal ? [part.value ?? ""] : [];
    const choices = part.list.map((inner) => search(inner, part.name === "not" ? !goal : goal));
    // One part is enough to make `any` true, or `all` false.
    return (part.name === "any") === goal ? (choices.find(({ length }) => length) ?? []) : choices.flat();
  };
  const found = search(condition, wanted);
  const isEnough = holds(condition, { ...configuration, features: [...configuration.features, ...found] }) !== !wanted;
  return isEnough ? found.map((feature) => (configuration.prefix ?? "") + feature) : [];
}

function metaOf(tokens: Syntax[]): Meta {
  const end = tokens.findIndex(({ kind }) => kind === "=" || kind.endsWith("Tokens"));
  const path = (end < 0 ? tokens : tokens.slice(0, end))
    .filter(({ kind }) => kind !== "::")
    .flatMap(({ segments }) => segments);
  const last = tokens[tokens.length - 1];
  const groups: Syntax[][] = [[]];
  for (const token of last.kind === "ParenthesizedTokens" ? last.children.slice(1, -1) : []) {
    if (token.kind === ",") groups.push([]);
    else groups[groups.length - 1].push(token);
  }
  return {
    name: path.at(-1) ?? "",
    path,
    value: last.kind.endsWith("String") ? last.string : undefined,
    list: groups.filter((group) => group.length).map(metaOf),
    text: tokens.map(({ text }) => text).join(" "),
    at: tokens[0],
  };
}

function annotate(syntax: Syntax, written: Meta[], outer: Configuration): Annotated {
  const { gates, isSure } = serdeGates(written, outer);
  const key = isSure ? "granted" : "presumed";
  const configuration = gates.length ? { ...outer, [key]: [...(outer[key] ?? []), ...gates.map(spell)] } : outer;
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
  return { gates: isGated ? needed(gates[0]) : [], isSure: new Set(gates.map(spell)).size === 1 };
}

function spell({ name, value, list }: Meta): string {
  return JSON.stringify([name, value, list.map(spell)]);
}

function docOf(comment: string): string | undefined {
  if (/^\/\/\/(?!\/)/.test(comment)) return comment.slice(3).trimEnd();
  return /^\/\*\*(?![*/])/.test(comment) ? comment.slice(3, -2).replace(/^[ \t]*\* ?/gm, "") : undefined;
}
