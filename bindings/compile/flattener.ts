// Writes a flattener as source text. For `{ id: u32 }` it is:
//
//   return function self(tape, at, root) {
//     let view = tape.view;
//     let step = 0;
//     try {
//       if (typeof root !== "object" || root === null || Array.isArray(root)) throw mismatch0(shape1, root);
//       step = 1;
//       const item2 = root["id"];
//       if (typeof item2 !== "number" || item2 >>> 0 !== item2) throw mismatch0(shape3, item2);
//       view.setUint32(at, item2, true);
//       step = 0;
//       at += 4;
//       if (at > tape.end) { tape.fit(at); view = tape.view; }
//     }
//     catch (thrown) {
//       throw within4(thrown, [[], ["id"]][step]);
//     }
//     return at;
//   };
//
// `step` is only read after a failure, so optimized code spends nothing on it.

import type { NumberType } from "../schema/numbers.js";
import type { Shape, ShapeOf } from "../schema/shape.js";
import { mismatch, within } from "../tape/fault.js";
import type { Flattener } from "../tape/writer.js";
import { ROOM } from "../tape/writer.js";
import { isLeftToClosure } from "./materializer.js";
import { literal, Source } from "./source.js";

/** The slots that may pass between two checks for room. Half of it is kept for a short string. */
const MAX_UNCHECKED_SLOTS = ROOM / 2 / 8;

/** Past this many variants, the closure's lookup beats comparing the tag with each name. */
const MAX_COMPARED_TAGS = 32;

/** As long as this branch is never taken, optimized code keeps what it knows of `view`. */
const FOLLOW_VIEW = "if (view !== tape.view) view = tape.view;";

/** The open piece of joined strings is kept in variables, since each store of it in `tape` costs a write barrier. */
const SAVE_PIECE = "tape.piece = piece; tape.unitsLeftInPiece = unitsLeft;";

/** As `isLeftToClosure`, with the shapes that only a materializer gains from compiling. */
function isFlattenedByClosure(shape: Shape): boolean {
  return (
    (shape.kind === "number" && shape.type.wide) ||
    shape.kind === "bytes" ||
    (shape.kind === "list" && !!shape.view) ||
    (shape.kind === "enum" && shape.names.length > MAX_COMPARED_TAGS) ||
    isLeftToClosure(shape)
  );
}

/** An expression that is true if the number `x` is not one of the type's. */
function isOutside({ size, signed }: NumberType, x: string): string {
  const spare = 32 - 8 * size;
  return `${spare ? `${x} << ${spare}` : x} ${signed ? ">>" : ">>>"} ${spare} !== ${x}`;
}

export function compileFlattener(root: Shape, part: (shape: Shape) => Flattener): Flattener | undefined {
  if (isFlattenedByClosure(root)) return undefined;
  return Source.compile("tape, at, root", (source) => {
    source.line("let view = tape.view;");
    inlineFlattener(source, root, part);
    source.line("return at;");
  });
}

