// Where cargo has put the source of a locked package: in a vendor folder, its registry cache or a git checkout.

import { ancestors, type Disk, subfolder } from "./disk.js";
import { type Locked, type Manifest, readToml } from "./manifest.js";

/** How deep in a repository a package is looked for. */
const MAX_CHECKOUT_DEPTH = 4;

export function downloadOf(disk: Disk, workspace: string, { name, version, source = "" }: Locked): string | undefined {
  for (const folder of candidates()) {
    const found = readToml<Manifest>(disk, `${folder}Cargo.toml`)?.package;
    // In a checkout the commit settles the version, which may be inherited.
    if (found?.name === name && (found.version === version || typeof found.version === "object")) return folder;
  }
  return undefined;

  function* candidates(): Generator<string> {
    for (const vendor of vendorFolders(disk, workspace)) yield* [`${vendor}${name}-${version}/`, `${vendor}${name}/`];
    const { cargoHome } = disk;
    if (cargoHome === undefined) return;
    const commit = /^git\+.*#(\w+)$/.exec(source)?.[1];
    if (commit) {
      const checkouts = disk.foldersIn(`${cargoHome}git/checkouts/`).flatMap((folder) => disk.foldersIn(folder));
      for (const checkout of checkouts) if (commit.startsWith(nameOf(checkout))) yield* within(checkout, 0);
      return;
    }
    // A registry's folder starts with its host. A mirror's does not, so the others are tried after it.
    const host = source.includes("crates.io-index") ? "index.crates.io" : /\/\/([^/:]+)/.exec(source)?.[1];
    const rank = (folder: string): number => Number(!nameOf(folder).startsWith(`${host}-`));
    const registries = disk.foldersIn(`${cargoHome}registry/src/`).sort((one, other) => rank(one) - rank(other));
    for (const registry of registries) yield `${registry}${name}-${version}/`;
  }

  function* within(folder: string, depth: number): Generator<string> {
    // A repository may hold templates, whose manifests are not TOML yet.
    if (disk.read(`${folder}Cargo.toml`)?.includes(`"${name}"`)) yield folder;
    if (depth === MAX_CHECKOUT_DEPTH) return;
    for (const inner of disk.foldersIn(folder))
      if (!/^(\.|target$)/.test(nameOf(inner))) yield* within(inner, depth + 1);
  }
}

function vendorFolders(disk: Disk, workspace: string): string[] {
  const configured = [...ancestors(disk, workspace)].flatMap((folder) => {
    const config = readToml<{ source?: Record<string, { directory?: string }> }>(disk, `${folder}.cargo/config.toml`);
    return Object.values(config?.source ?? {}).flatMap(({ directory }) =>
      directory ? subfolder(folder, directory) : [],
    );
  });
  return [...configured, `${workspace}vendor/`];
}

function nameOf(folder: string): string {
  return folder.split(/[\\/]/).at(-2) ?? "";
}
