// Writes a materializer as source text. For `{ id: u32, label: Option<String> }` it is:
//
//   function Plain4(a0, a1) { this["id"] = a0; this["label"] = a1; }
//   Plain4.prototype = Object.prototype;
//   return function self(tape) {
//     const view = tape.view;
//     let at = tape.at;
//     const value0 = view.getUint32(at, true);
//     const some1 = view.getUint8(at + 4);
//     at += 5;
//     let option2 = null;
//     if (some1) {
//       const value3 = tape.string(view.getInt32(at, true), view.getInt32(at + 4, true));
//       option2 = value3;
//       at += 8;
//     }
//     const value5 = new Plain4(value0, option2);
//     ...

import { COLUMN_GAP } from "../../assembly/engine/abi.js";
import { columnsOf } from "../schema/columns.js";
import type { Shape, ShapeOf } from "../schema/shape.js";
import { isInherited } from "../tape/properties.js";
import type { Materializer } from "../tape/reader.js";
import { constructorOf } from "../tape/typed.js";
import { literal, Source } from "./source.js";

/** An array up to this long, of items with no parts, is written out as a literal. */
const MAX_UNROLLED = 16;

const BOOLS = [false, true];

/** Whether a shape is rare, or its closure does all the work anyway. */
export function isLeftToClosure(shape: Shape): boolean {
  switch (shape.kind) {
    case "record":
      return shape.names.some(isInherited);
    case "number":
      return shape.type.size > 8;
    case "list":
      return shape.view === "typed" || (shape.view === "columns" && isLeftToClosure(shape.item));
    case "option":
      return shape.boxed;
    case "map":
    case "transform":
    case "recur":
    case "char":
    case "any":
      return true;
    case "unit":
    case "bool":
    case "string":
    case "bytes":
    case "tuple":
    case "enum":
      return false;
  }
}

export function compileMaterializer(root: Shape, part: (shape: Shape) => Materializer): Materializer | undefined {
  if (isLeftToClosure(root)) return undefined;
  return Source.compile("tape", (source) => {
    source.line("const view = tape.view;");
    source.line("let at = tape.at;");
    const value = inlineMaterializer(source, root, part, "self");
    source.line(`tape.at = ${source.slot(0)};`);
    source.line(`return ${value};`);
  });
}

/**
 * Adds the code that reads a value, to a function that has `tape`, `view` and `at`. Returns an expression for the
 * value. `self` names that function, if it is the root's own materializer.
 */
