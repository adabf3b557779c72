// The value of a field's `#[serde(default)]`. It is read from the source, as far as that is made of literals,
// constants, and functions with no arguments that are one such expression. Nothing is guessed.

import { PostcardError } from "../../../bindings/errors.js";
import { type Node, nodeOf } from "../../../bindings/schema/node.js";
import { type NumberKind, numberType } from "../../../bindings/schema/numbers.js";
import type { Schema } from "../../../bindings/schema/types.js";
import { attempt } from "../../../bindings/stream/received.js";
import { parse } from "../../json/index.js";
import { originOf } from "../../origin.js";
import type { DefaultSource } from "../derive/field-attributes.js";
import type { Impls } from "../impls.js";
import { variantsOf } from "../members.js";
import { Refusal } from "../refusal.js";
import type { Sent, SentBody, SentField } from "../sent.js";
import { stringOf } from "../strings.js";
import { Syntax } from "../syntax.js";
import { nameOf, type Scope, type Type, type TypeOf } from "../type.js";
import type { TypeResolver } from "../type-resolver.js";
import { Expressions, pathIn, unknownValue } from "./expressions.js";
import { callIn, type Evaluator, literalOf, type Written } from "./literals.js";

/** These change the bytes of a value, and not the value. */
const PLAIN_ADAPTERS = /(^|::)(fixint::(le|be)|serde_bytes|BigArray|serde_arrays)(::(de)?serialize)?$/;

/** Functions may call each other without end, and types may double at each level. */
const MAX_DEPTH = 100;
const MAX_STEPS = 200_000;

export class Defaults implements Evaluator {
  /** By the node of each struct and enum that has been read. */
  readonly sent = new WeakMap<Node, Sent>();
  readonly #expressions: Expressions;
  #depth = 0;
  #steps = 0;

  constructor(
    private readonly types: TypeResolver,
    private readonly impls: Impls,
    private readonly schemaOf: (type: Type) => Schema,
  ) {
    this.#expressions = new Expressions(types, impls, (at, step) => this.#nested(at, step));
  }

