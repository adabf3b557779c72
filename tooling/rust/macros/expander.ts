// Finds the macro that each call means, and has what it writes added to the call's module.

import { isOlder } from "../cargo/versions.js";
import type { Call, Crate, Item, Module } from "../crate.js";
import { addItem, declare, factsOf } from "../declarations.js";
import { Names } from "../names.js";
import { unlessRefused } from "../refusal.js";
import type { Site } from "../site.js";
import { Syntax } from "../syntax.js";
import { isHarmless, isTable, rulesFor } from "./known-macros.js";
import { expand } from "./rules.js";
import { print, type Token, tokensOf } from "./tokens.js";
import { mayDefine, wordsIn } from "./unexpanded.js";

interface Macro {
  rules?: Token[] | undefined;
  module: Module;
}

// A macro can go on for ever. These bounds are far above what real crates need.
const MAX_DEPTH = 128;
const MAX_STEPS_OF_A_CALL = 1_000_000;
const MAX_STEPS_OF_A_CRATE = 10_000_000;
/** Parsing what a macro wrote takes about as long as this many steps. */
const STEPS_OF_A_PARSE = 200;

export class Expander {
  /** Calls of macros that are reached by a path, which can be followed only once every module is there. */
  #postponed: { call: Call; site: Site; instead?: Item | undefined }[] = [];
  #stepsLeft = MAX_STEPS_OF_A_CRATE;

  constructor(
    private readonly crate: Crate,
    private readonly addItems: (list: Syntax, site: Site) => void,
  ) {}

  define(item: Item, site: Site): void {
    if (!item.enabled) return;
    const entity: Item = { ...item, rules: tokensIn(item.syntax, site) };
    site.macros.set(item.name, [entity, ...(item.enabled === true ? [] : (site.macros.get(item.name) ?? []))]);
    if (item.attributes.some(({ name }) => name === "macro_export") && site.module.enabled) {
      declare(this.crate.root, "macros", item.name, { ...factsOf(item), entity, privacy: undefined });
    }
  }

  /** `instead` is what the module gets if the call cannot be expanded. */
  call(call: Call, site: Site, instead?: Item): void {
    const above = call.path.length === 1 ? site.macros.get(call.name) : undefined;
    if (!above) this.#postponed.push({ call, site: { ...site, macros: new Map(site.macros) }, instead });
    else if (!(above.length === 1 && this.#expand(call, site, above[0])) && instead) addItem(instead);
  }

  /** One macro may define the next, so this goes on for as long as any is found. */
  finish(): void {
    for (let isProgress = true; isProgress; ) {
      const [waiting, names] = [this.#postponed, new Names()];
      const macros = waiting.map(({ call }) => unlessRefused(() => this.#macroOf(call, names)));
      this.#postponed = [];
      isProgress = macros.some((macro) => macro);
      for (const [index, { call, site, instead }] of waiting.entries()) {
        const macro = macros[index];
        if (!macro && isProgress) this.#postponed.push(waiting[index]);
        else if (!(macro && this.#expand(call, site, macro)) && instead) addItem(instead);
      }
    }
    for (const { calls, hidden } of this.crate.modules) {
      for (const call of calls.filter(({ enabled, isExpanded, name }) => enabled && !isExpanded && !isHarmless(name))) {
        for (const name of mayDefine(call.name, call.tokens)) hidden.set(name, call);
      }
    }
  }

  #expand(call: Call, site: Site, { rules, module }: Macro): boolean {
    // A crate's own `endpoint!` that makes keys, as postcard-rpc's does, is a table.
    if (!rules || (isTable(call.name) && wordsIn(rules).includes("for_path"))) return false;
    const { depth = 0, budget = { steps: Math.min(MAX_STEPS_OF_A_CALL, this.#stepsLeft) } } = site.expansion ?? {};
    const before = budget.steps;
    budget.steps -= STEPS_OF_A_PARSE;
    const output = depth < MAX_DEPTH && expand(rules, call.tokens, module.crate.marker, budget);
    this.#stepsLeft -= before - budget.steps;
    if (!output) return false;
    const { text, groups } = print(output);
    call.isExpanded = true;
    const expansion = { groups, depth: depth + 1, budget };
    this.addItems(Syntax.ofExpansion(text, call.syntax), { ...site, condition: call, expansion });
    return true;
  }

  #macroOf(call: Call, names: Names): Macro | undefined {
    const { path, module, syntax, tokens } = call;
    const meaning = names.resolve(path, module, syntax, "macros");
    if (meaning.kind !== "external") return meaning.kind === "item" ? meaning.item : undefined;
    const name = meaning.path[meaning.path.length - 1];
    const version = name === "bitflags" ? (meaning.link ?? this.crate.link(name))?.dependency?.version : undefined;
    // Only bitflags 1 can derive `Schema`, and defmt's macro is built on it.
    const isFirst =
      meaning.path[0] === "defmt" || (version ? isOlder(version, "2.0.0") : wordsIn(tokens).includes("Schema"));
    const rules = rulesFor(name, isFirst);
    return rules ? { rules, module } : path.length === 1 ? this.#importedWhole(call, names) : undefined;
  }

  /** `#[macro_use] extern crate name;` brings all of that crate's macros. */
  #importedWhole({ name, syntax }: Call, names: Names): Item | undefined {
    const { root } = this.crate;
    return [...root.types.values()]
      .flat()
      .flatMap(({ entity, at }) =>
        entity.kind === "import" && at.kind === "ExternCrateDeclaration" ? [entity.path] : [],
      )
      .map((path) => names.resolve([...path, name], root, syntax, "macros"))
      .find((meaning) => meaning.kind === "item")?.item;
  }
}

export function callOf(item: Item, site: Site): Call {
  const path = item.syntax.children[0].segments;
  return { ...item, name: path[path.length - 1], path, tokens: tokensIn(item.syntax, site), isExpanded: false };
}

/** `#[apply(name)]`, from macro_rules_attribute, hands its item to the macro `name!`. */
export function appliedTo(item: Item): Call | undefined {
  const apply = item.written.find(({ name, list }) => name === "apply" && list.length === 1);
  if (!apply) return undefined;
  const others = item.written
    .filter((meta) => meta !== apply)
    .map(({ text, value }) => (text ? `#[${text}]` : `#[doc = r###"${value}"###]`));
  const path = apply.list[0].path.filter((name) => name !== "!");
  return {
    ...item,
    name: path[path.length - 1],
    path,
    tokens: tokensOf([...others, item.syntax.text].join("\n")),
    isExpanded: false,
  };
}

/** What stands between the brackets of a macro's call or definition. */
function tokensIn(macro: Syntax, { expansion }: Site): Token[] {
  const open = macro.children.find(({ kind }) => /^[({[]$|Tokens$/.test(kind));
  if (!open) return [];
  const group = expansion?.groups.get(open.offset) ?? tokensOf(macro.text.slice(open.offset - macro.offset))[0];
  return typeof group === "object" ? group.tokens : [];
}
