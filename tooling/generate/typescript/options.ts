// The options of `p.codec`, `p.field`, `p.struct` and `p.enum`, as TypeScript.

import type { Crc } from "../../../bindings/crc.js";
import * as algorithms from "../../../bindings/crc.js";
import type { CodecOptions } from "../../../bindings/options.js";
import type { FieldAttributes } from "../../../bindings/schema/attributes.js";
import type { BodyNode, Node } from "../../../bindings/schema/node.js";
import { storedValue } from "../../../bindings/schema/stored-value.js";
import { tagOf } from "../../../bindings/wording.js";
import { key, stringLiteral } from "../names.js";

export function codecOptions({ cobs, prefix, crc, limits, fillDefaults }: CodecOptions): string {
  const options = [
    cobs && "cobs: true",
    prefix && `prefix: "${prefix}"`,
    crc && `crc: ${checksum(crc)}`,
    fillDefaults && "fillDefaults: true",
    limits && `limits: ${literal(limits)}`,
  ];
  return `{ ${options.filter(Boolean).join(", ")} }`;
}

/** By its name, if the package exports the algorithm. */
function checksum(crc: Crc): string {
  const name = Object.entries(algorithms).find(([, known]) => parametersOf(known) === parametersOf(crc))?.[0];
  const algorithm = name ? `p.${name}` : parametersOf(crc);
  return crc.order === "be" ? `{ ...${algorithm}, order: "be" }` : algorithm;
}

function parametersOf({ width, poly, init, refin, refout, xorout }: Crc): string {
  const hex = (word: number | bigint): string => `0x${word.toString(16)}${width > 32 ? "n" : ""}`;
  return `{ width: ${width}, poly: ${hex(poly)}, init: ${hex(init)}, refin: ${refin}, refout: ${refout}, xorout: ${hex(xorout)} }`;
}

export function withFieldOptions(schema: string, attributes: FieldAttributes = {}): string {
  const { default: given, aliases, key, omitDefault, required } = attributes;
  const value = given?.();
  // It throws for what is not plain data.
  storedValue(value);
  const options = optionsArgument({
    default: value,
    aliases,
    key,
    omitDefault: omitDefault || undefined,
    required: !!required || undefined,
  });
  return options ? `p.field(${schema}${options})` : schema;
}

export function structOptions(body: BodyNode): string {
  return body.form === "named" ? optionsArgument({ as: body.as, unknownFields: body.unknownFields }) : "";
}

export function enumOptions({ variants, other, tag, content, unknownFields }: Node & { kind: "enum" }): string {
  const [aliases, keys] = (["aliases", "key"] as const).map((option) => {
    const given = variants.filter((variant) => variant[option] !== undefined);
    return given.length ? Object.fromEntries(given.map((variant) => [variant.name, variant[option]])) : undefined;
  });
  return optionsArgument({ other: variants[other ?? -1]?.name, tag, content, aliases, keys, unknownFields });
}

/** A comma and an object of the options that are given. Nothing if none is. */
function optionsArgument(options: Record<string, unknown>): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.length ? `, ${literal(Object.fromEntries(given))}` : "";
}

function literal(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || !value) return Object.is(value, -0) ? "-0" : String(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  const type = tagOf(value);
  if (type === "Date") return `new Date(${(value as Date).getTime()})`;
  if (type !== "Object") {
    const items = [...(value as Iterable<unknown>)];
    return `new ${type}(${items.length ? literal(items) : ""})`;
  }
  const entries = Object.entries(value).map(([name, item]) => `${key(name)}: ${literal(item)}`);
  return entries.length ? `{ ${entries.join(", ")} }` : "{}";
}
