// The writer and the reader, and the integers that nearly every type has.

import type { Section } from "./section.js";

export const CURSORS: Section[] = [
  {
    name: "WRITER",
    code: `
/* The first failure stays in the status, so a message is checked once, at its end. */
typedef struct postcard_writer {
  /* Takes each byte. A checksum or COBS puts itself here, and passes the bytes on. */
  void (*push)(struct postcard_writer *out, uint8_t byte);
  uint8_t *bytes;
  size_t capacity;
  /* It counts on past the capacity. */
  size_t size;
  postcard_status status;
  /* Where the open block of a COBS frame starts. */
  size_t block;
  void (*after_checksum)(struct postcard_writer *out, uint8_t byte);
  uint64_t checksum;
} postcard_writer;

static inline void postcard_store(postcard_writer *out, uint8_t byte) {
  size_t at = out->size;
  if (at < out->capacity) out->bytes[at] = byte;
  if (at < SIZE_MAX) out->size = at + 1;
}

static inline void postcard_start(postcard_writer *out, uint8_t *bytes, size_t capacity) {
  out->push = postcard_store;
  out->bytes = bytes;
  out->capacity = capacity;
  out->size = 0;
  out->status = POSTCARD_OK;
}

static inline void postcard_reject(postcard_writer *out, postcard_status status) {
  if (!out->status) out->status = status;
}

static inline postcard_status postcard_finish(postcard_writer *out, size_t *size) {
  if (out->size > out->capacity) postcard_reject(out, POSTCARD_BUFFER_FULL);
  if (size) *size = out->status ? 0 : out->size;
  return out->status;
}

static inline void postcard_put_u8(postcard_writer *out, uint8_t value) {
  out->push(out, value);
}

/* Seven bits in each byte, the lowest first. The eighth says that another byte follows. */
static inline void postcard_put_unsigned(postcard_writer *out, uint64_t value) {
  for (; value > 0x7f; value >>= 7) postcard_put_u8(out, (uint8_t)(value | 0x80));
  postcard_put_u8(out, (uint8_t)value);
}

/* Zigzag: 0, -1, 1, -2 are sent as 0, 1, 2, 3. */
static inline void postcard_put_signed(postcard_writer *out, int64_t value) {
  postcard_put_unsigned(out, value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1);
}

static inline void postcard_put_count(postcard_writer *out, size_t count, size_t max) {
  if (count > max) postcard_reject(out, POSTCARD_TOO_LONG);
  postcard_put_unsigned(out, count);
}

static inline void postcard_put_variant(postcard_writer *out, uint32_t index, uint32_t count) {
  if (index >= count) postcard_reject(out, POSTCARD_BAD_VALUE);
  postcard_put_unsigned(out, index);
}`,
  },
  {
    name: "READER",
    code: `
/* The first failure stays in the status. Reading then gives zeros, and every count is 0. */
typedef struct postcard_reader {
  const uint8_t *bytes;
  size_t length;
  size_t at;
  /* The size of the frame that these bytes came in, or 0. */
  size_t frame;
  /* The size of the checksum that follows the value, or 0. */
  size_t checksum_size;
  postcard_status status;
} postcard_reader;

static inline void postcard_open(postcard_reader *in, const uint8_t *bytes, size_t length) {
  in->bytes = bytes;
  in->length = length;
  in->at = 0;
  in->frame = 0;
  in->checksum_size = 0;
  in->status = POSTCARD_OK;
}

/* Returns the zero that a failed read gives. */
static inline uint8_t postcard_refuse(postcard_reader *in, postcard_status status) {
  if (!in->status) in->status = status;
  in->at = in->length;
  return 0;
}

static inline postcard_status postcard_close(const postcard_reader *in, size_t *used) {
  if (used) *used = in->frame || in->status ? in->frame : in->at;
  return in->status;
}

static inline uint8_t postcard_get_u8(postcard_reader *in) {
  return in->at < in->length ? in->bytes[in->at++] : postcard_refuse(in, POSTCARD_UNEXPECTED_END);
}

static inline bool postcard_get_flag(postcard_reader *in, postcard_status otherwise) {
  uint8_t byte = postcard_get_u8(in);
  if (byte > 1) postcard_refuse(in, otherwise);
  return byte == 1;
}

static inline uint64_t postcard_get_unsigned(postcard_reader *in, unsigned bits) {
  uint64_t value = 0;
  for (unsigned shift = 0;; shift += 7) {
    uint8_t byte = postcard_get_u8(in);
    /* In the last byte that the width allows, the bit that announces another is one too many as well. */
    if (bits - shift < 7 && byte >> (bits - shift)) postcard_refuse(in, POSTCARD_BAD_VARINT);
    if (in->status) return 0;
    value |= (uint64_t)(byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
}

static inline int64_t postcard_get_signed(postcard_reader *in, unsigned bits) {
  uint64_t zigzag = postcard_get_unsigned(in, bits);
  int64_t half = (int64_t)(zigzag >> 1);
  return zigzag & 1 ? -half - 1 : half;
}

static inline size_t postcard_get_count(postcard_reader *in, size_t max) {
  uint64_t count = postcard_get_unsigned(in, 64);
  return count > max ? postcard_refuse(in, POSTCARD_TOO_LONG) : (size_t)count;
}

static inline uint32_t postcard_get_variant(postcard_reader *in, uint32_t count) {
  uint32_t index = (uint32_t)postcard_get_unsigned(in, 32);
  return index < count ? index : postcard_refuse(in, POSTCARD_BAD_ENUM);
}`,
  },
];
