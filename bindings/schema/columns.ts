// The columns of a list whose view is `asColumns`.

import { badSchema } from "../errors.js";
import { type Shape, type ShapeOf, shapesIn } from "./shape.js";

export interface Column {
  name: string;
  shape: Shape;
  /** `Array`, or the name of a typed array. */
  type: string;
  /** The size of an item that the engine stores in the column itself. Otherwise zero. */
  size: number;
}

export function columnsOf(list: ShapeOf<"list">): Column[] {
  const { item } = list;
  // The program itself keeps the columns' places, so it cannot be in two sets of them at once.
  if (item.kind !== "record" || shapesIn(item).has(list))
    throw badSchema("the rows of asColumns cannot hold those columns again");
  return item.items.map((shape, index) => {
    const name = item.names[index];
    if (shape.kind === "bool") return { name, shape, type: "Uint8Array", size: 1 };
    if (shape.kind !== "number" || (shape.type.size > 8 && !shape.safe)) return { name, shape, type: "Array", size: 0 };
    return shape.safe
      ? { name, shape, type: "Float64Array", size: 0 }
      : { name, shape, type: `${shape.type.stem}Array`, size: shape.type.size };
  });
}
