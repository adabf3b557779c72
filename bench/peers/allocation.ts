// The floor for decoding: making the result's objects and arrays, with nothing to read or check.
// It copies values by generated code. Strings are shared, so their cost is not in it.

import type { Node } from "../../bindings/schema/node.js";
import type { Task } from "../race.js";
import { checkSame } from "../tasks.js";
import { fieldsOf, variantsOf } from "./peer.js";

export function allocation(root: Node, values: unknown[]): Task {
  const declarations: string[] = [];
  const declare = (parameters: string, body: string): string => {
    const name = `f${declarations.length}`;
    declarations.push(`function ${name}(${parameters}) { ${body} }`);
    return name;
  };

  /** Made by a constructor, as the compiled materializer makes its objects. */
  function object(entries: string[][]): string {
    const names = entries.map(([name]) => name);
    const made = declare(names.join(), names.map((name) => `this.${name} = ${name};`).join(" "));
    declarations.push(`${made}.prototype = Object.prototype;`);
    return `new ${made}(${entries.map(([, value]) => value).join()})`;
  }

  function copy(type: Node, from: string): string {
    switch (type.kind) {
      case "option":
        return `(${from} === null ? null : ${copy(type.inner, from)})`;
      case "array":
        return `[${Array.from({ length: type.length }, (_, index) => copy(type.item, `${from}[${index}]`)).join()}]`;
      case "seq": {
        const fill = `for (let i = 0; i < from.length; i++) to[i] = ${copy(type.item, "from[i]")};`;
        return `${declare("from", `const to = new Array(from.length); ${fill} return to;`)}(${from})`;
      }
      case "struct":
        return object(fieldsOf(type).map(({ name, type: field }) => [name, copy(field, `${from}.${name}`)]));
      case "enum": {
        const cases = variantsOf(type).map(({ name, type: body }) => {
          const entries = [["tag", `"${name}"`], ...(body ? [["value", copy(body, `${from}.value`)]] : [])];
          return `${from}.tag === "${name}" ? ${object(entries)} : `;
        });
        return `(${cases.join("")}null)`;
      }
      default:
        return from;
    }
  }

  const result = copy(root, "value");
  const run = new Function(`${declarations.join("\n")} return (value) => ${result};`)();
  for (const value of values) checkSame(run(value), value);
  return { inputs: values, run };
}
