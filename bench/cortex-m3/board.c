/* Starts a program on QEMU's Cortex-M3, with no C library. It talks to the host by semihosting. */

#include "board.h"

#define SYSTICK ((volatile uint32_t *)0xe000e010)
enum { CONTROL, RELOAD, CURRENT };
enum { WRITE_TEXT = 0x04, EXIT = 0x20, FINISHED = 0x20026 };

/* From board.ld. */
extern uint8_t data_in_flash[], data_start[], data_end[], heap_start[], heap_end[], stack_top[];

int main(void);

static uint8_t *heap;

static void call_host(uint32_t operation, const void *argument) {
  register uint32_t r0 __asm__("r0") = operation;
  register const void *r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void leave(int status) {
  const uint32_t reason[] = {FINISHED, (uint32_t)status};
  call_host(EXIT, reason);
}

void board_print(const char *text) {
  call_host(WRITE_TEXT, text);
}

void *board_allocate(size_t size) {
  uint8_t *start = heap;
  if (size > (size_t)(heap_end - heap)) leave(2);
  heap += (size + 7) / 8 * 8;
  for (volatile uint8_t *at = start; at < heap; at++) *at = 0;
  return start;
}

void board_release(void) {
  heap = heap_start;
}

uint32_t board_ticks(void) {
  return SYSTICK[CURRENT];
}

/* QEMU's RAM starts as zeros, so only the data needs setting. */
static void reset(void) {
  const uint8_t *from = data_in_flash;
  for (volatile uint8_t *to = data_start; to < data_end; to++) *to = *from++;
  SYSTICK[RELOAD] = 0xffffff;
  SYSTICK[CONTROL] = 5;
  board_release();
  leave(main());
}

static void fault(void) {
  leave(3);
}

__attribute__((section(".vectors"), used)) static const struct {
  uint8_t *stack;
  void (*handlers[3])(void);
} VECTORS = {stack_top, {reset, fault, fault}};
