// Types as postcard-schema describes them, which is what their postcard-rpc keys hash. A stand-in says what bytes a
// type has and nothing about its description, so none is used here.

import * as p from "../../bindings/index.js";
import { nodeOf } from "../../bindings/schema/node.js";
import { describe, describedAs } from "../../protocols/rpc/description.js";
import type { NamedType } from "../../protocols/rpc/named-type.js";
import { NeedsFeatures } from "./build.js";
import { literalSchema } from "./by-hand/literal-schema.js";
import { implFor, withLocalNames } from "./by-hand/scopes.js";
import { nested } from "./cfg.js";
import type { Impl } from "./crate.js";
import { defineForKeys } from "./derive/for-keys.js";
import { type Impls, isLive, membersNamed } from "./impls.js";
import { rewritten } from "./macros/attribute-macros.js";
import { Reader } from "./reader.js";
import { Refusal } from "./refusal.js";
import { nameOf, type Type, type TypeOf } from "./type.js";
import type { TypeResolver } from "./type-resolver.js";
import { unknownType } from "./unknown-type.js";

const BY_HAND = "write the row by hand with rpc.describedAs, and have gen --skip it";

export class KeyReader extends Reader {
  /** `seesRename` is whether `derive(Schema)` is new enough to honour `#[serde(rename)]`. */
  constructor(
    types: TypeResolver,
    impls: Impls,
    private readonly seesRename: boolean,
  ) {
    super(types, impls, () => undefined);
  }

  /** Throws `BadSchema`. */
  describe(type: Type): NamedType {
    const schema = this.cache.attempt(type.at, () => this.schemaOf(type));
    return { ...describe(nodeOf(schema, "a type")), name: nameOf(type) };
  }

  protected item(type: TypeOf<"item">): p.Schema {
    const { item } = type;
    if (item.syntax.kind === "TypeItem") return this.schemaOf(this.types.aliased(type));
    return this.cache.define(type, () => {
      this.checkFeatures(item);
      const impls = this.impls.of(item, "Schema");
      if (impls.some(isLive)) return describedAs(p.unit, this.#literal(type, impls.filter(isLive)));
      if (!item.written.some(({ text }) => /\bderive\b.*\bSchema\b/s.test(text))) this.#checkUnderived(type, impls);
      const scope = this.types.scopeOf(type);
      return defineForKeys(rewritten(item), (syntax) => this.schemaIn(syntax, scope), this.seesRename);
    });
  }

  protected external(type: TypeOf<"external">): p.Schema {
    // A stand-in may have kept the source of the type's crate closed.
    const opened = this.types.opened(type);
    if (opened.kind !== "external") return this.schemaOf(opened);
    if (opened.known && !("tooOld" in opened.known)) return this.known(opened, opened.known);
    throw unknownType(opened, `${BY_HAND}: --assume gives a type's bytes, and never its key`);
  }

  /** A type with no `Schema` in sight is taken to derive it, unless something suggests otherwise. */
  #checkUnderived({ item, at }: TypeOf<"item">, off: Impl[]): void {
    const awaited = off.flatMap((impl) => nested(impl.module, impl).awaits);
    if (awaited.length) throw new NeedsFeatures(awaited);
    const call = this.impls.callsNaming(item).find(({ isExpanded }) => !isExpanded);
    const cause = `\`${item.name}\` does not derive Schema`;
    if (call)
      throw new Refusal(
        call.syntax,
        `${cause}, and \`${call.name}!\` may implement it, so its key cannot be told`,
        BY_HAND,
      );
    if (this.types.standInsFor(item, at).length)
      throw new Refusal(item.syntax, `${cause}, and --assume never gives a key`, `derive it, or ${BY_HAND}`);
  }

  #literal(type: TypeOf<"item">, impls: Impl[]): NamedType {
    const cause = `\`${type.item.name}\` has a hand-written Schema that is not a literal, so its key cannot be told`;
    const refusal = new Refusal(impls[0].syntax, cause, BY_HAND);
    const { impl, scope: outer } = implFor(type, impls, this.types) ?? {};
    const [constant, other] = impl ? membersNamed(impl, "ConstItem", "SCHEMA") : [];
    const literal = constant?.syntax.after("=");
    const scope = impl && outer && withLocalNames(outer, impl.container ?? impl.syntax, refusal);
    if (!literal || !scope || other) throw refusal;
    return literalSchema(
      literal,
      scope,
      this.types,
      (inner) => describe(nodeOf(this.schemaOf(inner), "a type")),
      refusal,
    );
  }
}
