// One CRC, worked out a bit at a time, so that it needs no table.

import type { Crc } from "../../../../bindings/crc.js";
import { nameOfCrc, showCrcName } from "../../../crc-names.js";
import { reflect } from "../../reflect.js";
import { fingerprint } from "../syntax.js";
import type { Section } from "./section.js";

/** The end of its functions' names, such as `crc_16_modbus`. */
export function checksumName(crc: Crc): string {
  const { width, poly, init, refin, refout, xorout, order } = crc;
  const name = nameOfCrc(crc) ?? `crc_${width}_${fingerprint([poly, init, refin, refout, xorout].join())}`;
  return `${name.toLowerCase()}${order === "be" ? "_be" : ""}`;
}

export function checksumSection(crc: Crc): Section {
  const { width, refin, refout, order = "le" } = crc;
  const [name, type, size] = [checksumName(crc), `uint${width}_t`, width / 8];
  const hex = (word: bigint): string => `0x${word.toString(16)}u`;
  // A reflected algorithm keeps its register reflected, and so shifts it the other way.
  const [poly, init] = [crc.poly, crc.init].map((word) => hex(refin ? reflect(word, width) : BigInt(word)));
  // Narrower arithmetic would be done in an int.
  const narrowed = (text: string): string => (width < 32 ? `(${type})(${text})` : text);
  const byte = refin || width === 8 ? "byte" : `(${width < 32 ? "unsigned" : type})byte << ${width - 8}`;
  const [isSet, shifted] = refin ? ["crc & 1", "crc >> 1"] : [`crc >> ${width - 1}`, "crc << 1"];
  const step = `${narrowed(shifted)};\n    if (is_set) crc = ${narrowed(`crc ^ ${poly}`)};`;
  const reflection = `
  ${type} reflected = 0;
  for (int bit = 0; bit < ${width}; bit++, crc >>= 1) reflected = ${narrowed("reflected << 1 | (crc & 1)")};`;
  const known = nameOfCrc(crc);
  return {
    name: name.toUpperCase(),
    code: `
/* ${known ? showCrcName(known) : `A CRC of ${width} bits`}, sent with its ${order === "be" ? "high" : "low"} byte first. */
static inline ${type} postcard_step_${name}(${type} crc, uint8_t byte) {
  crc = ${narrowed(`crc ^ ${byte}`)};
  for (int bit = 0; bit < 8; bit++) {
    bool is_set = ${isSet};
    crc = ${step}
  }
  return crc;
}

static inline ${type} postcard_result_${name}(${type} crc) {${refin === refout ? "" : reflection}
  return ${narrowed(`${refin === refout ? "crc" : "reflected"} ^ ${hex(BigInt(crc.xorout))}`)};
}

static inline void postcard_push_${name}(postcard_writer *out, uint8_t byte) {
  out->checksum = postcard_step_${name}((${type})out->checksum, byte);
  out->after_checksum(out, byte);
}

static inline void postcard_start_${name}(postcard_writer *out) {
  out->checksum = ${init};
  out->after_checksum = out->push;
  out->push = postcard_push_${name};
}

static inline void postcard_end_${name}(postcard_writer *out) {
  out->push = out->after_checksum;
  postcard_put_${order}(out, postcard_result_${name}((${type})out->checksum), ${size});
}

/* Reads the checksum of all that has been read. */
static inline void postcard_get_${name}(postcard_reader *in) {
  ${type} crc = ${init};
  if (in->length - in->at < ${size}) postcard_refuse(in, POSTCARD_UNEXPECTED_END);
  if (in->status) return;
  for (size_t i = 0; i < in->at; i++) crc = postcard_step_${name}(crc, in->bytes[i]);
  if (postcard_get_${order}(in, ${size}) != postcard_result_${name}(crc)) postcard_refuse(in, POSTCARD_BAD_CRC);
}

/* The same in a frame. In a stream nothing may follow it, since a lost terminator joins two frames. */
static inline void postcard_get_framed_${name}(postcard_reader *in, bool is_stream) {
  postcard_get_${name}(in);
  if (is_stream && in->at < in->length) postcard_refuse(in, POSTCARD_TRAILING_BYTES);
  if (!in->status || in->status == POSTCARD_BAD_CRC) return;
  /* Damage can look like any failure, so the checksum at the frame's end has the last word. */
  postcard_reader whole;
  postcard_open(&whole, in->bytes, in->length);
  if (in->length > ${size}) whole.at = in->length - ${size};
  postcard_get_${name}(&whole);
  if (whole.status) in->status = POSTCARD_BAD_CRC;
}`,
  };
}
