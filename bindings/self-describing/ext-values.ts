// The extensions of MessagePack, binc and simple, which are a type and bytes.

import { Tag } from "../../assembly/engine/self-describing/abi.js";
import { putBytes, refusal } from "./any-flattener.js";
import { callExtension, checkExtensions, extenderOf } from "./extensions.js";
import type { Format } from "./format.js";
import { Ext, type Extension } from "./values.js";

/** `range` says which types `isType` takes. */
export function extValues(isType: (type: number) => boolean, range: string): Format["valuesWith"] {
  const isValid = (type: unknown): boolean => Number.isInteger(type) && isType(type as number);
  return (given) => {
    const extensions = checkExtensions<Extension>(given, "type", isValid, range);

    return {
      extend: extenderOf(extensions, "type", Ext),
      flatten(tape, at, value) {
        if (!(value instanceof Ext)) return 0;
        if (!isValid(value.type)) throw refusal(value.type, `an extension's type, ${range}`);
        tape.view.setUint8(at, Tag.Ext);
        tape.view.setInt16(at + 1, value.type, true);
        return putBytes(tape, at + 3, value.data);
      },
      build(type, data) {
        const extension = extensions.size ? extensions.get(BigInt(type)) : undefined;
        if (!extension) return new Ext(type as number, data as Uint8Array);
        return callExtension(`type ${type}`, () => extension.decode(data as Uint8Array));
      },
    };
  };
}
