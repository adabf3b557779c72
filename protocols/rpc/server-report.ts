// What a server answers to discovery.

import { nodeOf } from "../../bindings/schema/node.js";
import type { Endpoint, SchemaData, Topic, Totals } from "./definitions.js";
import { describe, typesIn } from "./description.js";
import type { DiscoveredTopic } from "./discovery.js";
import { hashedBytes } from "./key.js";
import type { NamedType } from "./named-type.js";

/** The entries are in the order that the Rust server sends. */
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
