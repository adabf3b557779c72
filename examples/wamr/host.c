/* Builds a frame with device.wasm under WAMR, and reads it back.
 *
 * The message is Rust's `struct Reading { id: u32, label: String }`, with CRC-32/ISCSI inside COBS.
 */

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "postcard.h"
#include "wasm_export.h"

/* How this host divides the module's buffer. */
typedef struct {
  postcard_crc crc;
  postcard_slice message, line, label;
  uint32_t id;
  char text[8];
  uint8_t payload[32], frame[40];
} Shared;

static wasm_module_inst_t instance;
static wasm_exec_env_t stack;

static void fail(const char *what, const char *why) {
  fprintf(stderr, "%s: %s\n", what, why);
  exit(1);
}

static uint32_t call(const char *name, uint32_t count, uint32_t *cells) {
  wasm_function_inst_t function = wasm_runtime_lookup_function(instance, name);
  if (!function || !wasm_runtime_call_wasm(stack, function, count, cells)) fail(name, "the call failed");
  return cells[0];
}

/* Arguments are 32-bit cells. An i64 takes two, the low one first. */
#define CELLS(...) sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t), (uint32_t[]){__VA_ARGS__}

static void must(const char *name, uint32_t count, uint32_t *cells) {
  uint32_t status = call(name, count, cells);
  if (status == POSTCARD_OK) return;
  fprintf(stderr, "%s: status %u\n", name, (unsigned)status);
  exit(1);
}

/* On a board, the module would be an array in the firmware. WAMR needs it to be writable. */
static void start(const char *path) {
  static uint8_t module[4096];
  char error[128];
  FILE *file = path ? fopen(path, "rb") : NULL;
  if (!file) fail("usage", "host DEVICE_WASM");
  size_t size = fread(module, 1, sizeof module, file);
  fclose(file);

  if (!wasm_runtime_init()) fail("WAMR", "it did not start");
  wasm_module_t loaded = wasm_runtime_load(module, (uint32_t)size, error, sizeof error);
  if (loaded) instance = wasm_runtime_instantiate(loaded, 0, 0, error, sizeof error);
  if (!instance) fail(path, error);
  stack = wasm_runtime_create_exec_env(instance, 2048);
  if (!stack) fail("WAMR", "no memory for a stack");
}

int main(int argc, char **argv) {
  start(argc == 2 ? argv[1] : NULL);
  const uint32_t base = call("buffer", 0, (uint32_t[]){0});
  if (call("capacity", 0, (uint32_t[]){0}) < sizeof(Shared)) fail("buffer", "too small");
  Shared *shared = (Shared *)wasm_runtime_addr_app_to_native(instance, base);
#define AT(field) (base + (uint32_t)offsetof(Shared, field))

  shared->crc = (postcard_crc){0x1edc6f41, 0xffffffff, 0xffffffff, 32, 1, 1};
  shared->message = (postcard_slice){AT(payload), sizeof shared->payload, 0};
  shared->line = (postcard_slice){AT(frame), sizeof shared->frame, 0};
  memcpy(shared->text, "roof", 4);

  must("put_uint", CELLS(AT(message), 300, 0, 32));
  must("put_string", CELLS(AT(message), AT(text), 4));
  must("put_crc", CELLS(AT(message), AT(crc)));
  must("put_frame", CELLS(AT(line), AT(payload), shared->message.used));
  for (uint32_t index = 0; index < shared->line.used; index++) printf("%02x", shared->frame[index]);
  printf("\n");

  /* The same bytes again, as if they had just come in. */
  shared->line = (postcard_slice){AT(frame), shared->line.used, 0};
  must("get_frame", CELLS(AT(line), AT(message)));
  must("get_uint", CELLS(AT(message), AT(id), 32));
  must("get_string", CELLS(AT(message), AT(label)));
  must("get_crc", CELLS(AT(message), AT(crc)));
  const char *label = (const char *)wasm_runtime_addr_app_to_native(instance, shared->label.address);
  printf("id %u, label %.*s\n", (unsigned)shared->id, (int)shared->label.size, label);
  return 0;
}
