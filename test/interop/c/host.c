/* The board of bench/cortex-m3, on the host. Each piece of memory is its own, so the sanitizer sees its ends. */

#include <stdio.h>
#include <stdlib.h>

#include "board.h"

static void **pieces;
static size_t count;

void board_print(const char *text) {
  fputs(text, stdout);
}

void *board_allocate(size_t size) {
  if (count % 1024 == 0) pieces = (void **)realloc(pieces, (count + 1024) * sizeof *pieces);
  return pieces[count++] = calloc(size, 1);
}

void board_release(void) {
  while (count) free(pieces[--count]);
}
