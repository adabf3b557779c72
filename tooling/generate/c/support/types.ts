// The types that a program meets beside its own.

import { STATUS_NAMES } from "../../../../build/status.js";
import type { Section } from "./section.js";

const STATUSES = STATUS_NAMES.map(
  (name, value) => `  POSTCARD_${name.replace(/\B[A-Z]/g, "_$&").toUpperCase()} = ${value}`,
);

export const TYPES: Section[] = [
  {
    // include/postcard.h has the same guard.
    name: "STATUS",
    code: `
typedef enum postcard_status {
${STATUSES.join(",\n")}
} postcard_status;`,
  },
  {
    name: "SPANS",
    code: `
/** UTF-8 that lies elsewhere: after decoding, in the input. No zero follows it. */
typedef struct postcard_string {
  size_t length;
  const char *data;
} postcard_string;

/** Bytes that lie elsewhere: after decoding, in the input. */
typedef struct postcard_bytes {
  size_t length;
  const uint8_t *data;
} postcard_bytes;`,
  },
  {
    name: "HALVES",
    code: `
typedef struct postcard_u128 {
  uint64_t low;
  uint64_t high;
} postcard_u128;

/** In two's complement, so -1 is {UINT64_MAX, -1}. */
typedef struct postcard_i128 {
  uint64_t low;
  int64_t high;
} postcard_i128;`,
  },
  {
    name: "ACCUMULATOR",
    code: `
/** Gathers one message at a time for a feed function, in a buffer of yours. */
typedef struct postcard_accumulator {
  uint8_t *buffer;
  size_t capacity;
  size_t length;
  /** The bytes to come of a frame whose length is known. */
  uint64_t missing;
  /** Whether this frame has outgrown the buffer. */
  bool is_dropping;
} postcard_accumulator;

/** Call this before the first byte, or to forget an unfinished message. */
static inline void postcard_accumulator_init(postcard_accumulator *line, uint8_t *buffer, size_t capacity) {
  line->buffer = buffer;
  line->capacity = capacity;
  line->length = 0;
  line->missing = 0;
  line->is_dropping = false;
}`,
  },
];
