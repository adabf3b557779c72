// The syntax tree of a Rust file, with the place of everything in it.

import { parser } from "@lezer/rust";
import { Refusal } from "./refusal.js";

type TreeNode = ReturnType<typeof parser.parse>["topNode"];

interface Source {
  text: string;
  placeOf(offset: number): string;
}

export class Syntax {
  /** The grammar's name for it, such as `StructItem`. For a keyword or punctuation, that text. */
  readonly kind: string;
  readonly #node: TreeNode;
  readonly #source: Source;
  #all: Syntax[] | undefined;
  #children: Syntax[] | undefined;
  #errors: Syntax[] | undefined;
  #segments: string[] | undefined;

  private constructor(node: TreeNode, source: Source) {
    this.kind = node.name;
    this.#node = node;
    this.#source = source;
  }

  static ofFile(text: string, file: string | undefined): Syntax {
    // A byte-order mark, or a shebang's line, is not Rust.
    const code = text.replace(/^\ufeff?(#!(?!\s*\[).*)?/, "").replace(/\r\n?/g, "\n");
    let breaks: number[] | undefined;
    const placeOf = (offset: number): string => {
      breaks ??= Array.from(code.matchAll(/\n/g), ({ index }) => index);
      return `${file ? `${file}:` : "line "}${countBelow(breaks, offset) + 1}`;
    };
    return new Syntax(parser.parse(forTheGrammar(code)).topNode, { text: code, placeOf });
  }

  /** Items that a macro wrote. All of them are said to be at its call. */
  static ofExpansion(text: string, call: Syntax): Syntax {
    return new Syntax(parser.parse(forTheGrammar(text)).topNode, { text, placeOf: () => call.place });
  }

  /** `undefined` if the text is not one expression. */
  static ofExpression(text: string, at: Syntax): Syntax | undefined {
    const file = Syntax.ofExpansion(`const C: () = ${text};`, at);
    return file.firstError() || file.children.length > 1 ? undefined : file.children[0].after("=");
  }

  /** A type that is written in a string, as in `#[serde(from = "u8")]`. All of it is said to be at `place`. */
  static ofType(type: string, place: string): Syntax {
    const text = `type T = ${type};`;
    const file = new Syntax(parser.parse(forTheGrammar(text)).topNode, { text, placeOf: () => place });
    const found = file.children[0].after("=");
    if (!found || file.firstError() || file.children.length > 1) {
      throw new Refusal(file, `\`${type}\` is not a Rust type`, "check its spelling");
    }
    return found;
  }

  get text(): string {
    return this.#source.text.slice(this.#node.from, this.#node.to);
  }

  /** An identifier's text, without any `r#`. */
  get identifier(): string {
    return this.text.replace(/^r#/, "");
  }

  get place(): string {
    return this.#source.placeOf(this.#node.from);
  }

  /** Where it starts in its file, or in its macro's expansion. */
  get offset(): number {
    return this.#node.from;
  }

  get isError(): boolean {
    return this.#node.type.isError;
  }

  /** Its children and the comments between them. */
  get all(): Syntax[] {
    if (!this.#all) {
      this.#all = [];
      for (let child = this.#node.firstChild; child; child = child.nextSibling) {
        this.#all.push(new Syntax(child, this.#source));
      }
    }
    return this.#all;
  }

  get children(): Syntax[] {
    this.#children ??= this.all.filter(({ kind }) => !kind.endsWith("Comment"));
    return this.#children;
  }

  /** Its children that are not keywords, punctuation or lifetimes. */
  get parts(): Syntax[] {
    return this.children.filter(({ kind }) => /^[A-Z]/.test(kind) && kind !== "Lifetime");
  }

  child(...kinds: string[]): Syntax | undefined {
    return this.all.find(({ kind }) => kinds.includes(kind));
  }

  /** The child that follows a keyword or punctuation. */
  after(kind: string): Syntax | undefined {
    const { children } = this;
    const index = children.findIndex((child) => child.kind === kind);
    return index < 0 ? undefined : children[index + 1];
  }

  /** Everything inside it that `matches`, without looking inside those. */
  *find(matches: (kind: string, isError: boolean) => boolean): Generator<Syntax> {
    const found: TreeNode[] = [];
    this.#node.cursor().iterate((at) => {
      if (!matches(at.type.name, at.type.isError)) return true;
      found.push(at.node);
      return false;
    });
    for (const node of found) yield new Syntax(node, this.#source);
  }

  firstError(): Syntax | undefined {
    this.#errors ??= [...this.find((_, isError) => isError)];
    return this.#errors[0];
  }

  /** The names of a path such as `a::b::C<T>`. A leading `::` gives an empty first one. */
  get segments(): string[] {
    this.#segments ??= this.#findSegments();
    return this.#segments;
  }

  #findSegments(): string[] {
    if (this.kind === "GenericType") return this.children[0].segments;
    if (!this.kind.startsWith("Scoped") && this.kind !== "UseWildcard") return [this.identifier];
    const names = this.children.filter(({ kind }) => !["::", "TypeArgList", "UseList"].includes(kind));
    return [...(this.text.startsWith("::") ? [""] : []), ...names.flatMap((name) => name.segments)];
  }

  /** The value of a string literal. */
  get string(): string {
    const raw = /^r(#*)"(.*)"\1$/s.exec(this.text);
    if (raw) return raw[2];
    const simple: Record<string, string> = { n: "\n", r: "\r", t: "\t", 0: "\0" };
    return this.text.slice(1, -1).replace(/\\(?:x(\w\w)|u\{(\w+)\}|\n\s*|(.))/gs, (_, byte, scalar, letter = "") => {
      const code = Number.parseInt((byte ?? scalar ?? "").replaceAll("_", ""), 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : (simple[letter] ?? letter);
    });
  }
}

function countBelow(sorted: number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Replaces what the grammar stumbles on, and keeps every offset. Text is still read from the original. */
function forTheGrammar(code: string): string {
  return (
    code
      // It takes the `pub (` of `struct A(pub (u8, u8))` for the start of `pub(crate)`.
      .replace(/\bpub(?=\s*\((?!\s*(in\s|(crate|self|super)\s*\))))/g, "   ")
      // It fails on some types that start with `::`, and on letters outside ASCII.
      .replace(/::(?<=(?:[(<,=[;&]\s*|\w:\s+|\bpub\s+)::)/g, "  ")
      .replace(/(?=\p{L})[\x80-\uffff]/gu, "x")
  );
}
