/* What a program gets from the machine that it runs on. */

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

void board_print(const char *text);

/* Zeroed memory, which lasts until board_release. */
void *board_allocate(size_t size);
void board_release(void);

/* Only on the Cortex-M3: a count of 24 bits that falls as instructions run. */
uint32_t board_ticks(void);

#ifdef __cplusplus
}
#endif
