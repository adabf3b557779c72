// The modules of a crate and what each declares.

import { type Annotated, annotated, both, type Configuration, innerCondition, type Verdict } from "./attributes.js";
import { type Refusal, Syntax } from "./syntax.js";

export interface Module {
  kind: "module";
  /** From the crate's root. */
  path: string[];
  parent: Module | undefined;
  /** Several of one name can stand under different `cfg` conditions. */
  names: Map<string, Declaration[]>;
  globs: Declaration<Import>[];
  /** Its `impl` blocks and macro calls, even those that are switched off. */
  others: Item[];
  /** The file that it should have come from, if that was not there. */
  missing?: string;
  /** Whether it exists, by its own conditions and those of its parents. */
  enabled: Verdict;
  /** Why it cannot be told which file it is in. */
  doubt?: Refusal;
}

export interface Item extends Annotated {
  kind: "item";
  name: string;
  module: Module;
  /** Broken syntax just before it, which may have swallowed its attributes. */
  damage: Syntax | undefined;
}

export interface Import {
  kind: "import";
  path: string[];
}

export interface Declaration<Entity = Module | Item | Import> {
  entity: Entity;
  isPublic: boolean;
  enabled: Verdict;
  at: Syntax;
}

export interface Crate {
  root: Module;
  /** Parents before their children. */
  modules: Module[];
  /** Those that are switched off, which may still say that a type has a hand-written impl. */
  dormant: Module[];
  /** Whether there is one file, which may then be an excerpt. */
  isAlone: boolean;
  /** The first syntax error of each file that has one. */
  errors: Syntax[];
}

/** Gives the text of the file at a path, or `undefined` if there is none. */
export type ReadFile = (path: string) => string | undefined;

const NAMED = ["StructItem", "EnumItem", "UnionItem", "TypeItem", "ConstItem"];
const MAX_MODULE_DEPTH = 64;

export function readCrate(
  source: string,
  file: string | undefined,
  configuration: Configuration,
  readFile?: ReadFile,
): Crate {
  const modules: Module[] = [];
  const errors: Syntax[] = [];
  const opened = new Set([`false ${file}`]);

  function create(parent: Module | undefined, name: string): Module {
    const path = parent ? [...parent.path, name] : [];
    modules.push({
      kind: "module",
      path,
      parent,
      names: new Map(),
      globs: [],
      others: [],
      enabled: parent?.enabled !== false,
    });
    return modules[modules.length - 1];
  }

  function declare(module: Module, name: string, declaration: Declaration): void {
    module.names.set(name, [...(module.names.get(name) ?? []), declaration]);
  }

  function addFile(module: Module, text: string, path: string | undefined, folders: string[]): void {
    const syntax = Syntax.ofFile(text, path);
    const error = syntax.firstError();
    if (error && module.enabled) errors.push(error);
    addItems(module, syntax, folderOf(path ?? ""), folders);
  }

  /** `#[path]` counts from `base`. A module's own file is looked for in `folders`. */
  function addItems(module: Module, list: Syntax, base: string, folders: string[]): void {
    let previous: Syntax | undefined;
    if (module.parent) module.enabled = both(module.enabled, innerCondition(list, configuration));
    for (const entry of annotated(list, configuration, () => true)) {
      const { syntax, enabled } = entry;
      const name = syntax.child("TypeIdentifier", "BoundIdentifier")?.identifier ?? "";
      const item: Item = { ...entry, kind: "item", name, module, damage: previous?.isError ? previous : undefined };
      previous = syntax;
      const facts = { enabled, isPublic: /^pub(?!\s*\(\s*self)/.test(syntax.text), at: syntax };
      if (NAMED.includes(syntax.kind) && name && name !== "_") {
        declare(module, name, { ...facts, entity: item });
      } else if (syntax.kind === "ModItem") {
        const entity = addModule(item, base, folders);
        declare(module, name, { ...facts, entity, enabled: both(enabled, module.enabled === false || entity.enabled) });
      } else if (syntax.kind === "UseDeclaration") {
        if (enabled) addImports(module, syntax.after("use"), [], facts);
      } else if (syntax.kind === "ExternCrateDeclaration") {
        const path = ["", syntax.after("crate")?.identifier ?? ""];
        if (enabled) declare(module, name || path[1], { ...facts, entity: { kind: "import", path } });
      } else {
        module.others.push(item);
      }
    }
  }

  function addModule(
    { module: parent, name, syntax, attributes, enabled }: Item,
    base: string,
    folders: string[],
  ): Module {
    const module = create(parent, name);
    const { value: custom, doubt } = attributes.find((meta) => meta.name === "path") ?? {};
    module.doubt = doubt;
    module.enabled &&= enabled !== false;
    const body = syntax.child("DeclarationList");
    if (module.path.length > MAX_MODULE_DEPTH) return module;
    if (body) {
      const inner = folders.map((folder) => `${folder}${custom ?? name}/`);
      addItems(module, body, inner[0], inner);
      return module;
    }
    const paths = custom
      ? [base + custom]
      : folders.flatMap((folder) => [`${folder}${name}.rs`, `${folder}${name}/mod.rs`]);
    for (const path of paths) {
      // Each file is read once, so that modules which include each other come to an end.
      const text = opened.has(`${!module.enabled} ${path}`) ? undefined : readFile?.(path);
      if (text === undefined) continue;
      opened.add(`${!module.enabled} ${path}`);
      addFile(module, text, path, [custom || path.endsWith("/mod.rs") ? folderOf(path) : `${path.slice(0, -3)}/`]);
      return module;
    }
    module.missing = paths[0];
    return module;
  }

  function addImports(
    module: Module,
    tree: Syntax | undefined,
    prefix: string[],
    facts: Omit<Declaration, "entity">,
  ): void {
    if (!tree) return;
    const list = tree.kind === "UseList" ? tree : tree.child("UseList");
    const subject = tree.kind === "UseAsClause" ? tree.children[0] : tree;
    const path = [...prefix, ...(tree === list ? [] : subject.segments)];
    if (list) {
      for (const branch of list.children) {
        if (!["{", "}", ","].includes(branch.kind)) addImports(module, branch, path, facts);
      }
    } else if (tree.kind === "UseWildcard") {
      module.globs.push({ ...facts, entity: { kind: "import", path } });
    } else {
      if (path.at(-1) === "self") path.pop();
      const name = tree.after("as")?.identifier ?? path[path.length - 1];
      declare(module, name, { ...facts, entity: { kind: "import", path }, at: tree });
    }
  }

  const root = create(undefined, "");
  // One file on its own may be a crate's root, or a module with its children in a folder of its name.
  const folder = folderOf(file ?? "");
  addFile(
    root,
    source,
    file,
    file && !/(^|[\\/])(lib|main|mod)\.rs$/.test(file) ? [`${file.slice(0, -3)}/`, folder] : [folder],
  );
  const dormant = modules.filter(({ enabled }) => !enabled);
  return { root, modules: modules.filter(({ enabled }) => enabled), dormant, isAlone: opened.size === 1, errors };
}

function folderOf(path: string): string {
  return path.replace(/[^\\/]*$/, "");
}
