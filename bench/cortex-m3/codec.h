/* One library's way to send and receive the sample. It is compiled apart, so that its values are not known in advance. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(WITH_POSTCARD)
#include "sample.h"
#define SAMPLE {300, 1700000000123, -40, 3.3f, true, {Mode_Run}, {true, 515}, {11, "north field"}}
#define REST_OF(sample) (sample).mode.tag, (sample).fault.some, (sample).fault.value, (sample).label.data
#else
#include "sample.pb.h"
#define SAMPLE {300, 1700000000123, -40, 3.3f, true, Mode_RUN, true, 515, "north field"}
#define REST_OF(sample) (sample).mode, (sample).has_fault, (sample).fault, (sample).label
#endif

/* Returns the message's size, or 0. */
size_t encode(const Sample *sample, uint8_t *buffer, size_t capacity);
bool decode(Sample *sample, uint8_t *bytes, size_t length);
