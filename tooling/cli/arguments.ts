// Parses the values of options. Commander prints an `InvalidArgumentError` after the option's name.

import { InvalidArgumentError } from "commander";
import type { Crc } from "../../bindings/crc.js";
import { crcCatalogue, crcNamesFor } from "../crc-names.js";

export const LIMITS = ["maxBytes", "maxDepth", "maxEmptyItems"];

export function positive(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 999999999.");
  return Number(text);
}

export function limitOf(text: string): [string, number] {
  const [written, value] = pairOf(text);
  const name = LIMITS.find((known) => known.toLowerCase() === written.replace(/[-_]/g, "").toLowerCase());
  if (!name) throw new InvalidArgumentError(`Choose from ${LIMITS.join(", ")}.`);
  const least = name === "maxDepth" ? 1 : 0;
  if (!/^(\d{1,15}|Infinity)$/.test(value) || Number(value) < least)
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  return [name, Number(value)];
}

export function radixOf(text: string): number {
  if (text !== "10" && text !== "16") throw new InvalidArgumentError("Give 10 or 16.");
  return Number(text);
}

/** `name=value`. A name alone has the value `fallback`, if there is one. */
export function pairOf(text: string, fallback?: string): [string, string] {
  const [, name, value = fallback] = /^([^=]+)(?:=(.+))?$/s.exec(text) ?? [];
  if (value === undefined || !name) throw new InvalidArgumentError("Write it as name=value.");
  return [name.trim(), value.replace(/^"(.*)"$/, "$1")];
}

export function crcNamed(spelling: string): Crc {
  const catalogue = crcCatalogue();
  const matches = crcNamesFor(spelling);
  if (matches.length === 1) return catalogue.get(matches[0]) as Crc;
  const all = [...catalogue.keys()];
  const width = /^crc[\W_]*(\d+)/i.exec(spelling)?.[1];
  const sameWidth = all.filter((name) => name.startsWith(`CRC_${width ?? /\d+/.exec(spelling)}_`));
  if (width && !sameWidth.length) throw new InvalidArgumentError("A checksum must have 8, 16, 32 or 64 bits.");
  throw new InvalidArgumentError(`Choose from ${[matches, sameWidth, all].find((names) => names.length)?.join(", ")}.`);
}
