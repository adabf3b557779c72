// The packages of a build, and how each finds those that it depends on.

import { once } from "../../once.js";
import { ancestors, type Disk, folderOf, joinPath, subfolder } from "./disk.js";
import { downloadOf } from "./downloads.js";
import { type Entries, type Entry, entryOf, type Locked, type Manifest, readToml } from "./manifest.js";
import { allows } from "./versions.js";

export interface Workspace {
  folder: string;
  manifest: Manifest;
}

export interface Package extends Workspace {
  name: string;
  version: string | undefined;
  /** A package that is in no workspace is its own. */
  workspace: Workspace;
  dependencies: Dependency[];
}

export interface Dependency {
  /** What the dependent's manifest calls it. */
  key: string;
  /** The package's own name. */
  name: string;
  /** `=` and the locked version, or else the manifest's requirement or git tag. */
  version: string;
  /** Whether the manifest gives its path. Such a package is the user's own, whatever its name. */
  isLocal: boolean;
  isOptional: boolean;
  /** The features that the dependent turns on, with `default` unless that is switched off. */
  features: string[];
  /** The `cfg(...)` or the target's name, if it is not a dependency everywhere. */
  target: string | undefined;
  /** `undefined` if its source is not on disk. */
  package(): Package | undefined;
}

export class Packages {
  /** The package that a file lies in. */
  readonly root: Package | undefined;
  /** The root's workspace, whose lock file and patches hold for the whole build. */
  readonly workspace: Workspace | undefined;
  readonly #byFolder = new Map<string, Package | undefined>();
  #lock: Locked[] | undefined;

  constructor(
    readonly disk: Disk,
    file: string,
  ) {
    const nearest = this.#around(folderOf(file), () => true);
    this.workspace = nearest && this.#workspaceOf(nearest);
    this.root = nearest && this.at(nearest.folder);
  }

  get lock(): Locked[] {
    this.#lock ??=
      (this.workspace && readToml<{ package?: Locked[] }>(this.disk, `${this.workspace.folder}Cargo.lock`)?.package) ??
      [];
    return this.#lock;
  }

