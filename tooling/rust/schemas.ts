import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import { isSchema } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import { printable } from "../../bindings/wording.js";
import { showWarning } from "../catalogue.js";
import { diskOver } from "./cargo/disk.js";
import { RustCatalogue } from "./catalogue.js";
import { Project } from "./project.js";

export interface RustOptions {
  /** The source's path. Errors name it, and `mod` declarations count from it. */
  file?: string | undefined;
  /**
   * Gives the text at a path, or `undefined` if there is no such file. With it, `mod name;` is followed, and so are
   * the nearest Cargo.toml and its path dependencies.
   */
  readFile?: ((path: string) => string | undefined) | undefined;
  /** The Cargo features that are on. The crate's defaults are among them only if `default` is listed. */
  features?: readonly string[] | undefined;
  /** Other `cfg` settings, as in `{ target_os: "none", debug_assertions: false, target_has_atomic: ["8", "16"] }`. */
  cfg?: Readonly<Record<string, string | boolean | readonly string[]>> | undefined;
  /** A schema or a Rust type for each type or `with` module that cannot be read, or a constant's value, by its name or path. */
  types?: Readonly<Record<string, Schema | string | number>> | undefined;
}

export interface RustSchemas {
  /** The source's serde types, except those that need generic arguments. One has its module's path if it shares a name. */
  readonly names: readonly string[];
  /** The schema of a type, such as `Reading`, `net::Packet<8>` or `Vec<Reading>`. Throws `BadSchema`. */
  get(type: string): Schema;
  /** What was left out or taken on trust, in the types of `names` and in any other that `get` has read. A line each. */
  readonly warnings: readonly string[];
}

/** Reads the types of Rust source, as serde's derives would write them. */
export function schemasFromRust(source: string, options: RustOptions = {}): RustSchemas {
  checkArgument(typeof source === "string", "the source", "a string", source);
  checkKeys(options, "options", ["file", "readFile", "features", "cfg", "types"]);
  const { file, readFile = () => undefined, features = [], cfg = {}, types = {} } = options;
  checkArgument(Array.isArray(features), "features", "an array", features);
  for (const [name, type] of Object.entries(types)) {
    const isValid = typeof type === "string" || Number.isSafeInteger(type) || isSchema(type);
    checkArgument(isValid, `types.${printable(name)}`, "a schema, a Rust type or an integer", type);
  }

  /** A `readFile` that was written for the modules alone may throw for a file that is only looked for. */
  function probe(path: string): string | undefined {
    try {
      return readFile(path);
    } catch {
      return undefined;
    }
  }

  const catalogue = new RustCatalogue(new Project(source, file, readFile, diskOver(probe)), { features, cfg, types });
  return {
    names: catalogue.names,
    get: (type) => catalogue.get(type),
    get warnings() {
      catalogue.readAll();
      return catalogue.warnings().map(showWarning);
    },
  };
}
