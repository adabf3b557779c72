// COBS and the length prefix: writing a frame, opening one, and gathering one from single bytes.

import type { Section } from "./section.js";

export const FRAMES: Section[] = [
  {
    name: "COBS",
    code: `
/* A frame is a chain of blocks, and then a zero. A block is a code n and n - 1 bytes that are not zero.
 * It stands for those bytes and a zero, but the last block and a full one, of code 255, have no zero. */
static inline void postcard_end_block(postcard_writer *out) {
  if (out->block < out->capacity) out->bytes[out->block] = (uint8_t)(out->size - out->block);
  out->block = out->size;
  /* This keeps the place of the next code, or else ends the frame. */
  postcard_store(out, 0);
}

static inline void postcard_stuff(postcard_writer *out, uint8_t byte) {
  if (byte) postcard_store(out, byte);
  if (!byte || out->size - out->block == 255) postcard_end_block(out);
}

static inline void postcard_start_cobs(postcard_writer *out) {
  out->push = postcard_stuff;
  out->block = 0;
  postcard_store(out, 0);
}

/* Unstuffs the first frame where it lies. The zero after it may be missing, as in Rust. */
static inline void postcard_open_cobs(postcard_reader *in, uint8_t *bytes, size_t length) {
  size_t end = 0, at = 0, size = 0;
  while (end < length && bytes[end]) end++;
  while (at < end && bytes[at] <= end - at) {
    uint8_t code = bytes[at++];
    /* With volatile, the compiler cannot turn this loop into a call of memmove. */
    for (uint8_t i = 1; i < code; i++) ((volatile uint8_t *)bytes)[size++] = bytes[at++];
    if (code < 255 && at < end) bytes[size++] = 0;
  }
  postcard_open(in, bytes, size);
  in->frame = end < length ? end + 1 : end;
  if (at < end || !length) postcard_refuse(in, POSTCARD_BAD_ENCODING);
}

/* Returns whether this byte ended a frame, and then opens it. */
static inline bool postcard_gather_cobs(postcard_accumulator *line, uint8_t byte, postcard_reader *in) {
  if (byte && line->length == line->capacity) line->is_dropping = true;
  else if (byte) line->buffer[line->length++] = byte;
  if (byte || !(line->length || line->is_dropping)) return false;
  postcard_open_cobs(in, line->buffer, line->length);
  if (line->is_dropping) {
    postcard_open(in, line->buffer, 0);
    postcard_refuse(in, POSTCARD_TOO_LARGE);
  }
  postcard_accumulator_init(line, line->buffer, line->capacity);
  return true;
}`,
  },
  {
    name: "PREFIXES",
    code: `
/* The forms of a length before a message. Half of each number is the size of the shortest length. */
typedef enum postcard_prefix {
  POSTCARD_PREFIX_U8 = 2,
  POSTCARD_PREFIX_VARINT = 3,
  POSTCARD_PREFIX_U16LE = 4,
  POSTCARD_PREFIX_U16BE = 5,
  POSTCARD_PREFIX_U32LE = 8,
  POSTCARD_PREFIX_U32BE = 9
} postcard_prefix;

static inline void postcard_put_prefix(postcard_writer *out, postcard_prefix prefix, uint64_t length) {
  unsigned size = (unsigned)prefix / 2;
  if (prefix == POSTCARD_PREFIX_VARINT) postcard_put_unsigned(out, length);
  else if (length >> 8 * size) postcard_reject(out, POSTCARD_TOO_LARGE);
  else if (prefix == POSTCARD_PREFIX_U16BE || prefix == POSTCARD_PREFIX_U32BE) postcard_put_be(out, length, size);
  else postcard_put_le(out, length, size);
}

static inline uint64_t postcard_get_prefix(postcard_reader *in, postcard_prefix prefix) {
  unsigned size = (unsigned)prefix / 2;
  if (prefix == POSTCARD_PREFIX_VARINT) return postcard_get_unsigned(in, 64);
  if (prefix == POSTCARD_PREFIX_U16BE || prefix == POSTCARD_PREFIX_U32BE) return postcard_get_be(in, size);
  return postcard_get_le(in, size);
}

/* Moves what has been written along, and writes its length before it. */
static inline void postcard_insert_prefix(postcard_writer *out, postcard_prefix prefix) {
  size_t length = out->size;
  /* Written after the message, the length shows how much room it takes. */
  postcard_put_prefix(out, prefix, length);
  size_t total = out->size;
  if (out->status || total > out->capacity) return;
  /* With volatile, the compiler cannot turn this loop into a call of memmove. */
  for (size_t i = 1; i <= length; i++) ((volatile uint8_t *)out->bytes)[total - i] = out->bytes[length - i];
  out->size = 0;
  postcard_put_prefix(out, prefix, length);
  out->size = total;
}

static inline void postcard_open_prefixed(postcard_reader *in, const uint8_t *bytes, size_t length, postcard_prefix prefix) {
  postcard_open(in, bytes, length);
  uint64_t size = postcard_get_prefix(in, prefix);
  size_t head = in->at;
  if (size > length - head) postcard_refuse(in, POSTCARD_UNEXPECTED_END);
  if (in->status) return;
  postcard_open(in, bytes + head, (size_t)size);
  in->frame = head + (size_t)size;
}

/* Returns whether this byte ended a frame, and then opens it. A frame that is too large is refused as soon
 * as its length has come, and its bytes are passed over. */
static inline bool postcard_gather_prefixed(postcard_accumulator *line, uint8_t byte, postcard_reader *in, postcard_prefix prefix) {
  if (line->is_dropping) {
    line->is_dropping = --line->missing > 0;
    return false;
  }
  if (line->length < line->capacity) line->buffer[line->length++] = byte;
  postcard_open(in, line->buffer, line->length);
  if (line->missing) line->missing--;
  else line->missing = postcard_get_prefix(in, prefix);

  size_t room = line->capacity - line->length;
  if (in->status == POSTCARD_UNEXPECTED_END) {
    line->missing = 0;
    if (room) return false;
    in->status = POSTCARD_TOO_LARGE;
  } else if (line->missing > room) {
    line->is_dropping = true;
    postcard_refuse(in, POSTCARD_TOO_LARGE);
  } else if (line->missing) {
    return false;
  } else {
    postcard_open_prefixed(in, line->buffer, line->length, prefix);
  }
  line->length = 0;
  return true;
}`,
  },
  {
    name: "UNFRAMED",
    code: `
/* Opens all that has come, since only reading it shows where a message without a frame ends. */
static inline void postcard_gather(postcard_accumulator *line, uint8_t byte, postcard_reader *in) {
  if (line->length < line->capacity) line->buffer[line->length++] = byte;
  postcard_open(in, line->buffer, line->length);
}

static inline bool postcard_has_ended(postcard_accumulator *line, postcard_reader *in) {
  if (in->status == POSTCARD_UNEXPECTED_END) {
    if (line->length < line->capacity) return false;
    in->status = POSTCARD_TOO_LARGE;
  }
  line->length = 0;
  return true;
}`,
  },
];
