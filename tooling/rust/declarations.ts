// What one item adds to its module: a name, some imports, or impls.

import type { Declaration, Item, Module, Namespace } from "./crate.js";
import type { Syntax } from "./syntax.js";

type Facts = Omit<Declaration, "entity">;

const TYPES = ["StructItem", "EnumItem", "UnionItem", "TypeItem", "ConstItem", "TraitItem"];

export function declare(module: Module, space: Namespace, name: string, declaration: Declaration): void {
  module[space].set(name, [...(module[space].get(name) ?? []), declaration]);
}

export function factsOf({ syntax, module, enabled }: Item): Facts {
  const [isPublic, scope] = /^pub\b(?:\s*\(\s*(\w+))?/.exec(syntax.text) ?? [];
  const wider = scope === "super" ? module.parent : scope ? module.crate.root : undefined;
  return { enabled, privacy: !isPublic || scope === "self" ? module : wider, at: syntax };
}

/** Anything but a module or a macro. Returns the imports that it made, by their names. */
export function addItem(item: Item): [name: string, path: string[]][] {
  const { syntax, module, name, enabled } = item;
  const facts = factsOf(item);
  if (syntax.kind === "UseDeclaration") {
    const imports = importsIn(syntax.after("use"));
    for (const { name, path, at } of enabled ? imports : []) {
      if (name) declare(module, "types", name, { ...facts, entity: { kind: "import", path }, at });
      else module.globs.push({ ...facts, entity: { kind: "import", path } });
    }
    return imports.flatMap(({ name, path }) => (name && enabled ? [[name, path]] : []));
  }
  if (syntax.kind === "ExternCrateDeclaration") {
    const path = ["", syntax.after("crate")?.identifier ?? ""];
    if (enabled) declare(module, "types", name || path[1], { ...facts, entity: { kind: "import", path } });
  } else if (syntax.kind === "ImplItem") {
    module.impls.push(item);
  } else if (name && name !== "_" && (TYPES.includes(syntax.kind) || syntax.kind === "FunctionItem")) {
    declare(module, syntax.kind === "FunctionItem" ? "functions" : "types", name, { ...facts, entity: item });
  }
  // An impl holds for the whole crate, even if it is written inside a constant or a function.
  if (/^(Const|Function|Impl)Item$/.test(syntax.kind) && /.\bimpl\b[\s\S]*\bfor\b/.test(syntax.text)) {
    for (const impl of syntax.children.flatMap((child) => [...child.find((kind) => kind === "ImplItem")])) {
      module.impls.push({ ...item, syntax: impl, container: syntax });
    }
  }
  return [];
}

/** The leaves of a `use`. A glob has no name. */
export function importsIn(
  tree: Syntax | undefined,
  prefix: string[] = [],
): { name?: string; path: string[]; at: Syntax }[] {
  if (!tree) return [];
  const list = tree.kind === "UseList" ? tree : tree.child("UseList");
  const subject = tree.kind === "UseAsClause" ? tree.children[0] : tree;
  const path = [...prefix, ...(tree === list ? [] : subject.segments)];
  if (list)
    return list.children.flatMap((branch) => (["{", "}", ","].includes(branch.kind) ? [] : importsIn(branch, path)));
  if (tree.kind === "UseWildcard") return [{ path, at: tree }];
  if (path.at(-1) === "self") path.pop();
  return [{ name: tree.after("as")?.identifier ?? path[path.length - 1], path, at: tree }];
}
