// The source under one set of features: its readers, and what it offers by name.

import type { Schema } from "../../bindings/schema/types.js";
import { type Constant, NoSuchType, type Warning } from "../catalogue.js";
import type { Build } from "./build.js";
import { ByteReader } from "./byte-reader.js";
import { type Item, isWithin, itemsIn, type Module, pathOf } from "./crate.js";
import { Impls } from "./impls.js";
import { isIntegerType } from "./integers.js";
import { KeyReader } from "./key-reader.js";
import { Names } from "./names.js";
import { unlessRefused } from "./refusal.js";
import { SerdeImpls } from "./serde-impls.js";
import type { StandIns } from "./stand-ins.js";
import { stringOf } from "./strings.js";
import { Syntax } from "./syntax.js";
import { nameOf, parametersOf, type Type, topOf } from "./type.js";
import { TypeResolver } from "./type-resolver.js";

/** What errors give as the place of a type that the caller wrote, since it has no file or line. */
export const ASKED = "the type asked for";

export class View {
  readonly names = new Names();
  readonly serdeImpls: SerdeImpls;
  /** The module of the file that the user named, and those inside it. */
  readonly modules: Module[];
  readonly #types: TypeResolver;
  readonly #reader: ByteReader;
  /** The first item of each name in each of those modules. */
  readonly #homes = new Map<string, Item[]>();

  constructor(
    readonly build: Build,
    standIns: StandIns,
    seesRename: boolean,
    onWarning: (warning: Warning) => void,
  ) {
    const { crate, focus } = build;
    const impls = new Impls(this.names);
    const keys = new KeyReader(new TypeResolver(this.names, impls, standIns, focus, true), impls, seesRename);
    this.serdeImpls = new SerdeImpls(crate, impls);
    this.#types = new TypeResolver(this.names, impls, standIns, focus, false, onWarning);
    this.#reader = new ByteReader(
      this.#types,
      impls,
      this.serdeImpls,
      (type) => keys.describe(type),
      (type) => this.#distinctNameOf(type),
      onWarning,
    );
    this.modules = crate.modules.filter((module) => isWithin(module, focus));
    for (const item of this.modules.flatMap(itemsIn)) {
      const homes = this.#homes.get(item.name) ?? [];
      if (homes.at(-1)?.module !== item.module) homes.push(item);
      this.#homes.set(item.name, homes);
    }
  }

  /** The serde types that need no generic arguments. */
  messages(): string[] {
    const isConcrete = ({ syntax }: Item): boolean => parametersOf(syntax).every((parameter) => parameter.child("="));
    const items = this.modules.flatMap(itemsIn).filter((item) => this.serdeImpls.isMessage(item) && isConcrete(item));
    return [...new Set(items.map((item) => this.#listedName(item)))];
  }

  /** The public integers and strings whose values can be worked out. */
  constants(): Constant[] {
    const isPublic = ({ syntax, enabled }: Item): boolean => enabled === true && /^pub\s+const\b/.test(syntax.text);
    return this.modules
      .flatMap(itemsIn)
      .filter((item) => isPublic(item) && item.module.enabled === true)
      .flatMap((item) => {
        const text = unlessRefused(() => stringOf(item.syntax.after("="), item.module, this.names));
        const { type, value } =
          text === undefined
            ? (unlessRefused(() => this.#types.constants.valueOf(item)) ?? {})
            : { type: "str", value: text };
        return value !== undefined && type && (type === "str" || isIntegerType(type))
          ? { name: this.#listedName(item), doc: item.doc, type, value }
          : [];
      });
  }

  /** A type as a user writes it. Throws `BadSchema`. */
  asked(type: string): Schema {
    // Most are a definition's name, which is there to be read without parsing anything.
    const [item, other] = this.#homes.get(type) ?? [];
    const isPlain =
      item &&
      !other &&
      item.enabled === true &&
      (item.module === this.build.focus || !this.build.focus.types.has(type));
    const name = isPlain && !parametersOf(item.syntax).length && item.syntax.child("TypeIdentifier");
    if (name && item.syntax.kind !== "ConstItem") return this.#reader.read(name, topOf(item.module));

    const qualified = type.replace(/(?<![\p{L}\w'#])(r#)?([\p{L}_][\p{L}\w]*)/gu, (word, _, name, index) => {
      const isAlone = !/::\s*$/.test(type.slice(0, index)) && !/^\s*::/.test(type.slice(index + word.length));
      return (isAlone && this.#qualify(name)) || (this.#isKeyword(name) ? `r#${name}` : word);
    });
    return this.read(Syntax.ofType(qualified, ASKED), this.build.focus.path);
  }

  #distinctNameOf(type: Type): string {
    if (type.kind !== "item") return nameOf(type);
    const { item, args } = type;
    const homes = this.#homes.get(item.name);
    const isOwn = homes?.some(({ module }) => module === item.module);
    const name = isOwn ? this.#listedName(item) : homes ? pathOf(item).join("::") : item.name;
    return args.length ? `${name}<${args.map((arg) => this.#distinctNameOf(arg)).join(", ")}>` : name;
  }

  /** A type that is written in the module at `path`. Throws `BadSchema`. */
  read(type: Syntax, path: string[]): Schema {
    const { crate, focus } = this.build;
    const module = path === focus.path ? focus : crate.modules.find((each) => each.path.join() === path.join());
    return this.#reader.read(type, topOf(module ?? focus));
  }

  /** An item's name, after its module's path if another item has the same name. */
  #listedName({ name, module }: Item): string {
    const isShared = (this.#homes.get(name)?.length ?? 0) > 1;
    return [...(isShared ? module.path.slice(this.build.focus.path.length) : []), name].join("::");
  }

  /** A lone name stands for the one type that has it, in whatever module. */
  #qualify(name: string): string | undefined {
    const found = this.build.focus.types.has(name) ? [] : (this.#homes.get(name) ?? []);
    const choices = found.length > 1 ? found.filter((item) => this.serdeImpls.isMessage(item)) : found;
    if (found.length > 1 && choices.length !== 1) {
      throw new NoSuchType(
        `several types are named ${name}`,
        found.map((item) => this.#listedName(item)),
      );
    }
    return choices[0] && ["crate", ...[...choices[0].module.path, name].map((part) => `r#${part}`)].join("::");
  }

  /** Whether the source declares a name that may be a keyword, as `r#await` is. */
  #isKeyword(name: string): boolean {
    return /^[a-z]+$/.test(name) && this.build.crate.modules.some(({ types }) => types.has(name));
  }
}
