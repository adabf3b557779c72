import type { Configuration } from "./attributes.js";

/** From pairs as `--cfg` takes them. A name that is repeated has all its values at once. */
export function cfgOf(pairs: [name: string, value: string][]): Configuration["cfg"] {
  const valuesOf = (name: string): string[] => pairs.flatMap(([other, value]) => (other === name ? value : []));
  return Object.fromEntries(
    pairs.map(([name, value]) => [name, /^(true|false)$/.test(value) ? value === "true" : valuesOf(name)]),
  );
}
