/* Runs inputs through a generated type T, and prints what came of each. Before TRY(T), a program defines
 * prepare_T, which supplies a value's items, and show_T, which prints its parts. */

#include "board.h"

typedef struct {
  const uint8_t *bytes;
  size_t length;
} input;

static inline void show(uint64_t number) {
  char text[18], *at = text + sizeof text;
  *--at = 0;
  *--at = ' ';
  do *--at = "0123456789abcdef"[number & 15];
  while (number >>= 4);
  board_print(at);
}

static inline void show_bytes(const void *data, size_t length) {
  for (size_t i = 0; i < length; i++) {
    uint8_t byte = ((const uint8_t *)data)[i];
    const char text[] = {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15], 0};
    board_print(text);
  }
  board_print(". ");
}

static inline void show_float(const void *number, size_t size) {
  union {
    uint32_t narrow;
    uint64_t wide;
  } bits;
  bits.wide = 0;
  for (size_t i = 0; i < size; i++) ((volatile uint8_t *)&bits)[i] = ((const uint8_t *)number)[i];
  show(size == 4 ? bits.narrow : bits.wide);
}

/* At an odd address, and with nothing after it. */
static inline uint8_t *room_for(size_t length) {
  return (uint8_t *)board_allocate(length + 1) + 1;
}

static inline uint8_t *copy_of(const input *from) {
  uint8_t *copy = room_for(from->length);
  for (size_t i = 0; i < from->length; i++) ((volatile uint8_t *)copy)[i] = from->bytes[i];
  return copy;
}

/* A line for each input: the status; and if that is good, the bytes used, the value, its message, and the
 * statuses of encoding into enough room, into a byte less, and into half. */
#define TRY(T, inputs, count)                                              \
  {                                                                        \
    T *value = (T *)board_allocate(sizeof(T));                             \
    prepare_##T(value);                                                    \
    for (size_t n = 0; n < (count); n++) {                                 \
      size_t used, size, written;                                          \
      postcard_status status = T##_decode(value, copy_of(&inputs[n]), inputs[n].length, &used); \
      show((uint64_t)status);                                              \
      if (status == POSTCARD_OK) {                                         \
        show(used);                                                        \
        show_##T(value);                                                   \
        size = T##_size(value);                                            \
        uint8_t *message = room_for(size);                                 \
        status = T##_encode(value, message, size, &written);               \
        show_bytes(message, written);                                      \
        show((uint64_t)status);                                            \
        if (size) show((uint64_t)T##_encode(value, room_for(size - 1), size - 1, &written)); \
        if (size) show((uint64_t)T##_encode(value, room_for(size / 2), size / 2, &written)); \
      }                                                                    \
      board_print("\n");                                                   \
    }                                                                      \
    board_release();                                                       \
  }

/* One line: the status of each message in a stream, and the value of each good one. */
#define FEED(T, stream, capacity)                                          \
  {                                                                        \
    T *value = (T *)board_allocate(sizeof(T));                             \
    postcard_accumulator line;                                             \
    postcard_accumulator_init(&line, room_for(capacity), capacity);        \
    prepare_##T(value);                                                    \
    for (size_t n = 0; n < (stream).length; n++) {                         \
      postcard_status status;                                              \
      if (!T##_feed(&line, (stream).bytes[n], value, &status)) continue;   \
      show((uint64_t)status);                                              \
      if (status == POSTCARD_OK) show_##T(value);                          \
    }                                                                      \
    board_print("\n");                                                     \
    board_release();                                                       \
  }
