// Reads a crate's files into its modules, and expands the macros that are called there.

import { ALWAYS, annotated, type Condition, type Configuration, innerCondition, nested } from "./attributes.js";
import { type Disk, folderOf, isAbsolute } from "./cargo/disk.js";
import { isOlder } from "./cargo/versions.js";
import { type Call, type Crate, emptyCrate, emptyModule, type Identity, type Item, type Module } from "./crate.js";
import { addItem, declare, factsOf } from "./declarations.js";
import { isHarmless, isTable, rulesFor } from "./macros/known-macros.js";
import { type Budget, expand } from "./macros/rules.js";
import { type Group, print, type Token, tokensOf } from "./macros/tokens.js";
import { mayDefine, wordsIn } from "./macros/unexpanded.js";
import { Names } from "./names.js";
import { Refusal, Syntax } from "./syntax.js";

export interface Files {
  identify: Disk["identify"];
  /** `undefined` if there is no such file. */
  parse(path: string): Syntax | undefined;
}

/** Where a list of items stands. */
interface Site {
  module: Module;
  /** The file's own folder, which `include!` counts from. */
  home: string;
  /** What `#[path]` counts from. */
  base: string;
  /** Where a module's own file is looked for. */
  folders: string[];
  /** The files on the way here. One that includes itself ends there. */
  open: string[];
  /** The `macro_rules!` above this place, by name. Several of one name stand under unknown conditions. */
  macros: Map<string, Item[]>;
  /** If a macro wrote the items: the condition on its call, its groups of tokens, and how far it may still go. */
  expansion?: { condition: Condition; groups: Map<number, Group>; depth: number; budget: Budget };
}

const NAMES = ["TypeIdentifier", "BoundIdentifier"];

// Rust compiles whatever comes to an end. These bounds are far above real crates, and keep a hostile one quick.
const MAX_MODULE_DEPTH = 64;
const MAX_MODULES = 20_000;
const MAX_USES_OF_A_FILE = 64;
const MAX_MACRO_DEPTH = 128;
const MAX_STEPS_OF_A_CALL = 1_000_000;
const MAX_STEPS_OF_A_CRATE = 4_000_000;
/** Parsing what a macro wrote takes about as long as this many steps. */
const STEPS_OF_A_PARSE = 200;

