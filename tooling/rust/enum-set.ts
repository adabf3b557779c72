// The bytes of an `EnumSet`, which the enum's size and its `#[enumset(...)]` decide.

import * as p from "../../bindings/index.js";
import { entriesOf } from "./attributes.js";
import { primitive } from "./built-in.js";
import type { Item } from "./crate.js";

/** `member` gives the schema of the enum itself. */
export function enumSetOf(item: Item, discriminants: () => bigint[], member: () => p.Schema): p.Schema {
  const options = new Map(entriesOf(item, "enumset").map((meta) => [meta.name, meta]));
  for (const { doubt } of options.values()) if (doubt) throw doubt;
  const older = ["list", "map"].find((form) => options.has(`serialize_as_${form}`));
  const form = older ?? options.get("serialize_repr")?.value ?? smallest();
  if (form === "list") return p.seq(member());
  return form === "map" ? p.map(member(), p.bool) : (primitive(form) ?? p.seq(p.u64));

  function smallest(): string {
    const values = discriminants().map(Number);
    const highest = Math.max(0, ...values);
    const bits: Record<string, number> = {
      compact: values.length,
      mask: highest.toString(2).length,
      msb: Number(options.get("repr")?.value?.slice(1)) - Math.min(...values),
    };
    const needed = bits[options.get("map")?.value ?? ""] ?? highest + 1;
    const width = [8, 16, 32, 64, 128].find((each) => each >= needed);
    return width ? `u${width}` : "array";
  }
}
