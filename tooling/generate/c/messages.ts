// The functions of a type that is a whole message.

import type { CodecOptions } from "../../../bindings/options.js";
import type { Node } from "../../../bindings/schema/node.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import { maxMessageSize } from "../max-message-size.js";
import { block, type Lines } from "../names.js";
import type { Definition } from "./structs.js";
import { checksumName } from "./support/checksum.js";
import { comment } from "./syntax.js";

export function messageFunctions({ name, hasStorage }: Definition, node: Node, framing: CodecOptions): string {
  const { cobs, crc } = framing;
  const prefix = framing.prefix && `POSTCARD_PREFIX_${framing.prefix.toUpperCase()}`;
  const checksum = crc && checksumName(crc);
  const isFramed = cobs || !!prefix;
  const shape = shapeOf(node);
  const { hasRest } = shape;
  const largest = maxMessageSize(shape, framing);
  const define = (head: string, lines: Lines): string[] => block(`static inline ${head}`, lines);

  const write = (buffer: string): string[] => [
    "postcard_writer out;",
    `postcard_start(&out, ${buffer});`,
    `${name}_${isFramed || crc ? "write" : "put"}(&out, value);`,
  ];
  const framed = define(`void ${name}_write(postcard_writer *out, const ${name} *value)`, [
    cobs && "postcard_start_cobs(out);",
    checksum && `postcard_start_${checksum}(out);`,
    `${name}_put(out, value);`,
    checksum && `postcard_end_${checksum}(out);`,
    cobs && "postcard_end_block(out);",
    prefix && `postcard_insert_prefix(out, ${prefix});`,
  ]);
  const encode = define(
    `postcard_status ${name}_encode(const ${name} *value, uint8_t *buffer, size_t capacity, size_t *size)`,
    [...write("buffer, capacity"), "return postcard_finish(&out, size);"],
  );
  const size = define(`size_t ${name}_size(const ${name} *value)`, [
    ...write("NULL, 0"),
    "return out.status ? 0 : out.size;",
  ]);

  // The value is read from a bad frame too, as zeros. Otherwise gcc warns that it may be used uninitialized.
  const read = (isStream: boolean): Lines => [
    checksum && isFramed && "bool is_open = !in.status;",
    crc && hasRest && `in.checksum_size = ${crc.width / 8};`,
    `${name}_get(&in, value);`,
    checksum &&
      (isFramed ? `if (is_open) postcard_get_framed_${checksum}(&in, ${isStream});` : `postcard_get_${checksum}(&in);`),
  ];
  const bytes = `${cobs ? "" : "const "}uint8_t *bytes`;
  const decode = define(`postcard_status ${name}_decode(${name} *value, ${bytes}, size_t length, size_t *used)`, [
    "postcard_reader in;",
    prefix
      ? `postcard_open_prefixed(&in, bytes, length, ${prefix});`
      : `postcard_open${cobs ? "_cobs" : ""}(&in, bytes, length);`,
    ...read(false),
    "return postcard_close(&in, used);",
  ]);
  const gather = prefix ? `prefixed(line, byte, &in, ${prefix})` : "cobs(line, byte, &in)";
  const feed = define(
    `bool ${name}_feed(postcard_accumulator *line, uint8_t byte, ${name} *value, postcard_status *status)`,
    [
      "postcard_reader in;",
      isFramed ? `if (!postcard_gather_${gather}) return false;` : "postcard_gather(line, byte, &in);",
      ...read(true),
      !isFramed && "if (!postcard_has_ended(line, &in)) return false;",
      "*status = in.status;",
      "return true;",
    ],
  );

  const parts = [
    largest !== undefined && [`#define ${name}_MAX_SIZE ${largest}`],
    (isFramed || crc) && framed,
    encode,
    size,
    [
      ...comment(hasStorage ? "First set the items and the capacity of each seq or map that has no bound." : ""),
      ...decode,
    ],
    hasFeed(framing, hasRest) && feed,
  ];
  return parts.flatMap((lines) => (lines ? lines.join("\n") : [])).join("\n\n");
}

/** Without a frame, nothing says where the rest of a message ends. */
export function hasFeed({ cobs, prefix, crc }: CodecOptions, hasRest = false): boolean {
  return !!(cobs || prefix || (crc && !hasRest));
}
