// Bytes, strings and chars.

import type { Section } from "./section.js";

export const TEXT: Section[] = [
  {
    name: "BYTES",
    code: `
static inline void postcard_put_raw(postcard_writer *out, const uint8_t *data, size_t length, size_t max) {
  /* A value that was decoded may still point into the buffer that is now being overwritten. */
  uintptr_t from = (uintptr_t)data, to = (uintptr_t)out->bytes;
  bool overlaps = length && (from < to ? to - from < length : from - to < out->capacity);
  if (length > max) postcard_reject(out, POSTCARD_TOO_LONG);
  else if (overlaps) postcard_reject(out, POSTCARD_BAD_VALUE);
  else for (size_t i = 0; i < length; i++) postcard_put_u8(out, data[i]);
}

static inline void postcard_put_bytes(postcard_writer *out, const uint8_t *data, size_t length, size_t max) {
  postcard_put_unsigned(out, length);
  postcard_put_raw(out, data, length, max);
}

/* Steps over some bytes, and says where they lie. */
static inline void postcard_take(postcard_reader *in, postcard_bytes *taken, uint64_t length, uint64_t max) {
  if (length > max) length = postcard_refuse(in, POSTCARD_TOO_LONG);
  if (length > in->length - in->at) length = postcard_refuse(in, POSTCARD_UNEXPECTED_END);
  taken->data = in->at ? in->bytes + in->at : in->bytes;
  taken->length = (size_t)length;
  in->at += taken->length;
}

/* With volatile, the compiler cannot turn this loop into a call of memcpy. */
static inline size_t postcard_copy(volatile uint8_t *to, const postcard_bytes *from) {
  for (size_t i = 0; i < from->length; i++) to[i] = from->data[i];
  return from->length;
}

static inline void postcard_borrow_bytes(postcard_reader *in, postcard_bytes *value) {
  postcard_take(in, value, postcard_get_unsigned(in, 64), UINT64_MAX);
}

static inline size_t postcard_get_bytes(postcard_reader *in, uint8_t *data, size_t max) {
  postcard_bytes taken;
  postcard_take(in, &taken, postcard_get_unsigned(in, 64), max);
  return postcard_copy(data, &taken);
}`,
  },
  {
    name: "REST",
    code: `
/* The bytes up to the end of the message, or up to its checksum. */
static inline void postcard_take_rest(postcard_reader *in, postcard_bytes *taken, size_t max) {
  size_t left = in->length - in->at;
  postcard_take(in, taken, left > in->checksum_size ? left - in->checksum_size : 0, max);
}

static inline size_t postcard_get_rest(postcard_reader *in, uint8_t *data, size_t max) {
  postcard_bytes taken;
  postcard_take_rest(in, &taken, max);
  return postcard_copy(data, &taken);
}`,
  },
  {
    name: "UTF8",
    code: `
/* The bytes that a code point takes, or 0 for a surrogate and for one past U+10FFFF. */
static inline size_t postcard_scalar_size(uint32_t scalar) {
  if (scalar > 0x10ffff || (scalar >= 0xd800 && scalar <= 0xdfff)) return 0;
  return scalar < 0x80 ? 1 : scalar < 0x800 ? 2 : scalar < 0x10000 ? 3 : 4;
}

/* Reads the first character of at least one byte. Returns its size, or 0 if it is not strict UTF-8. */
static inline size_t postcard_first_scalar(const uint8_t *bytes, size_t length, uint32_t *scalar) {
  *scalar = bytes[0];
  if (*scalar < 0x80) return 1;
  size_t size = *scalar < 0xe0 ? 2 : *scalar < 0xf0 ? 3 : 4;
  if (*scalar < 0xc0 || *scalar > 0xf4 || size > length) return 0;
  *scalar &= 0x7fu >> size;
  for (size_t i = 1; i < size; i++) {
    if ((bytes[i] & 0xc0) != 0x80) return 0;
    *scalar = *scalar << 6 | (bytes[i] & 0x3fu);
  }
  /* An overlong form has more bytes than its code point takes. */
  return postcard_scalar_size(*scalar) == size ? size : 0;
}`,
  },
  {
    name: "STRINGS",
    code: `
static inline bool postcard_is_utf8(const uint8_t *bytes, size_t length) {
  uint32_t scalar;
  for (size_t at = 0, size; at < length; at += size) {
    size = postcard_first_scalar(bytes + at, length - at, &scalar);
    if (!size) return false;
  }
  return true;
}

static inline void postcard_put_string(postcard_writer *out, const char *data, size_t length, size_t max) {
  postcard_put_bytes(out, (const uint8_t *)data, length, max);
  if (!out->status && !postcard_is_utf8((const uint8_t *)data, length)) postcard_reject(out, POSTCARD_BAD_UTF8);
}

static inline void postcard_take_text(postcard_reader *in, postcard_bytes *text, uint64_t max) {
  postcard_take(in, text, postcard_get_unsigned(in, 64), max);
  if (!postcard_is_utf8(text->data, text->length)) text->length = postcard_refuse(in, POSTCARD_BAD_UTF8);
}

static inline void postcard_borrow_string(postcard_reader *in, postcard_string *value) {
  postcard_bytes text;
  postcard_take_text(in, &text, UINT64_MAX);
  value->data = (const char *)text.data;
  value->length = text.length;
}

/* There is room for a zero after the longest text. */
static inline size_t postcard_get_string(postcard_reader *in, char *data, size_t max) {
  postcard_bytes text;
  postcard_take_text(in, &text, max);
  data[text.length] = 0;
  return postcard_copy((uint8_t *)data, &text);
}`,
  },
  {
    name: "CHARS",
    code: `
/* A char is sent as a string of one character. */
static inline void postcard_put_char(postcard_writer *out, uint32_t scalar) {
  size_t size = postcard_scalar_size(scalar);
  if (!size) postcard_reject(out, POSTCARD_BAD_CHAR);
  postcard_put_u8(out, (uint8_t)size);
  /* The first of several bytes starts with as many ones as there are bytes. */
  uint32_t mark = size > 1 ? 0xf00u >> size : 0;
  for (uint32_t mask = 0xff; size--; mark = 0x80, mask = 0x3f) {
    postcard_put_u8(out, (uint8_t)(mark | (scalar >> 6 * size & mask)));
  }
}

static inline uint32_t postcard_get_char(postcard_reader *in) {
  postcard_bytes text;
  uint32_t scalar;
  uint64_t length = postcard_get_unsigned(in, 64);
  postcard_take(in, &text, length > 4 ? 0 : length, 4);
  bool is_one = text.length && postcard_first_scalar(text.data, text.length, &scalar) == text.length;
  return is_one ? scalar : postcard_refuse(in, POSTCARD_BAD_CHAR);
}`,
  },
];
