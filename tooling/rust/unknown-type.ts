// Why a type is not known, and what would make it so.

import type { Crate } from "./crate.js";
import { Refusal, SUPPLY } from "./refusal.js";
import type { TypeOf } from "./type.js";

/** `supply` is the remedy that needs no source. */
export function unknownType({ path, at, link, miss, known }: TypeOf<"external">, supply: string = SUPPLY): Refusal {
  const [name, whole] = [path[path.length - 1], path.join("::")];
  if (known && "tooOld" in known) {
    return new Refusal(
      at,
      `the bytes of \`${whole}\` in ${known.crate} ${known.tooOld} are not those of later versions`,
      `upgrade that crate, or ${supply}`,
    );
  }
  if (miss?.call) {
    const cause = `\`${name}\` may be defined by the call of \`${miss.call.name}!\` at ${miss.call.syntax.place}, which cannot be expanded`;
    const home = miss.module.crate.modules.find(({ types }) =>
      types.get(name)?.some(({ entity }) => entity.kind === "item"),
    );
    const other = home && supply === SUPPLY && ["crate", ...home.path, name].join("::");
    return new Refusal(at, cause, other ? `if it is ${other}, add --assume ${path.join("::")}=${other}` : supply);
  }
  const crate: Crate | undefined = miss?.module.crate;
  const off = [miss?.module, ...(crate?.modules ?? [])]
    .flatMap((module) => module?.types.get(name) ?? [])
    .find(({ enabled }) => !enabled);
  if (off)
    return new Refusal(
      at,
      `\`${name}\` is switched off by the cfg at ${off.at.place}`,
      "choose features with --features, or in `features`",
    );

  const isLocal = path.length === 1 || ["crate", "super", "self"].includes(path[0]);
  const error = crate?.errors[0];
  let remedy = isLocal ? `${error ? `mend the syntax at ${error.place}` : "give the crate's folder"}, or ` : "";
  if (link?.dependency && !link.dependency.package()) {
    remedy = link.dependency.isLocal
      ? `put \`${link.dependency.name}\` at the path in Cargo.toml, or `
      : "have `cargo fetch` put its source on disk, or ";
  }
  return new Refusal(at, `the type \`${whole}\` is not known`, remedy + supply);
}
