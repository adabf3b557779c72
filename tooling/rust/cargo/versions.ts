// Cargo's version requirements. A locked version is the requirement `=1.2.3`.

import intersects from "semver/ranges/intersects.js";
import validRange from "semver/ranges/valid.js";

/** Cargo's commas are npm's spaces, and a bare version means `^` there and `=` in npm. A pre-release counts as its release. */
function rangeOf(requirement: string): string {
  const parts = requirement.split(",").map((part) => part.trim().replace(/[-+].*/, ""));
  return validRange(parts.map((part) => (/^[\d.]+$/.test(part) ? `^${part}` : part)).join(" ")) ?? "*";
}

export function allows(requirement: string, version: string): boolean {
  return intersects(rangeOf(requirement), rangeOf(`=${version}`));
}

/** Whether even the newest version that the requirement allows is older than `version`. */
export function isOlder(requirement: string, version: string): boolean {
  return !intersects(rangeOf(requirement), `>=${version}`);
}

export function showVersion(requirement: string): string {
  return requirement.replace(/^[=^]/, "");
}
