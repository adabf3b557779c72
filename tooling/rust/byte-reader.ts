// Types as serde sends them.

import * as p from "../../bindings/index.js";
import { nodeOf, schemaOf } from "../../bindings/schema/node.js";
import { describedBy } from "../../protocols/rpc/description.js";
import type { Warning } from "../catalogue.js";
import { originOf, withOrigin } from "../origin.js";
import { adapted, asBytes } from "./adapters.js";
import { entriesOf } from "./attributes.js";
import { delegationOf, type HandWritten } from "./by-hand/delegation.js";
import { implFor, withLocalNames } from "./by-hand/scopes.js";
import type { Impl, Item, Module } from "./crate.js";
import { Defaults } from "./defaults/index.js";
import type { Definition } from "./derive/context.js";
import { define } from "./derive/index.js";
import { type Impls, membersNamed } from "./impls.js";
import type { KeyReader } from "./key-reader.js";
import { attributeWarnings, rewritten } from "./macros/attribute-macros.js";
import { Reader } from "./reader.js";
import { Refusal, SUPPLY, unlessRefused, warningAt } from "./refusal.js";
import { haveSameBytes } from "./same-bytes.js";
import { located, placeOf } from "./schema-cache.js";
import type { Direction } from "./serde.js";
import type { Derived, SerdeImpls } from "./serde-impls.js";
import type { Match } from "./stand-ins.js";
import { Syntax } from "./syntax.js";
import { nameOf, type Scope, type Type, type TypeOf, topOf } from "./type.js";
import type { TypeResolver } from "./type-resolver.js";
import { unknownType } from "./unknown-type.js";

export class ByteReader extends Reader {
  readonly #checkedModules = new Set<Module>();
  readonly #defaults: Defaults;

  /** `describe` gives a type's description, which is asked for only when a key is made. */
  constructor(
    types: TypeResolver,
    impls: Impls,
    private readonly serdeImpls: SerdeImpls,
    private readonly describe: KeyReader["describe"],
    private readonly distinctNameOf: (type: Type) => string,
    private readonly onWarning: (warning: Warning) => void,
  ) {
    super(types, impls, onWarning);
    this.#defaults = new Defaults(types, impls, (type) => this.schemaOf(type));
  }

  protected item(type: TypeOf<"item">): p.Schema {
    const { item, args, at } = type;
    const standIn = this.types.choose(this.types.standInsFor(item, at), args, at);
    if (standIn) return this.#standIn(type, standIn);
    if (item.syntax.kind === "TypeItem") return this.schemaOf(this.types.aliased(type));
    return this.cache.define(type, () => {
      this.checkFeatures(item);
      const { schema, docs, isDiscriminant, sent } = located(item.syntax, () => this.#defined(type));
      const discriminants = isDiscriminant
        ? unlessRefused(() => this.types.constants.discriminantsOf(item))
        : undefined;
      const origin = { name: nameOf(type), distinctName: this.distinctNameOf(type), docs, discriminants };
      const named = withOrigin(schema, origin, () => this.describe(type));
      if (sent && rewritten(item) === item) this.#defaults.sent.set(nodeOf(named, "a type"), sent);
      return named;
    });
  }

  protected external(type: TypeOf<"external">): p.Schema {
    const { path, args, at, known } = type;
    const standIn = this.types.choose(this.types.standIns.named([path, at.segments]), args, at);
    if (standIn) return this.#standIn(type, standIn);
    if (known && !("tooOld" in known)) {
      const schema = placed(this.known(type, known), at);
      return (["bytes", "serde_bytes"].includes(known.crate) && asBytes(schema)) || schema;
    }
    const opened = this.types.opened(type);
    if (opened.kind !== "external" || opened.known !== known) return this.schemaOf(opened);
    throw unknownType(type);
  }

  #standIn(type: Type & { args: Type[] }, match: Match): p.Schema {
    return this.cache.define(
      type,
      () => {
        const schema = this.#supplied(match, placeOf(type));
        const node = nodeOf(schema, "a type");
        const { name } = originOf(node);
        // `rpc.describedAs` is the one way for a caller to say what a key hashes.
        if (typeof match.value !== "string" && !name && describedBy(node)) return schema;
        return withOrigin(schema, name ? { name: nameOf(type) } : {}, () => this.describe(type));
      },
      "supplied",
    );
  }

