#include "codec.h"

#if defined(WITH_POSTCARD)

size_t encode(const Sample *sample, uint8_t *buffer, size_t capacity) {
  size_t size;
  return Sample_encode(sample, buffer, capacity, &size) == POSTCARD_OK ? size : 0;
}

bool decode(Sample *sample, uint8_t *bytes, size_t length) {
  size_t used;
  return Sample_decode(sample, bytes, length, &used) == POSTCARD_OK;
}

#elif defined(WITH_NANOPB)

#include "pb_decode.h"
#include "pb_encode.h"

size_t encode(const Sample *sample, uint8_t *buffer, size_t capacity) {
  pb_ostream_t stream = pb_ostream_from_buffer(buffer, capacity);
  return pb_encode(&stream, Sample_fields, sample) ? stream.bytes_written : 0;
}

bool decode(Sample *sample, uint8_t *bytes, size_t length) {
  pb_istream_t stream = pb_istream_from_buffer(bytes, length);
  return pb_decode(&stream, Sample_fields, sample);
}

#else

/* No codec, to show what the rest of the program takes. */

size_t encode(const Sample *sample, uint8_t *buffer, size_t capacity) {
  return 0;
}

bool decode(Sample *sample, uint8_t *bytes, size_t length) {
  return false;
}

#endif
