// The features that are on in each package, as cargo unifies them across a build.

import type { Dependency, Package } from "./packages.js";

/**
 * `asked` are the root's features. `name/feature` also reaches a package that the root does not depend on itself.
 * Only the dependencies that `follows` picks are visited.
 */
export function unifiedFeatures(
  root: Package,
  asked: readonly string[],
  follows: (dependency: Dependency) => boolean,
): Map<Package, Set<string>> {
  const features = new Map<Package, Set<string>>();
  const used = new Set<Dependency>();
  /** What `name?/feature` asks of a dependency, should anything else turn that on. */
  const waiting = new Map<Dependency, string[]>();

  function visit(owner: Package, wanted: readonly string[]): void {
    if (!features.has(owner)) {
      features.set(owner, new Set());
      for (const dependency of owner.dependencies) if (!dependency.isOptional) use(dependency, []);
      const prefix = `${owner.name}/`;
      for (const entry of asked) if (entry.startsWith(prefix)) turnOn(owner, entry.slice(prefix.length));
    }
    for (const entry of wanted) turnOn(owner, entry);
  }

  function use(dependency: Dependency, wanted: string[]): void {
    const first = used.has(dependency) ? [] : [...dependency.features, ...(waiting.get(dependency) ?? [])];
    used.add(dependency);
    const found = follows(dependency) ? dependency.package() : undefined;
    // A procedural macro runs on the build's host, and its dependencies have features of their own.
    if (found && !found.manifest.lib?.["proc-macro"]) visit(found, [...first, ...wanted]);
  }

  function turnOn(owner: Package, entry: string): void {
    const [, isDependency, name, isWeak, inner] = /^(dep:)?([^?/]*)(\?)?(?:\/(.*))?$/s.exec(entry) ?? [];
    const dependencies = owner.dependencies.filter(({ key }) => key === name);
    const on = features.get(owner) as Set<string>;
    if (inner !== undefined) {
      for (const dependency of dependencies) {
        if (!isWeak || used.has(dependency)) use(dependency, [inner]);
        else waiting.set(dependency, [...(waiting.get(dependency) ?? []), inner]);
        if (!isWeak && dependency.isOptional && featuresOf(owner).includes(name)) turnOn(owner, name);
      }
    } else if (isDependency) {
      for (const dependency of dependencies) use(dependency, []);
    } else if (!on.has(name)) {
      on.add(name);
      const table = owner.manifest.features ?? {};
      for (const implied of Object.hasOwn(table, name) ? table[name] : [`dep:${name}`]) turnOn(owner, implied);
    }
  }

  visit(root, asked);
  return features;
}

/** An optional dependency is a feature too, unless the manifest names it with `dep:`. */
export function featuresOf({ manifest: { features = {} }, dependencies }: Package): string[] {
  const implied = Object.values(features).flat();
  const optional = dependencies.filter(({ key, isOptional }) => isOptional && !implied.includes(`dep:${key}`));
  return [...new Set([...Object.keys(features), ...optional.map(({ key }) => key)])];
}
