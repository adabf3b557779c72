// What is wrong with a request as a whole: a feature that the crate lacks, or a release of postcard with other bytes.

import { badSchema, PostcardError } from "../../bindings/errors.js";
import { printable, showNames, showText } from "../../bindings/wording.js";
import type { Warning } from "../catalogue.js";
import { featuresOf } from "./cargo/features.js";
import type { Packages } from "./cargo/packages.js";
import { releaseBefore } from "./cargo/releases.js";
import { isOlder } from "./cargo/versions.js";
import type { Crate } from "./crate.js";

export class NoSuchFeature extends PostcardError {}

export function featuresMentionedIn(crate: Crate): string[] {
  return crate.texts.flatMap((text) =>
    Array.from(text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, "").matchAll(/\bfeature\s*=\s*"([^"]*)"/g), ([, name]) => name),
  );
}

/** A build script may set a feature that the manifest lacks, so one that the source asks about is always accepted. */
export function checkFeatures(asked: readonly string[], crate: Crate, packages: Packages | undefined): Warning[] {
  const mentioned = featuresMentionedIn(crate);
  const root = packages?.root;
  return asked.flatMap((entry) => {
    if (entry === "default" || mentioned.includes(entry)) return [];
    if (!root) {
      const others = mentioned.length ? `; it has ${showNames([...new Set(mentioned)])}` : "";
      return { text: `the source never asks about the feature \`${entry}\`${others}` };
    }
    const [, name, feature] = /^(?:([^/?]*)\??\/)?(.*)$/s.exec(entry) ?? [];
    const dependency = root.dependencies.find((each) => each.key === name || each.name === name);
    const owner =
      name === undefined || name === root.name
        ? root
        : (dependency?.package() ?? packages.members().find((member) => member.name === name));
    if (!owner && (dependency || packages.lock.some((locked) => locked.name === name) || name === crate.name))
      return [];
    const features = featuresOf(owner ?? root);
    if (owner && (features.includes(feature) || feature === "default")) return [];
    const remedy = features.length ? `choose from ${showNames(features)}` : "it has none";
    const cause = `${(owner ?? root).folder}Cargo.toml has no feature \`${owner ? feature : entry}\``;
    throw new NoSuchFeature("BadSchema", `${showText(cause)}; ${remedy}`);
  });
}

/** What a release of the firmware's crates means for reading it. A refusal is thrown when something is read. */
export interface Releases {
  warnings: Warning[];
  refusal?: PostcardError;
  /** It holds for the rows of the rpc tables alone. */
  rowRefusal?: PostcardError;
  /** Whether `derive(Schema)` honours `#[serde(rename)]`. */
  seesRename: boolean;
}

/** `isAssumed` says that the user has vouched for a package's version. */
export function checkReleases(packages: Packages | undefined, isAssumed: (name: string) => boolean): Releases {
  const releases: Releases = { warnings: [], seesRename: true };
  if (!packages) return releases;

  function check(name: string, first: string, effect: string): PostcardError | undefined {
    const old = isAssumed(name) ? undefined : releaseBefore(packages as Packages, name, first);
    if (!old) return undefined;
    const vouch = `--assume ${name}=${first.replace(/(\.0)+$/, "")}`;
    const cause = `${name} ${old.version} ${effect}`;
    if (old.isCertain)
      return badSchema(
        printable(`${old.file}: ${cause}; upgrade the firmware, or if it has a later one, add ${vouch}`),
      );
    releases.warnings.push({
      place: old.file,
      text: `${cause}, and the workspace has it beside a later one; if the firmware has the later one, add ${vouch}`,
    });
    return undefined;
  }

  releases.refusal = check("postcard", "1.0.0", "has another wire format than postcard 1");
  releases.rowRefusal = check("postcard-rpc", "0.8.0", "has other keys than postcard-rpc 0.8 and later");
  const derives = packages.lock
    .filter(({ name }) => name === "postcard-schema")
    .flatMap((locked) => packages.lockedFor(locked, "postcard-derive"));
  releases.seesRename = !derives.length || !derives.every(({ version }) => isOlder(`=${version}`, "0.2.2"));
  return releases;
}
