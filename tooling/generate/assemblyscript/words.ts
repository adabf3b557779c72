// The names that generated AssemblyScript cannot give to a type or a member.

export const LIBRARY: string[] =
  "Cobs Crc Digest endsInChecksum openFrame Reader Size Slice Span Status takeChecksum Writer".split(" ");

/** What the generated code uses itself, beside the library. */
export const GLOBALS = `Flavor Storage digest depth MAX_DEPTH itemAt unbox heap memory load store changetype unreachable max
  bool u8 i8 u16 i16 u32 i32 u64 i64 usize isize f32 f64 v128 reader writer index value start length storage capacity`;

const MEMBER_KEYWORDS = new Set(``.split(/\s+/));

/** The compiler takes other keywords, such as `type`, as the name of a field, an accessor and a constant. */
export function isKeywordOfMember(name: string): boolean {
  return MEMBER_KEYWORDS.has(name);
}
