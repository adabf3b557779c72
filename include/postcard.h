/* SPDX-License-Identifier: MIT
 *
 * The interface of device.wasm, for a host in C99 or C++. It needs no libc.
 * The wire format is specified at https://postcard.jamesmunns.com/wire-format
 *
 * An address is an offset in the module's memory. Every address, and every byte that a slice covers,
 * must lie in the buffer that these two exports give. Anything else is POSTCARD_BAD_VALUE.
 *
 *   buffer()    capacity()
 *
 * Every other export takes the address of a postcard_slice first, returns a postcard_status, and
 * never traps. On success the slice's `used` moves past the item. On failure it stays. An argument is
 * 32 bits wide, unless it is marked i64 or is an f64.
 *
 *   put_bool put_option     (slice, value)    0 or 1
 *   put_length put_variant  (slice, value)
 *   put_char                (slice, scalar)
 *   put_uint put_int        (slice, i64 value, bits)    8, 16, 32 or 64; it must fit
 *   put_u128 put_i128       (slice, i64 low, i64 high)
 *   put_f32 put_f64         (slice, value)
 *   put_fixint              (slice, i64 value, size, big_endian)    size is at most 8
 *   put_string put_bytes    (slice, address, length)    a string must be UTF-8
 *   put_raw                 (slice, address, length)    no length first, as for [u8; N]
 *   put_crc                 (slice, crc)    the checksum of all that the slice has used
 *   put_frame               (slice, address, length)    as a COBS frame, with its zero
 *
 *   get_bool get_option     (slice, result)    one byte
 *   get_uint get_int        (slice, result, bits)    8, 16, 32, 64 or 128 bits are stored
 *   get_f32 get_f64         (slice, result)
 *   get_length get_char     (slice, result)    a uint32_t
 *   get_variant             (slice, result, count)    a uint32_t below count
 *   get_fixint              (slice, result, size, big_endian)
 *   get_string get_bytes    (slice, result)    a postcard_slice of the bytes, where they lie
 *   get_raw                 (slice, result, length)    likewise
 *   get_crc                 (slice, crc)    checks all that the slice has used
 *   get_frame               (slice, result)    a postcard_slice of the payload
 *
 * Lengths are in bytes. A 128-bit fixint is two of 8 bytes. get_frame unstuffs in place, and passes
 * over a bad frame too. The structs are little-endian, as all WebAssembly memory is.
 */

#ifndef POSTCARD_H
#define POSTCARD_H

#include <stdint.h>

/* A header from `postcard gen --target c` has these too. */
#ifndef POSTCARD_HAS_STATUS
#define POSTCARD_HAS_STATUS
typedef enum postcard_status {
  POSTCARD_OK = 0,
  POSTCARD_BUFFER_FULL = 1,
  POSTCARD_UNEXPECTED_END = 2,
  POSTCARD_BAD_VARINT = 3,
  POSTCARD_BAD_BOOL = 4,
  POSTCARD_BAD_CHAR = 5,
  POSTCARD_BAD_UTF8 = 6,
  POSTCARD_BAD_OPTION = 7,
  POSTCARD_BAD_ENUM = 8,
  POSTCARD_BAD_ENCODING = 9,
  POSTCARD_BAD_CRC = 10,
  POSTCARD_TRAILING_BYTES = 11,
  POSTCARD_TOO_LONG = 12,
  POSTCARD_TOO_DEEP = 13,
  POSTCARD_TOO_LARGE = 14,
  POSTCARD_BAD_VALUE = 15,
  POSTCARD_BAD_SCHEMA = 16
} postcard_status;
#endif

/* Bytes that the host owns. With an address of 0, writing stores nothing and `used` counts the size. */
typedef struct postcard_slice {
  uint32_t address;
  uint32_t size;
  uint32_t used; /* written or read so far */
} postcard_slice;

/* A CRC algorithm, in the terms of https://reveng.sourceforge.io/crc-catalogue/ */
typedef struct postcard_crc {
  uint64_t poly;
  uint64_t init;
  uint64_t xorout;
  uint32_t width; /* 8, 16, 32 or 64 */
  uint16_t refin;
  uint16_t refout;
} postcard_crc;

#endif
