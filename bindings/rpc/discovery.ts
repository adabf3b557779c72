// Discovery from both sides. A device lists its types, and then each path with a key but no type, so
// the client finds a path's type by hashing the path with each of them.

import { PostcardError } from "../errors.js";
import { codec } from "../postcard/index.js";
import { nodeOf } from "../schema/node.js";
import type { Schema } from "../schema/types.js";
import { type Endpoint, endpoint, type SchemaData, schemaData, type Topic, type Totals, topic } from "./definitions.js";
import { describe, schemaFor, typesIn } from "./description.js";
import { LinkError } from "./errors.js";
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
}

/** A device's report is untrusted. These bound the time and memory that it can cost. */
const MAX_REPORT_BYTES = 256 << 10;
const MAX_REPORT_ENTRIES = 2048;
const MAX_TYPE_DEPTH = 64;

/** A device does not list these. */
const LEAVES = "Bool I8 U8 I16 I32 I64 I128 U16 U32 U64 U128 Usize Isize F32 F64 Char String ByteArray Unit Schema";

/** Gathers a device's report. */
export class Report {
  readonly #codec = codec(schemaData.message, { limits: { maxDepth: MAX_TYPE_DEPTH } });
  readonly #entries: SchemaData[] = [];
  #bytes = 0;
  #fault: Error | undefined;

  add(body: Uint8Array): void {
    this.#bytes += body.length;
    if (this.#bytes > MAX_REPORT_BYTES || this.#entries.length >= MAX_REPORT_ENTRIES) {
      this.#fault ??= new PostcardError(
        "TooLarge",
        `expected a report of at most ${MAX_REPORT_BYTES} bytes and ${MAX_REPORT_ENTRIES} entries, found more`,
      );
    }
    try {
      if (!this.#fault) this.#entries.push(this.#codec.decode(body));
    } catch (error) {
      this.#fault = error as Error;
    }
  }

  finish(totals: Totals): Discovered {
    if (this.#fault) throw this.#fault;
    const entries = this.#entries;
    const sent = totals.types_sent + totals.endpoints_sent + totals.topics_in_sent + totals.topics_out_sent;
    if (totals.errors || entries.length < sent) {
      throw new LinkError(
        "LostData",
        `${entries.length} of the report's ${sent} entries came; the device's buffer may be too small for one`,
      );
    }
    const leaves = LEAVES.split(" ").map((tag): NamedType => ({ name: tag.toLowerCase(), ty: { tag } }));
    const bytes: NamedType = { name: "Vec<u8>", ty: { tag: "Seq", value: leaves[2] } };
    const types = [...entries.flatMap((entry) => (entry.tag === "Type" ? entry.value : [])), ...leaves, bytes];
    const hashed = types.map(hashedBytes);
    const find = (path: string, key: number[]): Schema => {
      const index = hashed.findIndex((type) => matches(hash(path, type), Uint8Array.from(key)));
      if (index < 0) throw new PostcardError("BadSchema", "the device listed no type that has this path's key");
      return schemaFor(types[index]);
    };

    const found: Discovered = { endpoints: [], topics: [], unusable: [] };
    for (const { tag, value } of entries) {
      if (tag === "Type") continue;
      const { path } = value;
      try {
        if (tag === "Endpoint")
          found.endpoints.push(endpoint(path, find(path, value.request_key), find(path, value.response_key)));
        else found.topics.push({ ...topic(path, find(path, value.key)), direction: value.direction.tag });
      } catch (error) {
        if (!(error instanceof PostcardError)) throw error;
        found.unusable.push({ path, reason: error.message });
      }
    }
    return found;
  }
}

/** A server's report, in the order that the Rust one has. */
export function reportOf(
  endpoints: Endpoint[],
  outgoing: Topic[],
  incoming: Topic[],
): { entries: SchemaData[]; totals: Totals } {
  const schemas = [
    ...endpoints.flatMap(({ request, response }) => [request, response]),
    ...[...outgoing, ...incoming].map(({ message }) => message),
  ];
  const reached = new Set(schemas.map((schema) => describe(nodeOf(schema, "a type"))));
  for (const { ty } of reached) for (const part of typesIn(ty)) reached.add(part);
  // Rust's client knows the other leaves by itself, and finds no type for a key that has one of these.
  const isListed = ({ ty }: NamedType): boolean =>
    !!ty.value || ["ByteArray", "UnitStruct", "Usize", "Isize"].includes(ty.tag);
  const types = [...new Map([...reached].filter(isListed).map((type) => [hashedBytes(type).join(), type])).values()];
  const listed = (topics: Topic[], tag: DiscoveredTopic["direction"]): SchemaData[] =>
    topics.map(({ path, key }) => ({ tag: "Topic", value: { path, key: [...key], direction: { tag } } }));
  return {
    entries: [
      ...types.map((value): SchemaData => ({ tag: "Type", value })),
      ...endpoints.map(
        ({ path, requestKey, responseKey }): SchemaData => ({
          tag: "Endpoint",
          value: { path, request_key: [...requestKey], response_key: [...responseKey] },
        }),
      ),
      ...listed(outgoing, "ToClient"),
      ...listed(incoming, "ToServer"),
    ],
    totals: {
      types_sent: types.length,
      endpoints_sent: endpoints.length,
      topics_in_sent: incoming.length,
      topics_out_sent: outgoing.length,
      errors: 0,
    },
  };
}