  at(folder: string): Package | undefined {
    const id = this.disk.identify(folder);
    if (!this.#byFolder.has(id)) this.#byFolder.set(id, this.#open(folder));
    return this.#byFolder.get(id);
  }

  /** The packages that the workspace lists, with `*` filled in. */
  members(): Package[] {
    const { disk, workspace } = this;
    const expand = (folders: string[], part: string): string[] => {
      if (!part.includes("*")) return folders.map((folder) => subfolder(folder, part));
      const [start, end] = [part.split("*")[0], `${part.split("*").at(-1)}/`];
      return folders.flatMap((folder) =>
        disk.foldersIn(folder).filter((inner) => inner.startsWith(folder + start) && inner.endsWith(end)),
      );
    };
    return [".", ...(workspace?.manifest.workspace?.members ?? [])]
      .flatMap((member) =>
        member
          .split("/")
          .filter(Boolean)
          .reduce(expand, workspace ? [workspace.folder] : []),
      )
      .flatMap((folder) => this.at(folder) ?? []);
  }

  /** What the lock file has by the name `name`, among the dependencies of `owner` if it lists that. */
  lockedFor(owner: { name: string; version?: string | undefined }, name: string): Locked[] {
    const isOwner = (locked: Locked): boolean =>
      locked.name === owner.name && locked.version === (owner.version ?? locked.version);
    const listed = this.lock.find(isOwner)?.dependencies?.map((line) => line.split(" "));
    return this.lock.filter(
      (locked) =>
        locked.name === name &&
        (!listed || listed.some(([named, version = locked.version]) => named === name && version === locked.version)),
    );
  }

  /** `owner` need not be complete yet. */
  dependenciesIn(owner: Package, entries: Entries = {}, target?: string): Dependency[] {
    return Object.entries(entries).map(([key, written]) => {
      const own = entryOf(written);
      const { workspace } = owner;
      const entry = own.workspace ? entryOf(workspace.manifest.workspace?.dependencies?.[key]) : own;
      const path =
        entry.path === undefined ? undefined : subfolder((own.workspace ? workspace : owner).folder, entry.path);
      const name = entry.package ?? key;
      const requirement = entry.version ?? "*";
      // A lock file that the manifest has outgrown is one that cargo would rewrite.
      const locked = (): Locked | undefined =>
        this.lockedFor(owner, name).findLast(({ version }) => allows(requirement, version));
      const found = once(() => (path === undefined ? this.#fetched(name, requirement, locked()) : this.at(path)));
      const version = once(() => {
        const exact = (path === undefined ? undefined : found()?.version) ?? locked()?.version;
        return exact ? `=${exact}` : (entry.version ?? /\d+\.\d+[\d.]*$/.exec(entry.tag ?? "")?.[0] ?? "*");
      });
      // A member can add the default features to the workspace's entry, but cannot take them away.
      const hasDefault = defaultOf(entry) !== false || defaultOf(own) === true;
      return {
        key,
        name,
        get version() {
          return version();
        },
        isLocal: path !== undefined,
        isOptional: !!own.optional,
        features: [...(hasDefault ? ["default"] : []), ...(entry.features ?? []), ...(own.features ?? [])],
        target,
        package: found,
      };
    });
  }

  #open(folder: string): Package | undefined {
    const manifest = readToml<Manifest>(this.disk, `${folder}Cargo.toml`);
    if (!manifest || (manifest.workspace && !manifest.package)) return undefined;
    const workspace = this.#workspaceOf({ folder, manifest });
    const { name = "", version: written } = manifest.package ?? {};
    const version = typeof written === "object" ? workspace.manifest.workspace?.package?.version : written;
    const found: Package = { folder, manifest, name, version, workspace, dependencies: [] };
    found.dependencies = [
      ...this.dependenciesIn(found, manifest.dependencies),
      ...Object.entries(manifest.target ?? {}).flatMap(([target, { dependencies }]) =>
        this.dependenciesIn(found, dependencies, target),
      ),
    ];
    return found;
  }

  #fetched(name: string, requirement: string, locked: Locked | undefined): Package | undefined {
    if (!this.workspace) return undefined;
    const { folder, manifest } = this.workspace;
    if (locked?.source) {
      const download = downloadOf(this.disk, folder, locked);
      return download === undefined ? undefined : this.at(download);
    }
    return Object.values(manifest.patch ?? {})
      .flatMap((patches) => Object.values(patches).map(entryOf))
      .map(({ path }) => (path === undefined ? undefined : this.at(subfolder(folder, path))))
      .find((patch) => patch?.name === name && allows(requirement, patch.version ?? "0.0.0"));
  }

  #workspaceOf(member: Workspace): Workspace {
    const named = member.manifest.package?.workspace;
    const holds = ({ folder, manifest: { workspace } }: Workspace): boolean =>
      !!workspace &&
      !workspace.exclude?.some((path) =>
        `${this.disk.identify(member.folder)}/`.replaceAll("\\", "/").startsWith(this.#prefixOf(folder, path)),
      );
    return this.#around(named === undefined ? member.folder : subfolder(member.folder, named), holds) ?? member;
  }

  #prefixOf(folder: string, path: string): string {
    return subfolder("", this.disk.identify(joinPath(folder, path)));
  }

  #around(start: string, isWanted: (found: Workspace) => boolean): Workspace | undefined {
    for (const folder of ancestors(this.disk, start)) {
      const manifest = readToml<Manifest>(this.disk, `${folder}Cargo.toml`);
      if (manifest && isWanted({ folder, manifest })) return { folder, manifest };
    }
    return undefined;
  }
}

/** The name by which code reaches a package's library. */
export function libraryName({ manifest, name }: Package): string {
  return manifest.lib?.name ?? name.replaceAll("-", "_");
}

export function libraryFile({ folder, manifest }: Package): string {
  return joinPath(folder, manifest.lib?.path ?? "src/lib.rs");
}

function defaultOf(entry: Entry): boolean | undefined {
  return entry["default-features"] ?? entry.default_features;
}
