// The crates of a project under one set of features. A dependency is read when a name first leads into it.

import { verdictOn } from "./attributes.js";
import { unifiedFeatures } from "./cargo/features.js";
import { type Dependency, libraryFile, libraryName, type Package } from "./cargo/packages.js";
import type { Configuration, Verdict } from "./cfg.js";
import type { Crate, Link, Module } from "./crate.js";
import { loadCrate } from "./loader.js";
import type { Project } from "./project.js";
import type { Syntax } from "./syntax.js";

type Features = Map<Package, Set<string>>;

/** A path to one of these is a copy of the real crate. A path to a `time` or a `bytes` may be the user's own. */
const FORKED = /^(heapless|postcard|postcard-rpc|postcard-schema|serde|serde_bytes)$/;

/** Thrown when a type has serde only under some features. The reading then starts again with those on. */
export class NeedsFeatures {
  constructor(readonly features: string[]) {}
}

export class Build {
  readonly crate: Crate;
  /** The module of the file that the user named. */
  readonly focus: Module;
  readonly #libraries = new Map<Package, Crate | undefined>();
  readonly #byMarker = new Map<string, Crate>();
  readonly #unified = new Map<string, Features>();
  #markers = 0;

  constructor(
    readonly project: Project,
    private readonly asked: readonly string[],
    private readonly cfg: Configuration["cfg"],
  ) {
    const { file, syntax, packages, isRoot } = project;
    const own = packages?.root;
    const features = own ? [...(unifiedFeatures(own, asked, () => false).get(own) ?? [])] : asked;
    const load = (root: { file: string | undefined; syntax: Syntax }, isPart: boolean): Crate =>
      this.#load("crate", own, true, { ...root, isPart }, { features, cfg });

    const isFocus = (module: Module): boolean => module.file === project.identify(file ?? "");
    for (const root of project.rootsAround()) {
      this.crate = load(root, false);
      const focus = this.crate.modules.find(isFocus);
      if (focus) {
        this.focus = focus;
        return;
      }
      // To name a file is to ask for the features that bring it in.
      const awaited = this.crate.dormant.find(isFocus)?.awaits.filter((feature) => !asked.includes(feature));
      if (awaited?.length) throw new NeedsFeatures(awaited);
    }
    this.crate = load({ file, syntax }, !isRoot && !/(^|[\\/])mod\.rs$/.test(file ?? ""));
    this.focus = this.crate.root;
  }

  /** The crate that is read, and the dependencies that have been opened so far. */
  get crates(): Crate[] {
    return [this.crate, ...this.#libraries.values()].filter((crate) => crate !== undefined);
  }

  #load(
    name: string,
    owner: Package | undefined,
    isOwn: boolean,
    root: Parameters<typeof loadCrate>[1],
    configuration: Configuration,
  ): Crate {
    const links = new Map<string, Link | undefined>();
    const link = (to: string): Link | undefined => {
      const marked = this.#byMarker.get(to);
      if (marked) return { isOwn: true, open: () => marked };
      if (owner && !links.has(to)) links.set(to, this.#link(owner, to, isOwn, root.file ?? ""));
      return links.get(to);
    };
    const marker = `macro_crate_${this.#markers++}`;
    const packageName = name === "crate" ? undefined : owner?.name;
    const crate = loadCrate({ name, packageName, isOwn, marker, link }, root, configuration, this.project);
    this.#byMarker.set(marker, crate);
    return crate;
  }

  #link(owner: Package, name: string, isOwn: boolean, from: string): Link | undefined {
    const { project } = this;
    // A package's programs reach its library by name.
    if (name === libraryName(owner) && project.identify(from) !== project.identify(libraryFile(owner))) {
      if (project.parse(libraryFile(owner), project.disk.read))
        return { isOwn, open: () => this.#library(owner, isOwn) };
    }
    const nameInCode = (dependency: Dependency): string =>
      (dependency.isLocal && dependency.key === dependency.name && dependency.package()?.manifest.lib?.name) ||
      dependency.key.replaceAll("-", "_");
    const named = owner.dependencies.filter((dependency) => nameInCode(dependency) === name);
    const sure = named.find((each) => this.#appliesTo(each) === true);
    const possible = sure ? [sure] : named.filter((each) => this.#appliesTo(each));
    const dependency = possible[0] ?? named[0];
    if (!dependency) return undefined;
    /** Each target may mean another package by the name. */
    const checkAgreed = (identify: (each: Dependency) => unknown): void => {
      if (new Set(possible.map(identify)).size > 1) throw this.#appliesTo(dependency);
    };
    checkAgreed((each) => `${each.isLocal} ${each.name}`);
    const isOwnToo = isOwn && dependency.isLocal && !FORKED.test(dependency.name);
    const open = (): Crate | undefined => {
      checkAgreed((each) => each.package());
      const found = dependency.package();
      return found && this.#library(found, isOwnToo, dependency);
    };
    return { dependency, isOwn: isOwnToo, open };
  }

  #library(owner: Package, isOwn: boolean, dependency?: Dependency): Crate | undefined {
    if (this.#libraries.has(owner)) return this.#libraries.get(owner);
    // Cargo allows no cycle, but a manifest that is being edited may have one.
    this.#libraries.set(owner, undefined);
    const file = libraryFile(owner);
    const syntax = this.project.parse(file, this.project.disk.read);
    if (!syntax) return undefined;
    const featuresWith = (isDoubtEnough: boolean): string[] => {
      const unified = this.#unify(isOwn, isDoubtEnough).get(owner) ?? this.#unify(isOwn, true).get(owner);
      // It is optional and off, and yet the code that is read names it.
      const wanted = [
        ...(dependency?.features ?? []),
        ...this.asked.filter((entry) => entry.startsWith(`${owner.name}/`)),
      ];
      return [...(unified ?? unifiedFeatures(owner, wanted, () => false).get(owner) ?? [])];
    };
    const prefix = owner === this.project.packages?.root ? "" : `${owner.name}/`;
    const configuration = { features: featuresWith(false), doubtful: featuresWith(true), prefix, cfg: this.cfg };
    this.#libraries.set(
      owner,
      this.#load(libraryName(owner), owner, isOwn, { file, syntax, isPart: false }, configuration),
    );
    return this.#libraries.get(owner);
  }

  /** Without a `[patch]`, a downloaded crate cannot turn on a feature of the user's own, so its manifest need not be read. */
  #unify(isOwnEnough: boolean, isDoubtEnough: boolean): Features {
    const key = `${isOwnEnough} ${isDoubtEnough}`;
    const follows = (dependency: Dependency): boolean => {
      if (isOwnEnough && !dependency.isLocal && !this.project.packages?.workspace?.manifest.patch) return false;
      const verdict = this.#appliesTo(dependency);
      return isDoubtEnough ? verdict !== false : verdict === true;
    };
    const features =
      this.#unified.get(key) ?? unifiedFeatures(this.project.packages?.root as Package, this.asked, follows);
    this.#unified.set(key, features);
    return features;
  }

  #appliesTo({ target }: Dependency): Verdict {
    if (target === undefined) return true;
    const cfg = target.startsWith("cfg") ? target : `cfg(target = "${target}")`;
    return verdictOn(cfg, this.project.syntax, { features: [], cfg: this.cfg });
  }
}
