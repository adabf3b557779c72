// Rust source as a catalogue: its types, its postcard-rpc tables, its constants, and the warnings that reading them gives.

import { checkArgument } from "../../bindings/arguments.js";
import { badSchema } from "../../bindings/errors.js";
import type { Schema } from "../../bindings/schema/types.js";
import { type Catalogue, type Declared, NoSuchType, showWarning, succeeds, type Warning } from "../catalogue.js";
import { Build, NeedsFeatures } from "./build.js";
import { joinPath } from "./cargo/disk.js";
import { featuresOf, unifiedFeatures } from "./cargo/features.js";
import { isOlder } from "./cargo/versions.js";
import type { Configuration } from "./cfg.js";
import { checkFeatures, checkReleases, featuresMentionedIn } from "./checks.js";
import type { Project } from "./project.js";
import { Refusal, SUPPLY } from "./refusal.js";
import { StandIns, type Supplied } from "./stand-ins.js";
import { Syntax } from "./syntax.js";
import { pathOfRow, type Row, rowsIn } from "./tables.js";
import { ASKED, View } from "./view.js";

export interface Settings {
  features: readonly string[];
  cfg: Configuration["cfg"];
  types: Supplied;
}

export class RustCatalogue implements Catalogue {
  readonly names: readonly string[];
  readonly #standIns: StandIns;
  readonly #releases: ReturnType<typeof checkReleases>;
  readonly #views = new Map<string, View>();
  /** By their text, since several forms of a generic type give the same one. */
  readonly #warnings = new Map<string, Warning>();
  readonly #rows: Row[];
  /** The rows whose name is not also a type's. */
  readonly #rowsByName: Map<string, Row>;

  constructor(
    readonly project: Project,
    private readonly settings: Settings,
  ) {
    const { types, features } = settings;
    const isAssumed = (name: string): boolean => Object.hasOwn(types, name);
    const isRelease = ([key, version]: [string, unknown]): boolean =>
      /^postcard(-rpc)?$/.test(key) && /^\d/.test(String(version));
    this.#standIns = new StandIns(Object.fromEntries(Object.entries(types).filter((entry) => !isRelease(entry))));
    this.#releases = checkReleases(
      project.packages,
      (name) => isAssumed(name) && !isOlder(String(types[name]), name === "postcard" ? "1.0.0" : "0.8.0"),
    );

