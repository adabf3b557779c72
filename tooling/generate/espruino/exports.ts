// The statements that put each type's codec on `exports`.

import { badSchema } from "../../../bindings/errors.js";
import { type Identifiers, SCRIPT_KEYWORDS, stringLiteral } from "../names.js";

/** Espruino reads this many characters of an identifier, also after a dot. */
const MAX_IDENTIFIER = 63;

export interface Export {
  name: string;
  /** An expression for its type. */
  type: string;
}

export function spellExports(types: Export[], exported: Identifiers): string {
  const keywords = new Set(types.map(({ name }) => name).filter(isKeyword));
  const taken = new Set<string>();

  function spell(key: string, type: string): string {
    const start = key.slice(0, MAX_IDENTIFIER);
    if (taken.has(start)) throw badSchema(`Espruino cannot tell apart two types whose names start with ${start}`);
    taken.add(start);
    // A lone type is sure to be used. A long name must be cut as it is where a program reads it.
    const isDeferred = types.length > 1 && key === start;
    return isDeferred ? `exportCodec(${stringLiteral(key)}, ${type});` : `exports.${key} = codec(${type});`;
  }

  return types
    .flatMap(({ name, type }) => {
      // A keyword gets a suffix, as in every target. As a property it can go by its own name too.
      const keys = [exported.claim(name), ...(keywords.delete(name) ? [name] : [])];
      return keys.map((key) => spell(key, type));
    })
    .join("\n");
}

function isKeyword(name: string): boolean {
  return SCRIPT_KEYWORDS.split(/\s+/).includes(name);
}
