import { inlined, stamp } from "../../build/binc.js";
import { Engines } from "../engine/engines.js";
import { extValues } from "../self-describing/ext-values.js";
import type { Format } from "../self-describing/format.js";
import { nextPlan } from "./history.js";

export const binc: Format = {
  title: "binc",
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  switches: {},
  structs: "map",
  valuesWith: /* @__PURE__ */ extValues((type) => type >= 0 && type <= 255, "from 0 to 255"),
  nextPlan,
  timeSize: 12,
  wideTagSize: 0,
  timeForm: "a time whose flags match its length, with less than a second of nanoseconds",
  malformed: "which starts no value of binc",
};
