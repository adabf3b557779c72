// Refuses the schemas that postcard cannot carry, since only a self-describing format can.

import { describeMember } from "../engine/defaults.js";
import { badSchema } from "../errors.js";
import { type Shape, shapesIn } from "../schema/shape.js";
import { printable, quote } from "../wording.js";

export function checkCarried(root: Shape): void {
  for (const shape of shapesIn(root)) {
    const [place, cause, remedy] = obstacleIn(shape) ?? [];
    if (cause) throw badSchema(`${place ? `${printable(place)}: ` : ""}${cause}; ${remedy}, or use MessagePack`);
  }
}

function obstacleIn(shape: Shape): [place: string | undefined, cause: string, remedy: string] | undefined {
  if (shape.kind === "any") {
    return shape.isTime
      ? [shape.place, "postcard has no type for p.timestamp", "use the integer or the string that the firmware sends"]
      : [shape.place, "postcard's bytes do not say their type, which p.any needs", "give the type"];
  }
  if (shape.kind === "enum" && shape.tag !== undefined) {
    const cause = `postcard cannot read back an enum whose variant is named by the tag ${quote(shape.tag)}`;
    return [shape.place, cause, "remove it"];
  }
  if (shape.kind !== "record" && shape.kind !== "tuple") return undefined;
  const index = shape.attributes?.findIndex(({ omitDefault }) => omitDefault) ?? -1;
  if (index < 0) return undefined;
  const { place } = shape.attributes?.[index] ?? {};
  const option = place ? "skip_serializing_if" : "omitDefault";
  const cause = `${option} leaves out ${describeMember(shape, index)}, and postcard has no marker for that, so a reader misreads`;
  return [place, cause, "remove it"];
}
