// The modules of a crate and what each declares.

import { type Annotated, annotated, type Configuration, type Verdict } from "./attributes.js";
import { Syntax } from "./syntax.js";

export interface Module {
  kind: "module";
  /** From the crate's root. */
  path: string[];
  parent: Module | undefined;
  /** Several of one name can stand under different `cfg` conditions. */
  names: Map<string, Declaration[]>;
  globs: string[][];
  /** Its `impl` blocks and macro calls. */
  others: Item[];
  /** The file that it should have come from, if that was not there. */
  missing?: string;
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

export interface Declaration {
  entity: Module | Item | Import;
  enabled: Verdict;
  at: Syntax;
}

export interface Crate {
  root: Module;
  /** Parents before their children. */
  modules: Module[];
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
  const opened = new Set([file]);

  function create(parent: Module | undefined, name: string): Module {
    const path = parent ? [...parent.path, name] : [];
    modules.push({ kind: "module", path, parent, names: new Map(), globs: [], others: [] });
    return modules[modules.length - 1];
  }

  function declare(module: Module, name: string, declaration: Declaration): void {
    module.names.set(name, [...(module.names.get(name) ?? []), declaration]);
  }

  function addFile(module: Module, text: string, path: string | undefined, folders: string[]): void {
    const syntax = Syntax.ofFile(text, path);
    const error = syntax.firstError();
    if (error) errors.push(error);
    addItems(module, syntax, folderOf(path ?? ""), folders);
  }

  /** `#[path]` counts from `base`. A module's own file is looked for in `folders`. */
  function addItems(module: Module, list: Syntax, base: string, folders: string[]): void {
    let previous: Syntax | undefined;
    for (const entry of annotated(list, configuration, () => true)) {
      const { syntax, enabled } = entry;
      const name = syntax.child("TypeIdentifier", "BoundIdentifier")?.identifier ?? "";
      const item: Item = { ...entry, kind: "item", name, module, damage: previous?.isError ? previous : undefined };
      previous = syntax;
      if (NAMED.includes(syntax.kind) && name && name !== "_") {
        declare(module, name, { entity: item, enabled, at: syntax });
      } else if (!enabled) {
        // Only a type is remembered when it is switched off, so that an error can say so.
      } else if (syntax.kind === "ModItem") {
        declare(module, name, { entity: addModule(item, base, folders), enabled, at: syntax });
      } else if (syntax.kind === "UseDeclaration") {
        addImports(module, syntax.after("use"), [], enabled);
      } else if (syntax.kind === "ExternCrateDeclaration") {
        const path = ["", syntax.after("crate")?.identifier ?? ""];
        declare(module, name || path[1], { entity: { kind: "import", path }, enabled, at: syntax });
      } else {
        module.others.push(item);
      }
    }
  }

  function addModule({ module: parent, name, syntax, attributes }: Item, base: string, folders: string[]): Module {
    const module = create(parent, name);
    const custom = attributes.find((meta) => meta.name === "path")?.value;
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
      const text = opened.has(path) ? undefined : readFile?.(path);
      if (text === undefined) continue;
      opened.add(path);
      addFile(module, text, path, [custom || path.endsWith("/mod.rs") ? folderOf(path) : `${path.slice(0, -3)}/`]);
      return module;
    }
    module.missing = paths[0];
    return module;
  }

  function addImports(module: Module, tree: Syntax | undefined, prefix: string[], enabled: Verdict): void {
    if (!tree) return;
    const list = tree.kind === "UseList" ? tree : tree.child("UseList");
    const subject = tree.kind === "UseAsClause" ? tree.children[0] : tree;
    const path = [...prefix, ...(tree === list ? [] : subject.segments)];
    if (list) {
      for (const branch of list.children) {
        if (!["{", "}", ","].includes(branch.kind)) addImports(module, branch, path, enabled);
      }
    } else if (tree.kind === "UseWildcard") {
      module.globs.push(path);
    } else {
      if (path.at(-1) === "self") path.pop();
      const name = tree.after("as")?.identifier ?? path[path.length - 1];
      declare(module, name, { entity: { kind: "import", path }, enabled, at: tree });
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
  return { root, modules, errors };
}

function folderOf(path: string): string {
  return path.replace(/[^\\/]*$/, "");
}
