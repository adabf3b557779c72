// Which release of postcard or postcard-rpc a crate's firmware is built with. The old ones have other bytes and keys.

import { entryOf } from "./manifest.js";
import type { Package, Packages } from "./packages.js";
import { isOlder, showVersion } from "./versions.js";

export interface OldRelease {
  version: string;
  /** The file that says so. */
  file: string;
  /** False if the workspace has a newer release too, and the crate does not say which of them is its own. */
  isCertain: boolean;
}

type Use = Omit<OldRelease, "isCertain">;

export function releaseBefore(packages: Packages, name: string, first: string): OldRelease | undefined {
  const uses = usesOf(packages, name);
  const old = uses.filter(({ version }) => isOlder(version, first));
  return old[0] && { ...old[0], version: showVersion(old[0].version), isCertain: old.length === uses.length };
}

function reachedByPath(root: Package): Package[] {
  const reached = new Set([root]);
  for (const { dependencies } of reached) {
    for (const found of dependencies.map((each) => each.isLocal && each.package())) if (found) reached.add(found);
  }
  return [...reached];
}

/** The nearest evidence decides: a crate of types often has no postcard of its own, but the firmware beside it does. */
function usesOf(packages: Packages, name: string): Use[] {
  const { root, workspace } = packages;
  if (!root || !workspace) return [];
  const listedBy = (owner: Package, dependencies = owner.dependencies): Use[] =>
    dependencies
      .filter((dependency) => dependency.name === name)
      .map(({ version }) => ({ version, file: `${owner.folder}Cargo.toml` }));
  const dependsOnRoot = ({ dependencies }: Package): boolean =>
    dependencies.some((dependency) => dependency.isLocal && dependency.package() === root);
  const shared = Object.entries(workspace.manifest.workspace?.dependencies ?? {})
    .map(([key, written]) => ({ package: key, ...entryOf(written) }))
    .filter((entry) => entry.package === name);
  const sources: (() => Use[])[] = [
    () => listedBy(root),
    () =>
      packages
        .members()
        .filter(dependsOnRoot)
        .flatMap((member) => listedBy(member)),
    () => listedBy(root, packages.dependenciesIn(root, root.manifest["dev-dependencies"])),
    () => reachedByPath(root).flatMap((owner) => listedBy(owner)),
    () => packages.members().flatMap((member) => listedBy(member)),
    () =>
      packages.lock
        .filter((locked) => locked.name === name)
        .map(({ version }) => ({ version: `=${version}`, file: `${workspace.folder}Cargo.lock` })),
    () => shared.map(({ version = "*" }) => ({ version, file: `${workspace.folder}Cargo.toml` })),
  ];
  for (const source of sources) {
    const uses = source();
    if (uses.length) return uses;
  }
  return [];
}
