import { FormatFlag } from "../../assembly/engine/self-describing/abi.js";
import { inlined, stamp } from "../../build/msgpack.js";
import { Engines } from "../engine/engines.js";
import { extValues } from "../self-describing/ext-values.js";
import type { Format } from "../self-describing/format.js";

export const msgpack: Format = {
  title: "MessagePack",
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  switches: { rawStrings: FormatFlag.RawStrings, interned: FormatFlag.Interned },
  structs: "array",
  valuesWith: /* @__PURE__ */ extValues(
    (type) => type >= -128 && type <= 127 && type !== -1,
    "from -128 to 127 and not the timestamp's -1",
  ),
  timeSize: 15,
  wideTagSize: 0,
  timeForm: "a timestamp of 4, 8 or 12 bytes with less than a second of nanoseconds",
  malformed: "which MessagePack never uses",
  unwritable: "expected no extension of type -128 where strings are interned, found one",
};
