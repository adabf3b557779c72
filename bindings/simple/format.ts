import { inlined, stamp } from "../../build/simple.js";
import { Engines } from "../engine/engines.js";
import { extValues } from "../self-describing/ext-values.js";
import type { Format } from "../self-describing/format.js";

export const simple: Format = {
  title: "the simple format",
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  switches: {},
  structs: "map",
  valuesWith: /* @__PURE__ */ extValues((type) => type >= 0 && type <= 255, "from 0 to 255"),
  timeSize: 17,
  wideTagSize: 0,
  timeForm: "a time as Go's MarshalBinary writes it",
  malformed: "which starts no value of the simple format",
  unwritable: "expected a time whose seconds since the year 1 fit i64, found a later one",
};
