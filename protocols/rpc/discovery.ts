// Reads a device's report of what it offers. A device lists its types, and then each path with a key but no
// type, so the client finds a path's type by hashing the path with each of them.

import { badSchema, PostcardError } from "../../bindings/errors.js";
import { codec } from "../../bindings/postcard/index.js";
import type { Schema } from "../../bindings/schema/types.js";
import { LinkError } from "../link/link-error.js";
import { type Endpoint, type SchemaData, schemaData, type Topic, type Totals } from "./definitions.js";
import { schemaFor } from "./discovered-schema.js";
import { hash, hashedBytes, matches } from "./key.js";
import type { NamedType } from "./named-type.js";

export interface DiscoveredTopic extends Topic {
  readonly direction: "ToServer" | "ToClient";
}

export interface Discovered {
  endpoints: Endpoint[];
  topics: DiscoveredTopic[];
  /** Paths whose types could not be used, such as one with an integer for a field's name. */
  unusable: { path: string; reason: string }[];
  /** How many types and paths the device could not send, most often since its buffer is too small for them. */
  unsent: number;
}

/** A device's report is untrusted. These bound the time and memory that it can cost. */
const MAX_REPORT_BYTES = 256 << 10;
export const MAX_REPORT_ENTRIES = 2048;
const MAX_TYPE_DEPTH = 64;
const MAX_HASHED_BYTES = 64 << 20;

/** A device does not list these. */
const LEAVES = "Bool I8 U8 I16 I32 I64 I128 U16 U32 U64 U128 Usize Isize F32 F64 Char String ByteArray Unit Schema";

const TOO_SMALL = ", probably since its buffer is too small for it";

/** Gathers a device's report. */
export class Report {
  readonly #codec = codec(schemaData.message, { limits: { maxDepth: MAX_TYPE_DEPTH } });
  /** By their bytes, since the tail of a report that timed out may come before this one. */
  readonly #entries = new Map<string, SchemaData>();
  #count = 0;
  #bytes = 0;

  add(body: Uint8Array): void {
    this.#bytes += body.length;
    if (this.#bytes > MAX_REPORT_BYTES || ++this.#count > MAX_REPORT_ENTRIES) {
      throw tooLarge(`of at most ${MAX_REPORT_BYTES} bytes and ${MAX_REPORT_ENTRIES} entries`);
    }
    this.#entries.set(body.join(), this.#codec.decode(body));
  }

  finish(totals: Totals): Discovered {
    const listed = totals.types_sent + totals.endpoints_sent + totals.topics_in_sent + totals.topics_out_sent;
    const sent = listed - totals.errors;
    if (this.#count < sent) throw new LinkError("LostData", `${this.#count} of the report's ${sent} entries came`);
    const entries = [...this.#entries.values()];
    const typesAt = finder(
      entries.flatMap((entry) => (entry.tag === "Type" ? entry.value : [])),
      totals.errors,
    );

    const found: Discovered = { endpoints: [], topics: [], unusable: [], unsent: totals.errors };
    for (const { tag, value } of entries) {
      if (tag === "Type") continue;
      const { path } = value;
      const typeOf = typesAt(path);
      try {
        if (tag === "Endpoint") {
          const [requestKey, responseKey] = [value.request_key, value.response_key].map((key) => Uint8Array.from(key));
          found.endpoints.push({
            path,
            request: typeOf(requestKey),
            response: typeOf(responseKey),
            requestKey,
            responseKey,
          });
        } else {
          const key = Uint8Array.from(value.key);
          found.topics.push({ path, message: typeOf(key), key, direction: value.direction.tag });
        }
      } catch (error) {
        if (!(error instanceof PostcardError)) throw error;
        found.unusable.push({ path, reason: error.message });
      }
    }
    return found;
  }
}

/** Gives the schema that a key stands for at a path. Each type's schema is made once, however many paths have it. */
function finder(listed: NamedType[], unsent: number): (path: string) => (key: Uint8Array) => Schema {
  const leaves = LEAVES.split(" ").map((tag): NamedType => ({ name: tag.toLowerCase(), ty: { tag } }));
  const types = [...listed, ...leaves, { name: "Vec<u8>", ty: { tag: "Seq", value: leaves[2] } }];
  const hashed = types.map(hashedBytes);
  const made: (Schema | PostcardError)[] = [];
  let bytesLeft = MAX_HASHED_BYTES;

  return (path) => {
    // A hash of nothing takes about as long as 256 bytes do.
    for (const type of hashed) bytesLeft -= 256 + 3 * path.length + type.length;
    if (bytesLeft < 0) throw tooLarge(`whose paths and types take at most ${MAX_HASHED_BYTES} bytes to hash`);
    const keys = hashed.map((type) => hash(path, type));
    return (key) => {
      const index = keys.findIndex((other) => matches(other, key));
      if (index < 0) throw badSchema(`the device listed no type that has this path's key${unsent ? TOO_SMALL : ""}`);
      try {
        made[index] ??= schemaFor(types[index]);
      } catch (error) {
        made[index] = error as PostcardError;
      }
      const schema = made[index];
      if (schema instanceof Error) throw schema;
      return schema;
    };
  };
}

function tooLarge(expected: string): PostcardError {
  return new PostcardError("TooLarge", `expected a report ${expected}, found more`);
}
