import { FormatFlag } from "../../assembly/engine/self-describing/abi.js";
import { inlined, stamp } from "../../build/cbor.js";
import { checkArgument } from "../arguments.js";
import { Engines } from "../engine/engines.js";
import type { Format } from "../self-describing/format.js";
import { tagValues } from "./tags.js";

export const cbor: Format = {
  title: "CBOR",
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  switches: {
    dialect: { ciborium: 0, minicbor: FormatFlag.Minicbor },
    deterministic: FormatFlag.Deterministic | FormatFlag.SortKeys,
  },
  flagsFor(flags, { floats, integers }) {
    const isDeterministic = flags & FormatFlag.Deterministic;
    for (const [name, value] of Object.entries({ floats, integers })) {
      checkArgument(!isDeterministic || value !== "fixed", name, "left out where deterministic is set", value);
    }
    const isShortest = isDeterministic || !(floats === "fixed" || flags & FormatFlag.Minicbor);
    return flags | FormatFlag.ByteSeqs | FormatFlag.EitherForm | (isShortest ? FormatFlag.SmallFloats : 0);
  },
  structs: "map",
  valuesWith: tagValues,
  hasTags: true,
  timeSize: 10,
  wideTagSize: 1,
  timeForm: "a time as RFC 3339 text under tag 0, or as finite seconds under tag 1",
  malformed: "which is not well-formed CBOR there",
  unwritable: "expected a time that CBOR holds, found nanoseconds outside the years 0 to 9999; round it to a second",
};
