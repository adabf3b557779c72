// Which bodies can lie beside an enum's tag, as with serde's `tag` and no `content`.

import { badSchema } from "../errors.js";
import { printable, quote } from "../wording.js";
import { readKeys } from "./attributes.js";
import { coreOf, type ShapeOf } from "./shape.js";

/** `outer` are the tags of the enums that this one lies beside in turn. */
export function checkTagged(shape: ShapeOf<"enum">, outer: string[] = []): void {
  const { tag } = shape;
  if (tag === undefined || shape.content !== undefined) return;
  const tags = [...outer, tag];
  for (const [index, body] of shape.bodies.entries()) {
    const refuse = (cause: string, remedy: string): never => {
      const place = shape.place ? `${printable(shape.place)}: ` : "";
      throw badSchema(`${place}the variant ${quote(shape.names[index])} ${cause}; ${remedy}`);
    };
    const core = body && coreOf(body);
    if (!core || core.kind === "unit") continue;
    const keys =
      core.kind === "record"
        ? [...readKeys(core.names, core.attributes).keys()]
        : core.kind === "enum" && core.tag !== undefined
          ? [core.tag, core.content]
          : refuse(
              `holds no struct with named fields to put beside the tag ${quote(tag)}`,
              "give the enum a `content` too, or read it as p.any",
            );
    const twice = tags.find((each) => keys.includes(each));
    if (twice !== undefined) refuse(`has the key ${quote(twice)}, which is a tag's too`, "rename one of them");
    if (core.kind === "enum") checkTagged(core, tags);
  }
}
