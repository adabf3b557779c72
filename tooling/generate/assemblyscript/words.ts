// The names that generated AssemblyScript cannot give to a type or a member.

export const LIBRARY: string[] =
  "Cobs Crc Digest endsInChecksum openFrame Reader Size Slice Span Status takeChecksum Writer".split(" ");

/** What the generated code uses itself, beside the library. */
export const GLOBALS = `Flavor Storage digest depth MAX_DEPTH itemAt unbox heap memory load store changetype unreachable max
  bool u8 i8 u16 i16 u32 i32 u64 i64 usize isize f32 f64 v128 reader writer index value start length storage capacity`;

/** Keywords here, though TypeScript takes them as a type's name. */
export const MORE_KEYWORDS = "constructor from get module override set";

const FIELD_KEYWORDS = new Set(
  `async await break case catch class const continue debugger default do else enum export extends false finally function
  if implements import in interface let new of override package private protected public return static super switch this
  throw true try typeof var while with yield`.split(/\s+/),
);

/** The compiler takes other keywords, such as `type`, as a field's name, and any as a variant's. */
export function isKeywordOfField(name: string): boolean {
  return FIELD_KEYWORDS.has(name);
}