/** Adds the code that writes a value, to a function that has `tape`, `view`, `at`, and the value in `root`. */
export function inlineFlattener(source: Source, root: Shape, part: (shape: Shape) => Flattener): void {
  /** For each value of `step`, the expressions of its path. */
  const paths: string[][] = [[]];
  /** The most slots that may have passed since the last check for room. */
  let unchecked = 0;

  /** A block that may not run, so that a check inside it does not count for what follows. */
  function branch(head: string, fill: () => void): void {
    const before = unchecked;
    source.block(head, fill);
    unchecked = Math.max(before, unchecked);
  }

  /** Has other code write the next item. */
  function advance(expression: string): void {
    source.settle();
    if (root.hasText) source.line(SAVE_PIECE);
    source.line(`at = ${expression};`);
    if (root.hasText) source.line("piece = tape.piece; unitsLeft = tape.unitsLeftInPiece;");
    source.line(FOLLOW_VIEW);
  }

  function checkRoom(): void {
    unchecked = 0;
    source.settle();
    source.line("if (at > tape.end) { tape.fit(at); view = tape.view; }");
  }

  function refuseIf(wrong: string, shape: Shape, x: string): void {
    source.line(
      `if (${wrong}) throw ${source.constant(mismatch, "mismatch")}(${source.constant(shape, "shape")}, ${x});`,
    );
  }

  function put(stem: string, size: number, value: string): void {
    source.line(`view.set${stem}(${source.slot(size)}, ${value}, true);`);
    if (++unchecked >= MAX_UNCHECKED_SLOTS) checkRoom();
  }

  /** Reads the item at `path`, and writes it. */
  function writeItem(shape: Shape, expression: string, path: string[]): void {
    source.line(`step = ${paths.push(path) - 1};`);
    write(shape, source.bind(expression, "item"), path);
  }

  function write(shape: Shape, x: string, path: string[]): void {
    if (!shape.separate && !isFlattenedByClosure(shape)) inline(shape, x, path);
    else advance(`${source.constant(part(shape), "part")}(tape, tape.fit(at), ${x})`);
  }

  function inline(shape: Shape, x: string, path: string[]): void {
    const self = (): string => source.constant(shape, "shape");
    const isNotObject = `typeof ${x} !== "object" || ${x} === null || Array.isArray(${x})`;

    switch (shape.kind) {
      case "unit":
        refuseIf(`${x} !== null`, shape, x);
        break;
      case "bool":
        // Arithmetic, since `typeof` would branch on the flag, and flags are hard to predict.
        refuseIf(`+(${x} === true) === +(${x} === false)`, shape, x);
        put("Uint8", 1, `+(${x} === true)`);
        break;
      case "number":
        refuseIf(`typeof ${x} !== "number"${shape.type.float ? "" : ` || ${isOutside(shape.type, x)}`}`, shape, x);
        put(shape.type.stem, shape.type.size, x);
        break;
      case "string":
        refuseIf(`typeof ${x} !== "string"`, shape, x);
        string(shape, x);
        break;
      case "option": {
        const some = source.bind(`${x} !== null && ${x} !== undefined`, "some");
        put("Uint8", 1, `+${some}`);
        source.settle();
        branch(`if (${some})`, () => write(shape.inner, x, path));
        break;
      }
      case "list": {
        refuseIf(`!Array.isArray(${x})`, shape, x);
        const count = source.bind(`${x}.length`, "count");
        if (shape.length !== undefined) refuseIf(`${count} !== ${shape.length}`, shape, x);
        const isSuspect = shape.item.empty || `${count} > ${shape.max} || ${count} > tape.limits.maxBytes`;
        source.line(`if (${isSuspect}) tape.admit(${self()}, ${count}, ${shape.item.empty});`);
        if (shape.length === undefined) put("Uint32", 4, count);
        source.settle();
        // `var`, because the path of a failure needs the index after the loop is left.
        const i = source.local("i");
        branch(`for (var ${i} = 0; ${i} < ${count}; ${i}++)`, () => {
          writeItem(shape.item, `${x}[${i}]`, [...path, i]);
          checkRoom();
        });
        break;
      }
      case "tuple":
        refuseIf(`!Array.isArray(${x}) || ${x}.length !== ${shape.items.length}`, shape, x);
        for (const [i, item] of shape.items.entries()) writeItem(item, `${x}[${i}]`, [...path, `${i}`]);
        break;
      case "record":
        refuseIf(isNotObject, shape, x);
        for (const [i, name] of shape.names.entries()) {
          const key = literal(name);
          writeItem(shape.items[i], `${x}[${key}]`, [...path, key]);
        }
        break;
      case "enum":
        if (!shape.view) refuseIf(isNotObject, shape, x);
        variant(shape, x, path);
        break;
      default:
        // Only kinds that are left to closures remain.
        write(shape, x, path);
    }
  }

  /** It adds to an open piece by itself, as `tape.string` would. */
  function string(shape: Shape, x: string): void {
    source.line(`units = ${x}.length;`);
    source.settle();
    branch("if (units <= unitsLeft)", () => {
      source.line(`piece += ${x}; unitsLeft -= units;`);
      put("Int32", 4, "~units");
      put("Int32", 4, "0");
    });
    branch("else", () => advance(`tape.string(at, ${x}, ${source.constant(shape, "shape")})`));
  }

  function variant(shape: ShapeOf<"enum">, x: string, path: string[]): void {
    const { names } = shape;
    const tag = shape.view ? x : source.bind(`${x}.tag`, "tag");
    source.settle();
    source.block(`switch (${tag})`, () => {
      for (const [index, body] of shape.bodies.entries()) {
        branch(`case ${literal(names[index])}:`, () => {
          put("Uint32", 4, `${index}`);
          if (body) writeItem(body, `${x}.value`, [...path, literal(names[index])]);
          source.settle();
          source.line("break;");
        });
      }
      source.block("default:", () => refuseIf("true", shape, tag));
    });
  }

  source.line("let step = 0;");
  if (root.hasText) source.line("let piece = tape.piece, unitsLeft = tape.unitsLeftInPiece, units = 0;");
  source.block("try", () => {
    if (isFlattenedByClosure(root)) write(root, "root", []);
    else inline(root, "root", []);
    source.line("step = 0;");
    checkRoom();
  });
  source.block("catch (thrown)", () => {
    const all = paths.map((path) => `[${path.join(", ")}]`).join(", ");
    source.line(`throw ${source.constant(within, "within")}(thrown, [${all}][step]);`);
  });
  if (root.hasText) source.line(SAVE_PIECE);
}