  /** Throws a `Refusal`, whose remedy is a stand-in for the function that the attribute names. */
  of(owner: TypeOf<"item">, field: SentField, source: DefaultSource): unknown {
    const scope = this.types.scopeOf(owner);
    const isOfStruct = "ofStruct" in source;
    const meta = isOfStruct ? source.ofStruct : source.ofField;
    const at = meta?.at ?? field.type;
    const type = isOfStruct ? owner : this.types.of(field.type, scope);
    const key = meta?.value ?? `${nameOf(type).replace(/<.*/, "")}::default`;
    if (!this.#depth) this.#steps = 0;
    try {
      const call = meta?.value === undefined ? undefined : { syntax: expressionOf(`${meta.value}()`, at), scope };
      const written = this.#assumed(key, at, scope) ?? call;
      return isOfStruct ? this.#member(owner, field, written) : this.#fieldValue(field, type, written);
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof PostcardError)) throw error;
      const asJson = isOfStruct ? undefined : this.#assumedJson(key, field.schema);
      if (asJson?.ok) return asJson.value;
      const cause = error instanceof Refusal ? error.reason : "it holds the type that it is a part of";
      throw new Refusal(
        at,
        cause,
        `make it a literal, or give it in Rust or JSON with --assume '${key}=VALUE' or in \`types\``,
      );
    }
  }

  valueOf(type: Type, given: Written | undefined): unknown {
    return this.#nested(type.at, () => {
      if (type.kind === "refused" || type.kind === "constant") throw unknownValue(type, given);
      const node = nodeOf(this.schemaOf(type), "a type");
      const written = this.#expressions.settled(type, given);
      const isSupplied =
        type.kind === "external" &&
        (!type.known || this.types.standIns.named([type.path, type.at.segments]).length > 0);
      const value =
        type.kind === "item"
          ? this.#item(type, node, written)
          : isSupplied
            ? undefined
            : literalOf(type, node, written, this);
      if (value === undefined) throw unknownValue(type, written);
      return value;
    });
  }

  integerOf({ syntax, scope }: Written, type: string): bigint {
    return this.types.constants.evaluate(syntax, scope, type).value;
  }

  textOf({ syntax, scope }: Written): string | undefined {
    return stringOf(syntax, scope.module, this.types.names);
  }

  isOwner(type: Type, written: Written): boolean {
    return this.#expressions.isOwner(type, written);
  }

  #assumed(key: string, at: Syntax, scope: Scope): Written | undefined {
    const text = this.#assumedText(key);
    return text === undefined ? text : { syntax: expressionOf(text, at), scope };
  }

  /** Some types have no literal in Rust, and all have one in JSON. */
  #assumedJson(key: string, schema: Schema): ReturnType<typeof attempt> | undefined {
    const text = this.#assumedText(key);
    return text === undefined ? text : attempt(() => parse(schema, text));
  }

  #assumedText(key: string): string | undefined {
    const standIn = this.types.standIns
      .named([key.replace(/\s/g, "").split("::")])
      .find(({ value }) => typeof value === "string");
    if (standIn) this.types.standIns.used.add(standIn.key);
    return standIn?.value as string | undefined;
  }

  #item(type: TypeOf<"item">, node: Node, written: Written | undefined): unknown {
    const sent = this.sent.get(node);
    const { discriminants } = originOf(node);
    if (!sent) {
      const value = discriminants?.get(this.#variantIn(type, written) ?? "");
      const isRepr = value !== undefined && this.impls.derivesOf(type.item).some(({ name }) => name.endsWith("_repr"));
      return !isRepr ? undefined : numberType(node.kind as NumberKind).wide ? value : Number(value);
    }
    if (!(sent instanceof Map)) return this.#body(type, sent, written);
    const variant = sent.get(this.#variantIn(type, written) ?? "");
    if (variant?.form === "unit") return { tag: variant.name };
    return variant && written && { tag: variant.name, value: this.#body(type, variant, written) };
  }

  #variantIn(type: TypeOf<"item">, written: Written | undefined): string | undefined {
    if (written) return this.isOwner(type, written) ? pathIn(written.syntax).at(-1) : undefined;
    const marked = variantsOf(type.item)?.find(({ attributes }) =>
      attributes.some(({ name, doubt }) => name === "default" && !doubt),
    );
    return marked?.syntax.children[0].identifier;
  }

  #body(type: TypeOf<"item">, { form, fields }: SentBody, written: Written | undefined): unknown {
    const values = fields.map((field) => this.#member(type, field, written, true));
    if (form === "named") return Object.fromEntries(fields.map(({ name }, index) => [name, values[index]]));
    return form === "tuple" ? values : form === "single" ? values[0] : null;
  }

  /** One field of a value of `owner`. The others need not be literals. */
  #member(owner: TypeOf<"item">, field: SentField, given: Written | undefined, isSettled = false): unknown {
    const written = isSettled ? given : this.#expressions.settled(owner, given);
    const type = this.types.of(field.type, this.types.scopeOf(owner));
    if (!written) return this.#fieldValue(field, type, undefined);
    const { syntax, scope } = written;
    const initializers = syntax.child("FieldInitializerList")?.parts ?? [];
    if (initializers.some((each) => each.text.startsWith("#"))) throw unknownValue(owner, written);
    // A function that makes the struct is not its constructor.
    const isConstructor =
      owner.item.syntax.kind === "EnumItem" || [owner.item.name, "Self"].includes(callIn(syntax).name);
    const own =
      initializers.find(({ kind, parts }) => kind === "FieldInitializer" && parts[0].identifier === field.ident)
        ?.parts[1] ?? (isConstructor ? callIn(syntax).args[Number(field.ident)] : undefined);
    if (own) return this.#fieldValue(field, type, { syntax: own, scope });
    const base = initializers.find(({ kind }) => kind === "BaseFieldInitializer");
    if (!base || initializers.some(({ text }) => text === field.ident)) throw unknownValue(owner, written);
    return this.#nested(base, () => this.#member(owner, field, { syntax: base.parts[0], scope }));
  }

  #fieldValue({ adapter, schema }: SentField, type: Type, given: Written | undefined): unknown {
    if (!adapter) return this.valueOf(type, given);
    const node = nodeOf(schema, "a field");
    if (PLAIN_ADAPTERS.test(adapter)) {
      const value = this.valueOf(type, given);
      const isBytes = (node.kind === "option" ? node.inner : node).kind === "bytes";
      return isBytes && Array.isArray(value) ? Uint8Array.from(value) : value;
    }
    const written = this.#expressions.settled(type, given);
    const isNone =
      type.kind === "external" && type.known?.name === "Option" && (!written || callIn(written.syntax).name === "None");
    if (isNone && node.kind === "option") return null;
    throw new Refusal(type.at, `what \`${adapter}\` makes of it cannot be told`, "");
  }

  #nested<T>(at: Syntax, go: () => T): T {
    if (this.#depth >= MAX_DEPTH || ++this.#steps > MAX_STEPS) throw new Refusal(at, "it never comes to an end", "");
    this.#depth++;
    try {
      return go();
    } finally {
      this.#depth--;
    }
  }
}

function expressionOf(text: string, at: Syntax): Syntax {
  const expression = Syntax.ofExpression(text, at);
  if (!expression) throw new Refusal(at, `\`${text}\` is not a Rust expression`, "");
  return expression;
}
