// The names of types and members in C. They must suit C++ too, and survive the macros of common headers.

import { Identifiers, stemOf, withoutKeywords } from "../names.js";

const KEYWORDS = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class co_await
  co_return co_yield compl concept const const_cast consteval constexpr constinit continue contract_assert decltype default
  delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable
  namespace new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires
  restrict return short signed sizeof static static_assert static_cast struct switch template this thread_local throw true
  try typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq

  NULL EOF errno stdin stdout stderr complex imaginary noreturn linux unix i386
  size_t ptrdiff_t max_align_t nullptr_t`.split(/\s+/),
);

/** The types and macros of <stdint.h>. */
const STANDARD =
  /^(u?int(_least|_fast)?(\d+|max|ptr)_t|(U?INT(_LEAST|_FAST)?(\d+|MAX|PTR)|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT)_(MIN|MAX|WIDTH))$/;

/** The compiler's own names begin so, and those of the support code. */
const FOREIGN = /^(_[A-Z_]|postcard_|POSTCARD_)/;

/** The variables of the generated functions, and names that only a type would clash with. */
const TAKEN =
  "value out in buffer capacity size bytes length used line byte status index is_open main std offsetof assert";

/** What a type's name may be followed by. */
const ENDINGS = ["_tag", "_put", "_get", "_write", "_encode", "_decode", "_size", "_feed", "_MAX_SIZE"];

function isKeyword(name: string): boolean {
  return KEYWORDS.has(name) || STANDARD.test(name);
}

/** Not every compiler takes letters beyond ASCII, so `é` becomes `u00e9`. */
export function asciiStemOf(wish: string): string {
  return stemOf(wish.replace(/[^\0-\x7f]/g, (unit) => `u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`));
}

function ownStem(wish: string): string {
  const stem = asciiStemOf(wish);
  return FOREIGN.test(stem) ? `x${stem}` : stem;
}

/** The names that the whole file shares. */
export class Scope {
  readonly #identifiers = new Identifiers(TAKEN);

  type(wish: string): string {
    // The names that go with it must not be foreign either.
    const stem = /^(_|postcard|POSTCARD)$/.test(asciiStemOf(wish)) ? `x${asciiStemOf(wish)}` : wish;
    return this.#claim(stem, ENDINGS);
  }

  constant(wish: string): string {
    return this.#claim(wish, []);
  }

  #claim(wish: string, endings: string[]): string {
    const [name] = withoutKeywords([{ name: ownStem(wish) }], isKeyword);
    return this.#identifiers.claim(name, endings);
  }
}

export function memberNames(members: { name: string }[]): string[] {
  const identifiers = new Identifiers("");
  const stems = members.map(({ name }) => ({ name: ownStem(name) }));
  return withoutKeywords(stems, isKeyword).map((name) => identifiers.claim(name));
}
