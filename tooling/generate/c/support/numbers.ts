import type { Section } from "./section.js";

export const NUMBERS: Section[] = [
  {
    name: "FIXINTS",
    code: `
/* An integer as up to eight plain bytes. */
static inline void postcard_put_le(postcard_writer *out, uint64_t value, unsigned size) {
  for (; size; size--, value >>= 8) postcard_put_u8(out, (uint8_t)value);
}

static inline void postcard_put_be(postcard_writer *out, uint64_t value, unsigned size) {
  for (; size; size--) postcard_put_u8(out, (uint8_t)(value >> 8 * (size - 1)));
}

static inline uint64_t postcard_get_le(postcard_reader *in, unsigned size) {
  uint64_t value = 0;
  for (unsigned i = 0; i < size; i++) value |= (uint64_t)postcard_get_u8(in) << 8 * i;
  return value;
}

static inline uint64_t postcard_get_be(postcard_reader *in, unsigned size) {
  uint64_t value = 0;
  for (; size; size--) value = value << 8 | postcard_get_u8(in);
  return value;
}`,
  },
  float("f32", "float", 32),
  float("f64", "double", 64),
  {
    name: "WIDE_VARINTS",
    code: `
static inline void postcard_put_halves(postcard_writer *out, uint64_t low, uint64_t high) {
  for (; high; high >>= 7) {
    postcard_put_u8(out, (uint8_t)(low | 0x80));
    low = low >> 7 | high << 57;
  }
  postcard_put_unsigned(out, low);
}

static inline void postcard_put_u128(postcard_writer *out, const postcard_u128 *value) {
  postcard_put_halves(out, value->low, value->high);
}

static inline void postcard_put_i128(postcard_writer *out, const postcard_i128 *value) {
  uint64_t sign = value->high < 0 ? UINT64_MAX : 0;
  postcard_put_halves(out, (value->low << 1) ^ sign, ((uint64_t)value->high << 1 | value->low >> 63) ^ sign);
}

static inline void postcard_get_u128(postcard_reader *in, postcard_u128 *value) {
  uint8_t byte = 0x80;
  value->low = value->high = 0;
  for (unsigned shift = 0; byte >= 0x80; shift += 7) {
    byte = postcard_get_u8(in);
    if (shift == 126 && byte > 3) byte = postcard_refuse(in, POSTCARD_BAD_VARINT);
    uint64_t group = byte & 0x7fu;
    if (shift < 64) value->low |= group << shift;
    else value->high |= group << (shift - 64);
    if (shift == 63) value->high = group >> 1;
  }
}

static inline void postcard_get_i128(postcard_reader *in, postcard_i128 *value) {
  postcard_u128 zigzag;
  postcard_get_u128(in, &zigzag);
  uint64_t sign = zigzag.low & 1 ? UINT64_MAX : 0;
  value->low = (zigzag.low >> 1 | zigzag.high << 63) ^ sign;
  value->high = (int64_t)((zigzag.high >> 1) ^ sign);
}`,
  },
];

function float(kind: string, type: string, bits: number): Section {
  return {
    name: kind.toUpperCase(),
    code: `
/* This does not compile where a ${type} has another size. */
typedef char postcard_${type}_has_${bits}_bits[sizeof(${type}) == ${bits / 8} ? 1 : -1];

typedef union postcard_${kind} {
  ${type} number;
  uint${bits}_t bits;
} postcard_${kind};

static inline void postcard_put_${kind}(postcard_writer *out, ${type} value) {
  postcard_${kind} both;
  both.number = value;
  postcard_put_le(out, both.bits, ${bits / 8});
}

static inline ${type} postcard_get_${kind}(postcard_reader *in) {
  postcard_${kind} both;
  both.bits = ${bits === 32 ? "(uint32_t)" : ""}postcard_get_le(in, ${bits / 8});
  return both.number;
}`,
  };
}
