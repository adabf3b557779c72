import { Format as Flag } from "../../assembly/engine/self-describing/abi.js";
import { inlined, stamp } from "../../build/msgpack.js";
import { Engines } from "../engine/engines.js";
import type { Format } from "../self-describing/format.js";

export const msgpack: Format = {
  title: "MessagePack",
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  switches: { rawStrings: Flag.RawStrings, interned: Flag.Interned },
  timeSize: 15,
  wideTagSize: 0,
};
