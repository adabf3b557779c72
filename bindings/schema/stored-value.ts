// A field's default in schema JSON. What JSON lacks is an object with one key that starts with `$`.

import { checkArgument } from "../arguments.js";
import { badSchema } from "../errors.js";
import { showValue, tagOf } from "../wording.js";
import { MAX_HEIGHT } from "./node.js";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const TYPED_ARRAY = /^((Big)?(Int|Uint)|Float)\d+Array$/;

export function storedValue(value: unknown, depth = 0): Json {
  checkDepth(depth);
  const part = (inner: unknown): Json => storedValue(inner, depth + 1);
  if (value === null || value === undefined) return null;
  if (typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $float: "-0" };
  if (typeof value === "number") return Number.isFinite(value) ? value : { $float: String(value) };
  if (Array.isArray(value)) return Array.from(value, part);
  const type = tagOf(value);
  if (type === "Date") return { $date: part((value as Date).getTime()) };
  if (type === "Map") return { $map: part([...(value as Map<unknown, unknown>)]) };
  if (TYPED_ARRAY.test(type)) return { [`$${type}`]: part([...(value as Uint8Array)]) };
  const prototype = type === "Object" ? Object.getPrototypeOf(value) : undefined;
  if (prototype === undefined || (prototype && Object.getPrototypeOf(prototype))) {
    throw badSchema(`expected a default that is plain data, found ${showValue(value)}`);
  }
  const entries = Object.entries(value).map(([key, item]): [string, Json] => [key, part(item)]);
  return isSpelling(entries) ? { $object: entries } : Object.fromEntries(entries);
}

/** The inverse of `storedValue`. Whether the value fits its field is checked by the codec that uses it. */
export function restoredValue(json: unknown, depth = 0): unknown {
  checkDepth(depth);
  const part = (inner: unknown): unknown => restoredValue(inner, depth + 1);
  if (Array.isArray(json)) return json.map(part);
  if (typeof json !== "object" || !json) return json;
  const entries = Object.entries(json).map(([key, item]): [string, unknown] => [key, part(item)]);
  if (!isSpelling(entries)) return Object.fromEntries(entries);

  const [[spelling, inner]] = entries;
  const value = spelt(spelling.slice(1), inner);
  // A constructor would wrap or coerce in silence.
  const isExact = value !== undefined && JSON.stringify(storedValue(value)) === JSON.stringify(json);
  checkArgument(isExact, "a default", "as schemaToJson writes it", spelling);
  return value;
}

function spelt(type: string, inner: unknown): unknown {
  try {
    if (type === "bigint") return BigInt(inner as string);
    if (type === "float") return Number(inner);
    if (type === "date") return new Date(inner as number);
    if (!Array.isArray(inner)) return undefined;
    if (type === "map") return new Map(inner);
    if (type === "object") return Object.fromEntries(inner);
    return TYPED_ARRAY.test(type) ? globalThis[type as "Uint8Array"].from(inner) : undefined;
  } catch {
    return undefined;
  }
}

function isSpelling(entries: [string, unknown][]): boolean {
  return entries.length === 1 && entries[0][0].startsWith("$");
}

function checkDepth(depth: number): void {
  if (depth > MAX_HEIGHT) throw badSchema(`a default nests more than ${MAX_HEIGHT} deep, or never ends`);
}