  #supplied(match: Match, at: Syntax): p.Schema {
    const { value, parameters } = match;
    if (typeof value !== "string") return value;
    if (value === "p.any" || value === "p.timestamp") return placed(value === "p.any" ? p.any : p.timestamp, at);
    return this.types.standIns.within(match, () =>
      this.schemaIn(Syntax.ofType(value, at.place), { module: this.types.home, parameters }),
    );
  }

  #defined(type: TypeOf<"item">): Definition {
    const { item } = type;
    const { derived, byHand } = this.serdeImpls.of(item);
    for (const warning of attributeWarnings(item)) this.cache.warn(warning);
    this.#warnOfUnread(item);
    const definition = derived && this.#derived(type, derived);
    const written = byHand.Serialize.length ? this.#byHand(type, byHand.Serialize, "serialize") : undefined;
    const read = byHand.Deserialize.length ? this.#byHand(type, byHand.Deserialize, "deserialize") : undefined;
    const [first, other] = [definition, written, read].filter((side) => side !== undefined);
    if (other && !haveSameBytes(first.schema, other.schema)) {
      const [impl] = [...byHand.Deserialize, ...byHand.Serialize];
      throw new Refusal(
        impl.syntax,
        `\`${item.name}\` has a hand-written impl that makes the two directions differ`,
        SUPPLY,
      );
    }
    // What a hand-written `Serialize` makes of a value is not known.
    return written ? { ...first, sent: undefined } : first;
  }

  #derived(type: TypeOf<"item">, derived: Derived): Definition {
    const scope = this.types.scopeOf(type);
    const item = rewritten(type.item);
    const definition = define(item, {
      derived,
      schemaOf: (syntax) => this.schemaIn(syntax, scope),
      schemaWith: (path, syntax, direction, isModule) =>
        this.#adapted(path, this.types.of(syntax, scope), scope, direction, isModule),
      defaultOf: (field, source) => this.#defaults.of(type, field, source),
      inside: (step, go) => this.cache.inside(step, go),
      warn: (warning) => this.cache.warn(warning),
    });
    // `#[open_enum]` makes a struct of an enum.
    return item.syntax.kind === type.item.syntax.kind ? definition : { ...definition, isDiscriminant: true };
  }

  #byHand(type: TypeOf<"item">, impls: Impl[], direction: Direction): Definition {
    const trait = direction === "serialize" ? "Serialize" : "Deserialize";
    const cause = `\`${type.item.name}\` has a hand-written ${trait} that does more than hand on one value, so its bytes cannot be told`;
    const refusal = new Refusal(impls[0].syntax, cause, SUPPLY);
    const { impl, scope: outer } = implFor(type, impls, this.types) ?? {};
    const [method, other] = impl ? membersNamed(impl, "FunctionItem", direction) : [];
    const scope = impl?.container && outer ? withLocalNames(outer, impl.container, refusal) : outer;
    if (!method || !scope || other) throw refusal;
    const { schema, isDiscriminant } = this.#delegated({ direction, syntax: method.syntax, scope, refusal });
    const members = originOf(nodeOf(schema, "a type")).docs?.members ?? [];
    return { schema, docs: { text: type.item.doc, members }, isDiscriminant };
  }

  #delegated(written: HandWritten): Omit<Definition, "docs"> {
    const { type, through, isDiscriminant } = delegationOf(written, this.types, this.impls) ?? {};
    const schema = type && (through ? adapted(through, () => this.schemaOf(type)) : this.schemaOf(type));
    if (!schema) throw written.refusal;
    return { schema, isDiscriminant };
  }

  /** `path` is that of a module with `serialize` and `deserialize` in it, or else of a function. */
  #adapted(path: Syntax, field: Type, scope: Scope, direction: Direction, isModule: boolean): p.Schema {
    const { names, standIns } = this.types;
    const attribute = isModule ? "with" : `${direction}_with`;
    const refusal = new Refusal(
      path,
      `the bytes that #[serde(${attribute} = "${path.text}")] gives are not known`,
      `for \`${path.text}\`, ${SUPPLY}`,
    );
    const standIn = this.types.choose(standIns.named([path.segments]), [], path);
    if (standIn) return this.#supplied(standIn, path);

    const module = isModule ? names.resolve(path.segments, scope.module, path) : undefined;
    const known = module?.kind === "external" && located(path, () => adapted(module, () => this.schemaOf(field)));
    if (known) return known;
    if (module?.kind === "item") {
      // A copy of another crate's type, made for serde to derive from.
      if (!entriesOf(module.item, "serde").some(({ name }) => name === "remote")) throw refusal;
      return this.schemaIn(path, scope);
    }
    const named = names.resolve([...path.segments, ...(isModule ? [direction] : [])], scope.module, path, "functions");
    const found = named.kind === "external" ? names.inDownloads(named, path, () => false, "functions") : named;
    if (found.kind !== "item" || found.rest.length) throw refusal;
    const { syntax, module: home } = found.item;
    return this.#delegated({ direction, syntax, scope: topOf(home), field, refusal }).schema;
  }

  #warnOfUnread({ module }: Item): void {
    if (this.#checkedModules.has(module)) return;
    this.#checkedModules.add(module);
    const call = module.globs.length
      ? module.calls.find(({ name, enabled, isExpanded }) => name === "include" && enabled && !isExpanded)
      : undefined;
    const text =
      "the file that `include!` names cannot be read, and is taken to define no name that a glob brings in too";
    if (call) this.onWarning(warningAt(call.syntax, text));
  }
}

/** Gives a place to a value without a schema, for postcard's refusal of it. */
function placed(schema: p.Schema, at: Syntax): p.Schema {
  return schema === p.any || schema === p.timestamp
    ? schemaOf({ ...nodeOf(schema, "a type"), place: at.place })
    : schema;
}
