// Schemas as AssemblyScript. Each container is an unmanaged class over flat memory, with its parts
// inside it, so a bounded type needs no heap.

import { badSchema } from "../../../bindings/errors.js";
import type { CodecOptions } from "../../../bindings/options.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import { nameRoots, type Root } from "../definitions.js";
import { type Compound, type Layout, layOut } from "../layout.js";
import { maxMessageSize } from "../max-message-size.js";
import { block, docComment, Identifiers, SCRIPT_KEYWORDS } from "../names.js";
import { constantsIn, heading, NO_PREFACE, type Preface } from "../preface.js";
import { type Body, bodyOf } from "./classes.js";
import { digestFunction, HEAP_SUPPORT, messageMembers } from "./messages.js";
import { type Storage, storageOfLeaf, view } from "./storage.js";
import { GLOBALS, LIBRARY, MORE_KEYWORDS } from "./words.js";

export function generateAssemblyScript(roots: Root[], framing: CodecOptions, preface: Preface = NO_PREFACE): string {
  const identifiers = new Identifiers(`${SCRIPT_KEYWORDS} ${MORE_KEYWORDS} ${LIBRARY.join(" ")} ${GLOBALS}`);
  const { compounds, messages } = layOut(nameRoots(roots, identifiers), { nameOf: (wish) => identifiers.claim(wish) });
  const views = new Map<Compound, Storage>();
  const storageOf = (layout: Layout): Storage =>
    "isNamed" in layout ? (views.get(layout) as Storage) : storageOfLeaf(layout);

  const classes = compounds.map((compound) => {
    const body = bodyOf(compound, storageOf);
    views.set(compound, view(compound.name, body.size, body.allocates));
    const message = messages.get(compound);
    return spellClass(
      compound,
      body,
      message ? messageMembers(framing, maxMessageSize(shapeOf(message), framing)) : [],
    );
  });

  const code = classes.join("\n\n");
  const support = Object.entries(HEAP_SUPPORT).flatMap(([name, text]) => (code.includes(`${name}(`) ? text : []));
  const body = [...digestFunction(framing), ...support, code].join("\n\n");
  const imports = LIBRARY.filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  // One that is not used then costs nothing. The language has no integer of 128 bits.
  const constants = constantsIn(preface, identifiers, (name, literal, { type }) =>
    type.endsWith("128") ? undefined : `@lazy export const ${name}: ${type === "str" ? "string" : type} = ${literal};`,
  );
  const library = `import { ${imports.join(", ")} } from "postcard-wasm/assembly";`;
  return `${[heading(preface), library, ...constants, body].join("\n\n")}\n`;
}

function spellClass({ name, doc }: Compound, body: Body, more: string[]): string {
  if (body.size >= 2 ** 30) throw badSchema(`a value of ${name} would not fit in memory`);
  const members = [
    `static readonly BYTES: usize = ${body.size};`,
    "/** A value in static memory. Each call site has one of its own. */",
    `@inline static create(): ${name} { return changetype<${name}>(memory.data(${body.size || 1}, 4)); }`,
    ...body.members,
    ...block("write<Flavor>(writer: Writer<Flavor>): void", body.write),
    ...block("read(reader: Reader): void", body.read),
    ...more,
  ];
  return [...docComment(doc), "@unmanaged", ...block(`export class ${name}`, members)].join("\n");
}