export function loadCrate(
  identity: Identity,
  root: { syntax: Syntax; file: string | undefined; isPart: boolean },
  configuration: Configuration,
  files: Files,
): Crate {
  const crate = emptyCrate(identity);
  const modules = [crate.root];
  const uses = new Map<string, number>();
  /** Calls of macros that are reached by a path, which can be followed only once every module is there. */
  let postponed: [Call, Site][] = [];
  let stepsLeft = MAX_STEPS_OF_A_CRATE;

  function addFile(path: string, site: Site, inner: Partial<Site>): string | undefined {
    const id = files.identify(path);
    const count = uses.get(id) ?? 0;
    const syntax = site.open.includes(id) || count >= MAX_USES_OF_A_FILE ? undefined : files.parse(path);
    if (!syntax) return undefined;
    uses.set(id, count + 1);
    crate.isAlone = false;
    addText(syntax, { ...site, home: folderOf(path), open: [...site.open, id], ...inner });
    return id;
  }

  function addText(syntax: Syntax, site: Site): void {
    const error = syntax.firstError();
    if (error && site.module.enabled) crate.errors.push(error);
    crate.texts.push(syntax.text);
    addItems(syntax, site);
  }

  function addItems(list: Syntax, site: Site): void {
    const { module, expansion } = site;
    let previous: Syntax | undefined;
    if (module.parent) Object.assign(module, nested(module, innerCondition(list, configuration)));
    for (const entry of annotated(list, configuration, () => true)) {
      const { syntax } = entry;
      const name = syntax.child(...(syntax.kind === "MacroDefinition" ? ["Identifier"] : NAMES))?.identifier ?? "";
      const damage = previous?.isError ? previous : undefined;
      const item: Item = {
        ...entry,
        ...nested(expansion?.condition ?? ALWAYS, entry),
        kind: "item",
        name,
        module,
        damage,
      };
      previous = syntax;
      const call = syntax.kind === "ExpressionStatement" ? syntax.children[0] : syntax;
      if (syntax.kind === "ModItem") addModule(item, site);
      else if (syntax.kind === "MacroDefinition") addMacro(item, site);
      else if (call.kind === "MacroInvocation") addCall(callOf({ ...item, syntax: call }, site), site);
      else addOther(item, site);
    }
  }

  function addOther(item: Item, site: Site): void {
    for (const [name, path] of addItem(item)) {
      // `pub(crate) use name;` gives a macro a path.
      for (const entity of (path.length === 1 && site.macros.get(path[0])) || []) {
        declare(site.module, "macros", name, { ...factsOf(item), entity, enabled: entity.enabled });
      }
    }
    // `const _: () = { ... };` is a place for impls, so a call there may implement serde.
    for (const syntax of item.syntax.child("_") ? item.syntax.find((kind) => kind === "MacroInvocation") : []) {
      site.module.calls.push(callOf({ ...item, syntax }, site));
    }
  }

  function addModule(item: Item, site: Site): void {
    const { module: parent, name, syntax, attributes } = item;
    const module = emptyModule(crate, parent, [...parent.path, name], nested(parent, item));
    modules.push(module);
    const { value: custom, doubt } = attributes.find((meta) => meta.name === "path") ?? {};
    module.doubt = doubt;
    const body = syntax.child("DeclarationList");
    const macros =
      attributes.some((meta) => meta.name === "macro_use") && item.enabled ? site.macros : new Map(site.macros);
    const inner: Site = {
      ...site,
      module,
      macros,
      expansion: site.expansion && { ...site.expansion, condition: ALWAYS },
    };
    const isWanted = module.enabled || module.awaits.length;
    if (isWanted && module.path.length <= MAX_MODULE_DEPTH && modules.length <= MAX_MODULES) {
      if (body) {
        const folders = site.folders.map((folder) => `${folder}${custom ?? name}/`);
        addItems(body, { ...inner, base: folders[0], folders });
      } else {
        addModuleFile(name, custom, inner);
      }
    } else if (isWanted) {
      module.doubt = new Refusal(syntax, "these modules never come to an end", "check for one that includes itself");
    }
    const enabled = parent.enabled && !module.enabled ? false : item.enabled;
    declare(parent, "types", name, {
      ...factsOf(item),
      entity: module,
      enabled: enabled === true ? ownVerdict(module) : enabled,
    });
  }

  /** That of a module's inner attributes. What its parents are under is not held against it twice. */
  function ownVerdict({ enabled, parent }: Module): Module["enabled"] {
    return enabled === parent?.enabled || enabled;
  }

  function addModuleFile(name: string, custom: string | undefined, site: Site): void {
    const paths = custom
      ? [isAbsolute(custom) ? custom : site.base + custom]
      : site.folders.flatMap((folder) => [`${folder}${name}.rs`, `${folder}${name}/mod.rs`]);
    for (const path of paths) {
      const folders = [custom || path.endsWith("/mod.rs") ? folderOf(path) : `${path.slice(0, -3)}/`];
      site.module.file ??= addFile(path, site, { base: folderOf(path), folders, expansion: undefined });
    }
    if (site.module.file === undefined) site.module.missing = paths[0];
  }

  function addMacro(item: Item, site: Site): void {
    if (!item.enabled) return;
    const entity: Item = { ...item, rules: tokensIn(item.syntax, site) };
    site.macros.set(item.name, [entity, ...(item.enabled === true ? [] : (site.macros.get(item.name) ?? []))]);
    if (item.attributes.some(({ name }) => name === "macro_export") && site.module.enabled) {
      declare(crate.root, "macros", item.name, { ...factsOf(item), entity, privacy: undefined });
    }
  }

  function callOf(item: Item, site: Site): Call {
    const path = item.syntax.children[0].segments;
    return { ...item, name: path[path.length - 1], path, tokens: tokensIn(item.syntax, site), isExpanded: false };
  }

  function addCall(call: Call, site: Site): void {
    site.module.calls.push(call);
    if (!call.enabled || !site.module.enabled) return;
    const above = call.path.length === 1 ? site.macros.get(call.name) : undefined;
    if (above) addExpansion(call, site, above.length === 1 ? above[0] : undefined);
    else if (call.name === "include") addIncluded(call, site);
    else postponed.push([call, { ...site, macros: new Map(site.macros) }]);
  }

  function addIncluded(call: Call, site: Site): void {
    const path = /^"([^"\\]*)"$/.exec(print(call.tokens).text)?.[1];
    const expansion = { condition: call, groups: new Map(), depth: 0, budget: { steps: MAX_STEPS_OF_A_CALL } };
    call.isExpanded = !!path && !!addFile(isAbsolute(path) ? path : site.home + path, site, { expansion });
  }

  /** Without a definition, the call is left as it is. */
  function addExpansion(call: Call, site: Site, macro: { rules?: Token[]; module: Module } | undefined): void {
    // A crate's own `endpoint!` that makes keys, as postcard-rpc's does, is a table.
    if (!macro?.rules || (isTable(call.name) && wordsIn(macro.rules).includes("for_path"))) return;
    const { depth = 0, budget = { steps: Math.min(MAX_STEPS_OF_A_CALL, stepsLeft) } } = site.expansion ?? {};
    const before = budget.steps;
    budget.steps -= STEPS_OF_A_PARSE;
    const output = depth < MAX_MACRO_DEPTH && expand(macro.rules, call.tokens, macro.module.crate.marker, budget);
    stepsLeft -= before - budget.steps;
    if (!output) return;
    const { text, groups } = print(output);
    call.isExpanded = true;
    const expansion = { condition: call, groups, depth: depth + 1, budget };
    addItems(Syntax.ofExpansion(text, call.syntax), { ...site, expansion });
  }

  function definitionOf(call: Call, names: Names): Parameters<typeof addExpansion>[2] {
    try {
      const { path, module, syntax } = call;
      const meaning = names.resolve(path, module, syntax, "macros");
      if (meaning.kind !== "external") return meaning.kind === "item" ? meaning.item : undefined;
      const version = (meaning.link ?? crate.link("bitflags"))?.dependency?.version;
      const isFirst =
        meaning.path[0] === "defmt" || (version ? isOlder(version, "2.0.0") : wordsIn(call.tokens).includes("Schema"));
      const rules = rulesFor(meaning.path[meaning.path.length - 1], isFirst);
      return rules ? { rules, module } : path.length === 1 ? importedWhole(call, names) : undefined;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** `#[macro_use] extern crate name;` brings all of that crate's macros. */
  function importedWhole({ name, syntax }: Call, names: Names): Item | undefined {
    return [...crate.root.types.values()]
      .flat()
      .flatMap(({ entity, at }) =>
        entity.kind === "import" && at.kind === "ExternCrateDeclaration" ? [entity.path] : [],
      )
      .map((path) => names.resolve([...path, name], crate.root, syntax, "macros"))
      .find((meaning) => meaning.kind === "item")?.item;
  }

  function sortModules(): void {
    crate.modules = modules.filter(({ enabled }) => enabled);
    crate.dormant = modules.filter(({ enabled }) => !enabled);
  }

  const { syntax, file, isPart } = root;
  const home = folderOf(file ?? "");
  crate.root.file = file && files.identify(file);
  // One file on its own may be a crate's root, or a module with its children in a folder of its name.
  const folders = isPart && file ? [`${file.slice(0, -3)}/`, home] : [home];
  addText(syntax, { module: crate.root, home, base: home, folders, open: [crate.root.file ?? ""], macros: new Map() });

  for (sortModules(); postponed.length; sortModules()) {
    const [calls, names] = [postponed, new Names()];
    const macros = calls.map(([call]) => definitionOf(call, names));
    postponed = [];
    for (const [index, [call, site]] of calls.entries()) addExpansion(call, site, macros[index]);
  }
  for (const { calls, hidden } of crate.modules) {
    for (const call of calls.filter(({ enabled, isExpanded, name }) => enabled && !isExpanded && !isHarmless(name))) {
      for (const name of mayDefine(call.name, call.tokens)) hidden.set(name, call);
    }
  }
  return crate;
}

/** What stands between the brackets of a macro's call or definition. */
function tokensIn(macro: Syntax, { expansion }: Site): Token[] {
  const open = macro.children.find(({ kind }) => /^[({[]$|Tokens$/.test(kind));
  if (!open) return [];
  const group = expansion?.groups.get(open.offset) ?? tokensOf(macro.text.slice(open.offset - macro.offset))[0];
  return typeof group === "object" ? group.tokens : [];
}
