// The expression that builds a schema, such as `p.struct({ id: p.u32 })`.

import type { BodyNode, Node } from "../../../bindings/schema/node.js";
import { type Docs, originOf } from "../../origin.js";
import { resolved, transformRefusal } from "../definitions.js";
import { key } from "../names.js";
import { braces } from "./lines.js";
import { enumOptions, structOptions, withFieldOptions } from "./options.js";

const VIEWS = { number: "asNumber", typed: "asTyped", columns: "asColumns", object: "asObject", name: "asName" };

export class SchemaWriter {
  /** A name that is used before it is among these needs `p.lazy`. */
  readonly #defined = new Set<Node>();

  constructor(private readonly names: ReadonlyMap<Node, string>) {}

  /** The expression for a named schema's constant. */
  define(node: Node): string {
    const text = this.#inFull(node);
    this.#defined.add(node);
    return text;
  }

  /** A part's name if it has one, or else its expression. */
  reference(part: Node): string {
    const node = resolved(part);
    const name = this.names.get(node);
    if (!name) return this.#inFull(node);
    return this.#defined.has(node) ? name : `p.lazy(() => ${name})`;
  }

  #body(body: BodyNode, docs: Docs | undefined): string {
    switch (body.form) {
      case "unit":
        return "null";
      case "newtype":
        return this.reference(body.inner);
      case "tuple":
        return `[${body.items.map((item, i) => withFieldOptions(this.reference(item), body.attributes?.[i])).join(", ")}]`;
      case "named":
        return braces(
          body.fields.map(
            ({ name, type }, i) => `${key(name)}: ${withFieldOptions(this.reference(type), body.attributes?.[i])}`,
          ),
          ",",
          docs,
        );
    }
  }

  #inFull(node: Node): string {
    let text = this.#bare(node);
    if ("order" in node && node.order) text = `p.fixint(${text}, "${node.order}")`;
    if ("max" in node && node.max !== undefined) text = `p.bounded(${text}, ${node.max})`;
    return "view" in node && node.view ? `p.${VIEWS[node.view]}(${text})` : text;
  }

  /** Without its byte order, its bound and its view. */
  #bare(node: Node): string {
    const { docs } = originOf(node);
    switch (node.kind) {
      case "option":
        return `p.option(${this.reference(node.inner)})`;
      case "seq":
        return `p.seq(${this.reference(node.item)})`;
      case "array":
        return `p.array(${this.reference(node.item)}, ${node.length})`;
      case "tuple":
        return `p.tuple([${node.items.map((item) => this.reference(item)).join(", ")}])`;
      case "map":
        return `p.map(${this.reference(node.key)}, ${this.reference(node.value)})`;
      case "struct":
        return `p.struct(${this.#body(node.body, docs)}${structOptions(node.body)})`;
      case "enum":
        if (node.result) return `p.result(${node.variants.map(({ body }) => this.#body(body, undefined)).join(", ")})`;
        return `p.enum(${braces(
          node.variants.map(({ name, body }, i) => `${key(name)}: ${this.#body(body, docs?.members[i])}`),
          ",",
          docs,
        )}${enumOptions(node)})`;
      case "lazy":
        return this.reference(node);
      case "transform":
        throw transformRefusal();
      default:
        return `p.${node.kind}`;
    }
  }
}
