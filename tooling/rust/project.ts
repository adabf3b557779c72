// The file that the user named, and what lies around it: the crate that it is a part of, and cargo's packages.

import { ancestors, type Disk, folderOf, joinPath } from "./cargo/disk.js";
import { libraryFile, Packages } from "./cargo/packages.js";
import type { Files } from "./loader.js";
import { Syntax } from "./syntax.js";

/** Without a manifest, a crate's root is looked for this many folders up. */
const MAX_FOLDERS_UP = 4;

export class Project implements Files {
  readonly packages: Packages | undefined;
  readonly syntax: Syntax;
  /** A file is parsed once, though each set of features loads it anew. */
  readonly #parsed = new Map<string, Syntax | undefined>();

  /** `readModule` reads Rust files, and `disk` whatever may or may not be there. */
  constructor(
    source: string,
    readonly file: string | undefined,
    private readonly readModule: Disk["read"],
    readonly disk: Disk,
  ) {
    this.packages = file === undefined ? undefined : new Packages(disk, file);
    this.syntax = Syntax.ofFile(source, file);
    if (file !== undefined) this.#parsed.set(disk.identify(file), this.syntax);
  }

  identify(path: string): string {
    return this.disk.identify(path);
  }

  parse(path: string, read: Disk["read"] = this.readModule): Syntax | undefined {
    const id = this.identify(path);
    if (!this.#parsed.has(id)) {
      const text = read(path);
      this.#parsed.set(id, text === undefined ? undefined : Syntax.ofFile(text, path));
    }
    return this.#parsed.get(id);
  }

  /** Whether the file is the root of a crate, by its name or by the manifest. */
  get isRoot(): boolean {
    const { file = "" } = this;
    return (
      /(^|[\\/])(lib|main)\.rs$/.test(file) ||
      this.#listedRoots().some((root) => this.identify(root) === this.identify(file))
    );
  }

  /** The roots of the crates that the file may be a part of. */
  *rootsAround(): Generator<{ file: string; syntax: Syntax }> {
    if (this.file === undefined || this.isRoot) return;
    const own = this.packages?.root;
    const all = [...ancestors(this.disk, folderOf(this.file))];
    const folders = all.slice(0, 1 + (own ? all.indexOf(own.folder) : MAX_FOLDERS_UP));
    const nearby = folders.flatMap((folder) => [joinPath(folder, "lib.rs"), joinPath(folder, "main.rs")]);
    for (const file of new Set([...nearby, ...this.#listedRoots()])) {
      const syntax = this.parse(file, this.disk.read);
      if (syntax) yield { file, syntax };
    }
  }

  #listedRoots(): string[] {
    const own = this.packages?.root;
    if (!own) return [];
    return [
      libraryFile(own),
      ...(own.manifest.bin ?? []).flatMap(({ path }) => (path ? joinPath(own.folder, path) : [])),
    ];
  }
}