    const view = this.#use((first) => first);
    const { crate } = view.build;
    this.names = Object.freeze(view.messages());
    this.#rows = view.modules.flatMap(rowsIn);
    this.#rowsByName = new Map(this.#rows.map((row) => [row.name, row]));
    for (const name of this.names) this.#rowsByName.delete(name);
    for (const warning of [...checkFeatures(features, crate, project.packages), ...this.#releases.warnings])
      this.#warn(warning);
    if (view.serdeImpls.assumesDerives && this.names.length && (!crate.isAlone || project.isRoot)) {
      this.#warn({
        text: "no type in this crate derives Serialize or Deserialize, so each is read as if it did; check that this is the crate with the firmware's types",
      });
    }
  }

  get title(): string {
    const { file = "", packages, disk } = this.project;
    const [path, folder] = [file, packages?.root?.folder ?? ""].map((each) => joinPath("", `${disk.identify(each)}`));
    const name = packages?.root?.name;
    return name && path.startsWith(folder)
      ? `${path.slice(folder.length).replace(/^\//, "")} of the crate ${name}`
      : file.replace(/.*[\\/]/, "");
  }

  get(type: string): Schema {
    checkArgument(typeof type === "string", "the type", "a string", type);
    if (this.#releases.refusal) throw this.#releases.refusal;
    const row = this.#rowsByName.get(type);
    if (row) {
      if (row.types.length > 1)
        throw new NoSuchType(
          `${type} is an endpoint, which has two types`,
          row.types.map((text) => text.trim()),
        );
      return this.#typesOf(row)[0];
    }
    try {
      return this.#use((view) => view.asked(type));
    } catch (error) {
      // Where it is the request that is wrong and not the source, the error lists what may be asked for.
      const reason = error instanceof Error ? error.message.split(`${ASKED}: `)[1] : undefined;
      if (reason === undefined) throw error;
      const isMistyped = reason.includes("is not known") && !this.#use(({ build }) => build.crate.errors.length);
      throw new NoSuchType(isMistyped ? reason.split(";")[0] : reason, this.names);
    }
  }

  declared(): Declared[] {
    return this.#rows.map((row) => ({
      name: row.name,
      path: () => this.#use(({ names }) => pathOfRow(row, names, this.#standIns)),
      schemas: () => {
        const refusal = this.#releases.refusal ?? this.#releases.rowRefusal;
        if (refusal) throw refusal;
        return this.#typesOf(row);
      },
    }));
  }

  constants(): ReturnType<View["constants"]> {
    return this.#use((view) => view.constants());
  }

  features(): Map<string, boolean> {
    const [root, asked] = [this.project.packages?.root, this.settings.features];
    const on = new Set(root ? unifiedFeatures(root, asked, () => false).get(root) : asked);
    const names = root ? featuresOf(root) : this.#use(({ build }) => featuresMentionedIn(build.crate));
    return new Map(names.map((name) => [name, on.has(name)]));
  }

  warnings(): Warning[] {
    const warnings = [...this.#warnings.values()];
    const isUnused = ({ key }: { key: string }): boolean => !this.#standIns.used.has(key);
    if (!this.#standIns.all.some(isUnused)) return warnings;
    // The types that were not asked for may use it. Their own warnings are not wanted.
    const isWhole = this.readAll();
    this.#warnings.clear();
    for (const warning of warnings) this.#warn(warning);
    // The reading of a type ends where it is refused, and a later field may be the one.
    const texts = isWhole ? [] : this.#use(({ build }) => build.crates.flatMap((crate) => crate.texts));
    const isNamed = (name: string): boolean => texts.some((text) => text.split(/[^\p{L}\w]+/u).includes(name));
    const unmatched = this.#standIns.all.filter(
      (standIn) => isUnused(standIn) && !isNamed(standIn.path[standIn.path.length - 1]),
    );
    return [
      ...warnings,
      ...unmatched.map(({ key }) => ({
        text: `nothing in the source matches the assumed \`${key}\`; check its spelling, or leave it out`,
      })),
    ];
  }

  /** Reads every type, row and constant. Returns whether none was refused. */
  readAll(): boolean {
    const steps = [
      ...this.names.map((name) => () => this.get(name)),
      ...this.declared().flatMap(({ path, schemas }) => [path, schemas]),
    ];
    this.constants();
    return !steps.filter((step) => !succeeds(step)).length;
  }

  #typesOf({ types, call }: Row): Schema[] {
    return types.map((type) =>
      this.#use((view) => view.read(Syntax.ofType(type, call.syntax.place), call.module.path)),
    );
  }

  #warn(warning: Warning): void {
    this.#warnings.set(showWarning(warning), warning);
  }

  /** Calls `use` with a view, and again with more features on if what it reads turns out to need them. */
  #use<T>(use: (view: View) => T, features = this.settings.features): T {
    try {
      const key = features.toSorted().join();
      const view =
        this.#views.get(key) ??
        new View(
          new Build(this.project, features, this.settings.cfg),
          this.#standIns,
          this.#releases.seesRename,
          (warning) => this.#warn(warning),
        );
      this.#views.set(key, view);
      return use(view);
    } catch (error) {
      if (error instanceof Refusal) throw badSchema(error.message);
      if (!(error instanceof NeedsFeatures)) throw error;
      const more = error.features.filter((feature) => !features.includes(feature));
      if (more.length) return this.#use(use, [...new Set([...features, ...more])]);
      throw badSchema(
        `the type has serde only with ${error.features.join(" and ")}, which cannot be turned on; ${SUPPLY}`,
      );
    }
  }
}
