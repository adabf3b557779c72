// Where a struct is an array, serde leaves a field out with no marker, and the next one takes its place. Rust then
// misreads its own bytes, unless the two types differ. An array that may have slid in that way is refused.

import { coreOf, type Shape } from "../schema/shape.js";

const enum Head {
  Nil = 1,
  Bool = 2,
  Number = 4,
  Text = 8,
  Array = 16,
  Map = 32,
  Any = 63,
}

interface Place {
  value: Shape | string | number | undefined;
  omitted?: Uint8Array | undefined;
  isOmissible?: boolean | undefined;
}

/**
 * The index of the first field that, if it were left out, a later field's value could be taken for. Else their count.
 */
export function certainLength(places: Place[], takesNil: boolean): number {
  const first = places.findIndex(({ value, isOmissible }, index) => {
    if (!isOmissible) return false;
    const taken = headsOf(value) | (takesNil ? Head.Nil : 0);
    for (const later of places.slice(index + 1)) {
      if (taken & headsSentBy(later)) return true;
      if (!later.isOmissible) break;
    }
    return false;
  });
  return first < 0 ? places.length : first;
}

function headsSentBy({ value, omitted }: Place): number {
  const core = typeof value === "object" ? coreOf(value) : undefined;
  return headsOf(core?.kind === "option" && omitted?.[0] === 0 ? core.inner : value);
}

/** The kinds of head that any format may write or read for a value. Too many is safe, and too few is not. */
function headsOf(value: Place["value"], depth = 0): number {
  if (typeof value !== "object" || depth > 2) return Head.Any;
  const shape = coreOf(value);
  switch (shape.kind) {
    case "unit":
      return Head.Nil | Head.Array;
    case "bool":
      return Head.Bool;
    case "char":
      return Head.Text | Head.Number;
    case "number":
      return shape.order || shape.type.size > 8 ? Head.Number | Head.Array | Head.Text : Head.Number;
    case "string":
      return Head.Text;
    case "bytes":
      return Head.Text | Head.Array;
    case "option":
      return Head.Nil | headsOf(shape.inner, depth + 1);
    case "list":
    case "tuple":
      return Head.Array;
    case "record":
      return Head.Array | Head.Map;
    case "map":
      return Head.Map;
    case "enum":
      return shape.tag === undefined ? Head.Text | Head.Number | Head.Map : Head.Array | Head.Map;
    case "any":
    case "transform":
    case "recur":
      return Head.Any;
  }
}