export function inlineMaterializer(
  source: Source,
  root: Shape,
  part: (shape: Shape) => Materializer,
  self?: string,
): string {
  let branches = 0;

  function branch(head: string, fill: () => void): void {
    branches++;
    source.block(head, fill);
    branches--;
  }

  /**
   * An expression for a plain object. It calls a constructor because V8 may start to put the
   * objects of a literal in a long loop straight into old space, which is several times slower.
   */
  function object(names: string[], values: string[]): string {
    // V8 inlines no constructor on a branch that is seldom taken. An empty literal has room for four fields.
    if (branches && names.length <= 4) {
      const plain = source.bind("{}");
      for (const [i, name] of names.entries()) source.line(`${plain}[${literal(name)}] = ${values[i]};`);
      return plain;
    }
    const name = source.local("Plain");
    const body = names.map((key, i) => `this[${literal(key)}] = a${i};`).join(" ");
    source.declare(`function ${name}(${names.map((_, i) => `a${i}`).join(", ")}) { ${body} }`);
    source.declare(`${name}.prototype = Object.prototype;`);
    return `new ${name}(${values.join(", ")})`;
  }

  function call(callee: string): string {
    source.settle();
    source.line("tape.at = at;");
    const value = source.bind(`${callee}(tape)`);
    source.line("at = tape.at;");
    return value;
  }

  function read(shape: Shape): string {
    if (self && shape.kind === "recur" && shape.target === root) return call(self);
    return shape.separate || isLeftToClosure(shape) ? call(source.constant(part(shape), "part")) : inline(shape);
  }

  /** `tape/columns.ts` has the layout. */
  function columns(list: ShapeOf<"list">, count: string): string {
    const all = columnsOf(list);
    source.settle();
    const arrays = all.map(({ type, size }) => {
      const Column = source.constant(constructorOf(type), type);
      if (!size) return source.bind(`new ${Column}(${count})`, "column");
      const column = source.bind(`new ${Column}(tape.memory.slice(at, at + ${count} * ${size}).buffer)`, "column");
      source.line(`at += ${count} * ${size} + ${COLUMN_GAP};`);
      return column;
    });
    const i = source.local("i");
    source.block(`for (let ${i} = 0; ${i} < ${count}; ${i}++)`, () => {
      for (const [at, { shape, size }] of all.entries())
        if (!size) source.line(`${arrays[at]}[${i}] = ${read(shape)};`);
    });
    return source.bind(
      object(
        all.map(({ name }) => name),
        arrays,
      ),
    );
  }

  /** Adds the code that reads a shape, and returns an expression for its value. */
  function inline(shape: Shape): string {
    const index = (): string => `view.getUint32(${source.slot(4)}, true)`;
    const address = (): string => `view.getInt32(${source.slot(4)}, true)`;
    switch (shape.kind) {
      case "unit":
        return "null";
      case "bool":
        // A comparison would be a branch, and flags are hard to predict.
        return source.bind(`${source.constant(BOOLS, "bools")}[view.getUint8(${source.slot(1)})]`);
      case "number":
        if (shape.safe) return source.bind(`${index()} + view.getInt32(${source.slot(4)}, true) * ${2 ** 32}`);
        return source.bind(`view.get${shape.type.stem}(${source.slot(shape.type.size)}, true)`);
      case "string":
        return source.bind(`tape.string(${address()}, ${address()})`);
      case "bytes":
        return source.bind(`tape.bytesAt(${source.slot(8)})`);
      case "option": {
        const some = source.bind(`view.getUint8(${source.slot(1)})`, "some");
        const option = source.local("option");
        source.settle();
        source.line(`let ${option} = null;`);
        branch(`if (${some})`, () => source.line(`${option} = ${read(shape.inner)};`));
        return option;
      }
      case "list": {
        if (shape.view === "columns") return columns(shape, source.bind(index(), "count"));
        const { item, length } = shape;
        if (length !== undefined && length <= MAX_UNROLLED && item.weight === 1) {
          return source.bind(`[${Array.from({ length }, () => read(item)).join(", ")}]`);
        }
        const count = length ?? source.bind(index(), "count");
        const list = source.bind(`new Array(${count})`, "list");
        const i = source.local("i");
        source.settle();
        source.block(`for (let ${i} = 0; ${i} < ${count}; ${i}++)`, () =>
          source.line(`${list}[${i}] = ${read(item)};`),
        );
        return list;
      }
      case "tuple":
        return source.bind(`[${shape.items.map(read).join(", ")}]`);
      case "record":
        return source.bind(object(shape.names, shape.items.map(read)));
      case "enum": {
        const position = source.bind(index(), "index");
        const tag = `${source.constant(shape.names, "tags")}[${position}]`;
        if (shape.view) return source.bind(tag);
        const [variant, value, done] = ["variant", "value", "done"].map((hint) => source.local(hint));
        source.settle();
        source.line(`let ${variant}, ${value};`);
        // All variants with a body share one constructor call, so that V8 finds it common enough to inline.
        source.block(`${done}:`, () => {
          branch(`switch (${position})`, () => {
            shape.bodies.forEach((body, i) => {
              if (!body) return;
              source.block(`case ${i}:`, () => {
                source.line(`${value} = ${read(body)};`);
                source.settle();
                source.line("break;");
              });
            });
            source.block("default:", () => source.line(`${variant} = ${object(["tag"], [tag])}; break ${done};`));
          });
          source.line(`${variant} = ${object(["tag", "value"], [tag, value])};`);
        });
        return variant;
      }
      default:
        // Only kinds that are left to closures remain.
        return read(shape);
    }
  }

  return isLeftToClosure(root) ? read(root) : inline(root);
}
