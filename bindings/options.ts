import { checkArgument, checkFlag, checkKeys, checkSize } from "./arguments.js";
import type { Crc } from "./crc.js";
import type { Limits } from "./limits.js";

export const PREFIXES = ["u8", "u16le", "u16be", "u32le", "u32be", "varint"] as const;

export type Prefix = (typeof PREFIXES)[number];

export const MESSAGE_OPTIONS: string[] = ["cobs", "prefix", "crc", "exact", "limits"];

/** What the codecs of every binary format take. */
export interface MessageOptions {
  /** Each message is a COBS frame that ends in a zero. */
  cobs?: boolean | undefined;
  /** Each message follows its length, which counts the checksum too. Not with `cobs`. */
  prefix?: Prefix | undefined;
  /** Each message ends in a checksum, which lies inside the frame if there is one. */
  crc?: Crc | undefined;
  /** `decode` refuses bytes after the message. */
  exact?: boolean | undefined;
  limits?: Partial<Limits> | undefined;
}

export interface CodecOptions extends MessageOptions {
  /** For data of an older type: where a message ends just before a field, the remaining fields take their defaults. */
  fillDefaults?: boolean | undefined;
}

/** A codec's options, checked and complete. */
export interface Settings extends Limits {
  cobs: boolean;
  prefix: Prefix | undefined;
  crc: Crc | undefined;
  exact: boolean;
  fillDefaults: boolean;
}

/** The engine addresses 2 GiB, so no larger limit could take effect. */
const HIGHEST_LIMIT = 2 ** 30;

/** Checks the options, and fills in their defaults. */
export function settle(options: CodecOptions): Settings {
  checkKeys(options, "options", [...MESSAGE_OPTIONS, "fillDefaults"]);
  const { cobs = false, prefix, crc, exact = false, fillDefaults = false, limits = {} } = options;
  if (prefix !== undefined) {
    checkArgument(PREFIXES.includes(prefix), "prefix", `one of ${PREFIXES.join(", ")}`, prefix);
    checkArgument(!cobs, "prefix", "left out where cobs is set", prefix);
  }
  checkKeys(limits, "limits", ["maxBytes", "maxDepth", "maxEmptyItems"]);
  const { maxBytes = 128 << 20, maxDepth = 1024, maxEmptyItems = 1 << 20 } = limits;
  return {
    cobs: checkFlag(cobs, "cobs"),
    prefix,
    crc: crc === undefined ? crc : checkCrc(crc),
    exact: checkFlag(exact, "exact"),
    fillDefaults: checkFlag(fillDefaults, "fillDefaults"),
    maxBytes: checkLimit(maxBytes, "maxBytes", 0),
    maxDepth: checkLimit(maxDepth, "maxDepth", 1),
    maxEmptyItems: checkLimit(maxEmptyItems, "maxEmptyItems", 0),
  };
}

/** Whether a message's end can be found without decoding it. */
export function isFramed({ cobs, prefix }: Settings): boolean {
  return cobs || !!prefix;
}

function checkLimit(limit: number, what: string, least: number): number {
  checkSize(limit, what, least);
  return Math.min(limit, HIGHEST_LIMIT);
}

function checkCrc(crc: Crc): Crc {
  checkArgument([8, 16, 32, 64].includes(crc?.width), "crc", "a CRC of width 8, 16, 32 or 64", crc?.width ?? crc);
  const { width, order = "le" } = crc;
  checkArgument(order === "le" || order === "be", "crc.order", '"le" or "be"', order);
  const word = (name: "poly" | "init" | "xorout"): bigint => {
    const value = crc[name];
    const exact = typeof value === "bigint" || Number.isSafeInteger(value);
    checkArgument(
      exact && value >= 0 && value < 2 ** width,
      `crc.${name}`,
      `a bigint or safe integer of ${width} bits`,
      value,
    );
    return BigInt(value);
  };
  const [refin, refout] = [checkFlag(crc.refin, "crc.refin"), checkFlag(crc.refout, "crc.refout")];
  return { width, poly: word("poly"), init: word("init"), refin, refout, xorout: word("xorout"), order };
}
