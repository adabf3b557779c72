// Reads a crate's files into its modules.

import { annotated, innerAttributes } from "./attributes.js";
import { type Disk, folderOf, isAbsolute } from "./cargo/disk.js";
import { ALWAYS, type Configuration, nested } from "./cfg.js";
import { type Call, type Crate, emptyCrate, emptyModule, type Identity, type Item, type Module } from "./crate.js";
import { addItem, declare, factsOf } from "./declarations.js";
import { appliedTo, callOf, Expander } from "./macros/expander.js";
import { print } from "./macros/tokens.js";
import { Refusal } from "./refusal.js";
import type { Site } from "./site.js";
import type { Syntax } from "./syntax.js";

export interface Files {
  identify: Disk["identify"];
  /** `undefined` if there is no such file. */
  parse(path: string): Syntax | undefined;
}

const NAMES = ["TypeIdentifier", "BoundIdentifier"];

// Rust sets no such bounds. These are far above real crates, and keep a hostile one from taking long.
const MAX_MODULE_DEPTH = 64;
const MAX_MODULES = 20_000;
const MAX_USES_OF_A_FILE = 64;

const isMacroUse = ({ name }: { name: string }): boolean => name === "macro_use";

export function loadCrate(
  identity: Identity,
  root: { syntax: Syntax; file: string | undefined; isPart: boolean },
  configuration: Configuration,
  files: Files,
): Crate {
  const crate = emptyCrate(identity);
  const uses = new Map<string, number>();
  /** The modules that have `#![macro_use]`. */
  const sharingMacros = new Set<Module>();
  const expander = new Expander(crate, addItems);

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
    const { module, condition } = site;
    let previous: Syntax | undefined;
    const inner = module.parent && innerAttributes(list, configuration);
    if (inner) Object.assign(module, nested(module, inner));
    if (inner?.attributes.some(isMacroUse)) sharingMacros.add(module);
    for (const entry of annotated(list, configuration, () => true)) {
      const { syntax } = entry;
      const name = syntax.child(...(syntax.kind === "MacroDefinition" ? ["Identifier"] : NAMES))?.identifier ?? "";
      const damage = previous?.isError ? previous : undefined;
      const item: Item = {
        ...entry,
        ...nested(condition, entry),
        kind: "item",
        name,
        module,
        damage,
      };
      previous = syntax;
      const call = syntax.kind === "ExpressionStatement" ? syntax.children[0] : syntax;
      const applied = appliedTo(item);
      if (applied) addCall(applied, site, item);
      else if (syntax.kind === "ModItem") addModule(item, site);
      else if (syntax.kind === "MacroDefinition") expander.define(item, site);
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
    (module.enabled ? crate.modules : crate.dormant).push(module);
    const { value: custom, doubt } = attributes.find((meta) => meta.name === "path") ?? {};
    module.doubt = doubt;
    const body = syntax.child("DeclarationList");
    const macros = attributes.some(isMacroUse) && item.enabled ? site.macros : new Map(site.macros);
    const inner: Site = { ...site, module, macros, condition: ALWAYS };
    const isWanted = module.enabled || module.awaits.length;
    if (
      isWanted &&
      module.path.length <= MAX_MODULE_DEPTH &&
      crate.modules.length + crate.dormant.length <= MAX_MODULES
    ) {
      if (body) {
        const folders = site.folders.map((folder) => `${folder}${custom ?? name}/`);
        addItems(body, { ...inner, base: folders[0], folders });
      } else {
        addModuleFile(name, custom, inner);
      }
    } else if (isWanted) {
      module.doubt = new Refusal(syntax, "these modules never come to an end", "check for one that includes itself");
    }
    if (sharingMacros.has(module) && module.enabled) for (const entry of macros) site.macros.set(...entry);
    // Its own `#![cfg]` may have switched it off.
    if (!module.enabled && crate.modules.at(-1) === module) crate.dormant.push(...crate.modules.splice(-1));
    const enabled = parent.enabled && !module.enabled ? false : item.enabled;
    declare(parent, "types", name, {
      ...factsOf(item),
      entity: module,
      enabled: enabled === true ? ownVerdict(module) : enabled,
    });
  }

  /** The verdict of a module's own inner attributes, leaving out any doubt that it only inherits from its parent. */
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

  function addCall(call: Call, site: Site, instead?: Item): void {
    const { module, home, macros } = site;
    if (!instead) module.calls.push(call);
    if (!call.enabled || !module.enabled) {
      if (instead) addItem(instead);
    } else if (call.name !== "include" || macros.has(call.name)) {
      expander.call(call, site, instead);
    } else {
      const path = /^"([^"\\]*)"$/.exec(print(call.tokens).text)?.[1];
      const inner = { condition: call, expansion: undefined };
      call.isExpanded = !!path && !!addFile(isAbsolute(path) ? path : home + path, site, inner);
    }
  }

  const { syntax, file, isPart } = root;
  const home = folderOf(file ?? "");
  crate.root.file = file && files.identify(file);
  // One file on its own may be a crate's root, or a module with its children in a folder of its name.
  const folders = isPart && file ? [`${file.slice(0, -3)}/`, home] : [home];
  const open = [crate.root.file ?? ""];
  addText(syntax, { module: crate.root, home, base: home, folders, open, macros: new Map(), condition: ALWAYS });
  expander.finish();
  return crate;
}
