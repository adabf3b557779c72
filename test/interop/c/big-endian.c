/* The board of bench/cortex-m3, on big-endian Arm Linux with no C library. */

#include "board.h"

enum { EXIT = 1, WRITE = 4 };

int main(void);

static uint64_t heap[1 << 20];
static size_t taken;

static void call_linux(long number, long first, const void *second, size_t third) {
  register long r7 __asm__("r7") = number, r0 __asm__("r0") = first;
  register const void *r1 __asm__("r1") = second;
  register size_t r2 __asm__("r2") = third;
  __asm__ volatile("svc 0" : "+r"(r0) : "r"(r7), "r"(r1), "r"(r2) : "memory");
}

void board_print(const char *text) {
  size_t length = 0;
  while (((const volatile char *)text)[length]) length++;
  call_linux(WRITE, 1, text, length);
}

void *board_allocate(size_t size) {
  uint64_t *start = heap + taken;
  for (size_t i = 0; i < size; i += 8) ((volatile uint64_t *)heap)[taken++] = 0;
  return start;
}

void board_release(void) {
  taken = 0;
}

void _start(void) {
  const uint16_t one = 1;
  call_linux(EXIT, *(const volatile uint8_t *)&one ? 4 : main(), NULL, 0);
}
