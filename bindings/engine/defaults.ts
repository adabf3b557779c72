// A program holds each field's default as bytes, which the engine reads in place of the field's own. So every result
// gets a copy of its own, through any view or transform, and nothing that reads a tape knows of defaults.

import { badSchema, PostcardError } from "../errors.js";
import { coreOf, type Shape, type ShapeOf } from "../schema/shape.js";
import { quote } from "../wording.js";

export type Struct = ShapeOf<"tuple" | "record">;

/** Gives `make` the default that a member was given, if it has one. A value that does not fit becomes `BadSchema`. */
export function withDefault<T>(
  struct: Struct,
  index: number,
  make: (shape: Shape, value: unknown) => T,
): T | undefined {
  const value = struct.attributes?.[index].default;
  try {
    return value && make(struct.items[index], value());
  } catch (cause) {
    if (!(cause instanceof PostcardError) || cause.code === "BadSchema") throw cause;
    throw badSchema(`the default of ${describeMember(struct, index)} does not fit it: ${cause.message}`, { cause });
  }
}

/** Whether a member that is missing, and was given no default, is None. */
export function isOptional(struct: Struct, index: number): boolean {
  return coreOf(struct.items[index]).kind === "option" && !struct.attributes?.[index].required;
}

export function describeMember(struct: Struct, index: number): string {
  return struct.kind === "record" ? `the field ${quote(struct.names[index])}` : `member ${index}`;
}
