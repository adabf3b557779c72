/* Prints the message's size, and the instructions that it takes to encode and to decode it. */

#include "board.h"
#include "codec.h"

enum { ROUNDS = 200, TURNS = 100000 };

static const Sample sent = SAMPLE;

static uint32_t since(uint32_t start) {
  return (start - board_ticks()) & 0xffffff;
}

static void print(uint32_t number) {
  char text[12], *at = text + sizeof text;
  *--at = 0;
  *--at = ' ';
  do *--at = (char)('0' + number % 10);
  while (number /= 10);
  board_print(at);
}

/* The ticks of two instructions, TURNS times. */
static uint32_t calibrate(void) {
  uint32_t left = TURNS, start = board_ticks();
  __asm__ volatile("1: subs %0, #1; bne 1b" : "+r"(left) : : "cc");
  return since(start);
}

static bool is_sent(const Sample *sample, unsigned mode, bool has_fault, uint16_t fault, const char *label) {
  for (size_t i = 0; i < sizeof "north field"; i++) {
    if (label[i] != "north field"[i]) return false;
  }
  return sample->id == sent.id && sample->time == sent.time && sample->temperature == sent.temperature &&
         sample->voltage == sent.voltage && sample->charging && mode == 1 && has_fault && fault == 515;
}

int main(void) {
  uint8_t message[64], copy[64];
  Sample received;
  size_t size = 0;
  uint32_t unit = calibrate(), decoding = 0, start = board_ticks();
  for (int round = 0; round < ROUNDS; round++) size = encode(&sent, message, sizeof message);
  uint32_t encoding = since(start);

  /* COBS is decoded in place, so each round needs a copy. The second pass only copies, and is taken off. */
  for (int pass = 0; pass < 2; pass++) {
    start = board_ticks();
    for (int round = 0; round < ROUNDS; round++) {
      for (size_t i = 0; i < size; i++) ((volatile uint8_t *)copy)[i] = message[i];
      if (!pass && !decode(&received, copy, size)) return 1;
    }
    decoding = pass ? decoding - since(start) : since(start);
  }
  if (!is_sent(&received, REST_OF(received))) return 1;

  print(size);
  print(encoding * (2 * TURNS / ROUNDS) / unit);
  print(decoding * (2 * TURNS / ROUNDS) / unit);
  return 0;
}
