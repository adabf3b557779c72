// Decides the conditions of `cfg` and `cfg_attr`.

import type { Meta } from "./meta.js";
import { Refusal } from "./refusal.js";

/** What `cfg` asks about. A condition that is in neither list is unknown, and not false. */
export interface Configuration {
  features: readonly string[];
  /** The features that only some targets turn on. */
  doubtful?: readonly string[];
  /** What `--features` needs before a feature's name: nothing for the crate that is read, and `name/` for a dependency. */
  prefix?: string;
  /** A name such as `target_has_atomic` can have several values at once. */
  cfg: Readonly<Record<string, string | boolean | readonly string[]>>;
  /** The keys of conditions that are taken to hold: see `serdeGates` in attributes.ts. */
  granted?: readonly string[];
  /** Those that are taken to hold for `cfg_attr` alone, since another condition may be the one that does. */
  presumed?: readonly string[];
}

/** Whether a condition holds, or why that cannot be told. */
export type Verdict = boolean | Refusal;

/** Whether an item exists, and which features would make it. */
export interface Condition {
  enabled: Verdict;
  /** The features that would switch it on, if it is off for want of them. */
  awaits: string[];
}

export const ALWAYS: Condition = { enabled: true, awaits: [] };

/** The condition of something inside something else. */
export function nested(outer: Condition, inner: Condition): Condition {
  const isHopeless = [outer, inner].some(({ enabled, awaits }) => !enabled && !awaits.length);
  return { enabled: both(outer.enabled, inner.enabled), awaits: isHopeless ? [] : [...outer.awaits, ...inner.awaits] };
}

export function both(first: Verdict, second: Verdict): Verdict {
  return second === false || first === true ? second : first;
}

export function holds(condition: Meta | undefined, configuration: Configuration): Verdict {
  if (!condition) return false;
  if (configuration.granted?.includes(conditionKey(condition))) return true;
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

/** Equal conditions have equal keys. */
export function conditionKey({ name, value, list }: Meta): string {
  return JSON.stringify([name, value, list.map(conditionKey)]);
}

/** From pairs as `--cfg` takes them. A name that is repeated has all its values at once. */
export function cfgOf(pairs: [name: string, value: string][]): Configuration["cfg"] {
  const valuesOf = (name: string): string[] => pairs.flatMap(([other, value]) => (other === name ? value : []));
  return Object.fromEntries(
    pairs.map(([name, value]) => [name, /^(true|false)$/.test(value) ? value === "true" : valuesOf(name)]),
  );
}
