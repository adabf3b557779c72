// The function-like macros of other crates whose effect on types is known.

import { type Token, tokensOf } from "./tokens.js";

/** A set of flags is a struct around its integer. bitflags 1 calls that field `bits`, and bitflags 2 gives it no name. */
const flags = (body: string): string => `
  ($( $(#[$meta:meta])* $($vis:vis struct $name:ident: $bits:ty)? $(impl $own:ident: $own_bits:ty)? { $($flags:tt)* } )*) => {
    $( $(#[$meta])* $($vis struct $name ${body} impl $name { fn bits(&self) -> $bits {} })? $(impl $own {})? )*
  }`;

/** Each branch becomes a call of its own, under its condition. */
const CFG_IF = `
  (if #[cfg($test:meta)] { $($then:tt)* } $(else $($rest:tt)+)?) => {
    #[cfg($test)] ::cfg_if::cfg_if! { { $($then)* } }
    $( #[cfg(not($test))] ::cfg_if::cfg_if! { $($rest)+ } )?
  };
  ({ $($items:tt)* }) => { $($items)* }`;

/** Each alias is a macro that puts its attributes before an item. */
const ATTRIBUTE_ALIAS = `
  ($( #[apply($name:ident $(!)?)] = $(#[$($attribute:tt)*])+; )*) => {
    $( macro_rules! $name { ($($item:tt)*) => { $(#[$($attribute)*])+ $($item)* } } pub(crate) use $name; )*
  }`;

/** Rules that declare the same types as the real macro. */
export function rulesFor(name: string, isFirstBitflags: boolean): Token[] | undefined {
  if (name === "bitflags") return tokensOf(flags(isFirstBitflags ? "{ bits: $bits }" : "($bits);"));
  if (name === "attribute_alias") return tokensOf(ATTRIBUTE_ALIAS);
  return name === "cfg_if" ? tokensOf(CFG_IF) : undefined;
}

/** postcard-rpc's, whose rows `tables.ts` reads. */
export function isTable(name: string): boolean {
  return /^(endpoint|topic)s?$/.test(name);
}

/** These name types, but neither define them nor give them serde. */
export function isHarmless(name: string): boolean {
  return isTable(name) || /assert|^(define_dispatch|lazy_static|thread_local|compile_error|timestamp)$/.test(name);
}
