// The endpoints and topics that `rpc --schema` names.

import { PostcardError } from "../../../bindings/errors.js";
import { isSchema } from "../../../bindings/schema/node.js";
import { type Endpoint, endpoint, logging, ping, type Topic, topic } from "../../../protocols/rpc/definitions.js";
import type { Discovered, DiscoveredTopic } from "../../../protocols/rpc/discovery.js";
import { exportsOf, isModule, openSchemas, printWarnings, type SchemaFlags } from "../schema-file.js";
import { UsageError } from "../terminal.js";
import type { Listing } from "./handshake.js";

/** What a command may use. A local topic has a direction only once the device has listed it. */
export interface Definitions extends Pick<Discovered, "endpoints" | "unusable"> {
  topics: (Topic & Partial<Pick<DiscoveredTopic, "direction">>)[];
}

/** Ping and logging, which every device has, and then the file's own endpoints and topics. */
export async function openDefinitions(flags: SchemaFlags): Promise<Definitions> {
  const unusable: Definitions["unusable"] = [];
  const own = isModule(flags.schema) ? await exported(flags.schema) : await declared(flags, unusable);
  if (!own.length && !unusable.length) {
    const remedy = "give Rust source with endpoints! or topics!, or a module that exports an rpc.endpoint or rpc.topic";
    throw new UsageError(`${flags.schema} defines no endpoint or topic; ${remedy}`);
  }
  const all = [...new Map([ping, logging, ...own].map((one) => [keysOf(one), one])).values()];
  return { endpoints: all.filter((one) => "request" in one), topics: all.filter((one) => "key" in one), unusable };
}

/**
 * Leaves out what the device's listing contradicts. A device may compare just one byte of a key, so it could take a
 * request of a stale type for another one, and another topic's message could pass for the one that is watched.
 */
export function checkedAgainst({ entries, isWhole }: Listing, local: Definitions, file: string): Definitions {
  const unusable = [...local.unusable];

  function checked<T extends Endpoint | Topic>(definition: T): T[] {
    const { path } = definition;
    const atPath = entries.filter(({ value }) => value.path === path);
    const same = atPath.filter((entry) => listedKeysOf(entry) === keysOf(definition));
    if (same.length)
      return same.map(({ tag, value }) =>
        tag === "Topic" ? { ...definition, direction: value.direction.tag } : definition,
      );
    if (!atPath.length && !isWhole) return [definition];
    const fault = atPath.length ? `has other types for this path than ${file}` : `lacks this path of ${file}`;
    const isStandard = definition === ping || definition === logging;
    if (!isStandard) unusable.push({ path, reason: `the device ${fault}; use its firmware's source and --features` });
    return [];
  }

  return { endpoints: local.endpoints.flatMap(checked), topics: local.topics.flatMap(checked), unusable };
}

function keysOf(definition: Endpoint | Topic): string {
  return "key" in definition ? `${definition.key}` : `${definition.requestKey} ${definition.responseKey}`;
}

function listedKeysOf({ tag, value }: Listing["entries"][number]): string {
  return tag === "Topic" ? `${value.key}` : `${value.request_key} ${value.response_key}`;
}

async function exported(path: string): Promise<(Endpoint | Topic)[]> {
  const { default: main, ...named } = await exportsOf(path);
  return [main, ...Object.values(main ?? {}), ...Object.values(named)].filter(isDefinition);
}

function isDefinition(value: unknown): value is Endpoint | Topic {
  const { path, message, key, request, requestKey, response, responseKey } = Object(value);
  const isKeyed = (schema: unknown, bytes: unknown): boolean => isSchema(schema) && bytes instanceof Uint8Array;
  return (
    typeof path === "string" &&
    (isKeyed(message, key) || (isKeyed(request, requestKey) && isKeyed(response, responseKey)))
  );
}

/** A row that cannot be read leaves the others alone. */
async function declared(flags: SchemaFlags, unusable: Definitions["unusable"]): Promise<(Endpoint | Topic)[]> {
  const catalogue = await openSchemas(flags);
  const definitions = (catalogue.declared?.() ?? []).flatMap((row): (Endpoint | Topic)[] => {
    let path = row.name;
    try {
      path = row.path();
      const [first, second] = row.schemas();
      return [second ? endpoint(path, first, second) : topic(path, first)];
    } catch (error) {
      if (!(error instanceof PostcardError)) throw error;
      unusable.push({ path, reason: error.message });
      return [];
    }
  });
  printWarnings(catalogue);
  return definitions;
}
