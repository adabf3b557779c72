// CBOR as RFC 8949 describes it, written apart from the engine: a parser, the value that the docs promise, and other
// spellings of a message.

import { Simple, Tag } from "postcard-wasm/cbor";

/** `{ major, info, argument, bytes, items, end }`. Throws "UnexpectedEnd" or "BadEncoding", with the head's `offset`. */
export function parse(input, start = 0, mayBreak = false) {
  const refuse = (message, offset = start) => Object.assign(new Error(message), { offset });
  if (start >= input.length) throw refuse("UnexpectedEnd");
  const [major, info] = [input[start] >> 5, input[start] & 31];
  const item = { major, info, argument: BigInt(info), items: [], end: start + 1 };
  const take = (count) => {
    if (count > input.length - item.end) throw refuse("UnexpectedEnd");
    item.end += Number(count);
    return Buffer.from(input.subarray(item.end - Number(count), item.end));
  };
  const part = (isLast) => {
    const next = parse(input, item.end, isLast);
    item.end = next.end;
    return next;
  };

  if (info === 31 && major === 7 && mayBreak) return { ...item, isBreak: true };
  if (info === 31 && major >= 2 && major <= 5) {
    for (;;) {
      const marker = input[item.end] ?? 0xff;
      if (major < 4 && marker !== 0xff && (marker >> 5 !== major || (marker & 31) === 31)) throw refuse("BadEncoding");
      const next = part(major !== 5 || item.items.length % 2 === 0);
      if (next.isBreak) return { ...item, bytes: major < 4 && Buffer.concat(item.items.map(({ bytes }) => bytes)) };
      item.items.push(next);
    }
  }
  if (info > 27) throw refuse("BadEncoding");
  if (info > 23) item.argument = BigInt(`0x${take(1 << (info - 24)).toString("hex")}`);
  if (major === 7 && info === 24 && item.argument < 32) throw refuse("BadEncoding");
  if (major === 2 || major === 3) item.bytes = take(item.argument);
  const count = major === 4 ? item.argument : major === 5 ? 2n * item.argument : major === 6 ? 1 : 0;
  while (item.items.length < count) item.items.push(part(false));
  return item;
}

const pairsOf = (items) => items.flatMap((key, index) => (index % 2 ? [] : [[key, items[index + 1]]]));

export function valueIn({ major, info, argument, bytes, items }) {
  if (major < 2) {
    const value = major ? ~argument : argument;
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }
  if (major < 4) return major === 2 ? new Uint8Array(bytes) : bytes.toString();
  const values = items.map(valueIn);
  if (major === 4) return values;
  if (major === 5) {
    const pairs = pairsOf(values);
    return pairs.every(([key]) => typeof key === "string") ? Object.fromEntries(pairs) : new Map(pairs);
  }
  if (major === 6) {
    if (argument < 2) return new Date(argument ? 1000 * values[0] : values[0]);
    const digits = argument < 4 && BigInt(`0x0${items[0].bytes.toString("hex")}`);
    return argument < 4 ? (argument === 2n ? digits : ~digits) : new Tag(valueIn({ major: 0, argument }), values[0]);
  }
  const bits = Number(argument);
  if (info < 25) return bits >= 20 && bits < 24 ? [false, true, null, undefined][bits - 20] : new Simple(bits);
  const wide = Buffer.from(argument.toString(16).padStart(2 << (info - 24), "0"), "hex");
  if (info > 25) return info === 26 ? wide.readFloatBE() : wide.readDoubleBE();
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31 ? (fraction ? NaN : Infinity) : (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

/** The same data in hex, with padded heads, indefinite lengths and chunks. With `isTyped`, also with tags that a schema passes over. */
export function rephrase(random, hex, isTyped = false) {
  const hexOf = (number, size) => number.toString(16).padStart(2 * size, "0");
  function head(major, argument) {
    const least = [0x17, 0xff, 0xffff, 0xffffffff, Infinity].findIndex((most) => argument <= most);
    const form = random.oneIn(4) ? random.between(least, 4) : least;
    return form
      ? hexOf((major << 5) + 23 + form, 1) + hexOf(argument, 1 << (form - 1))
      : hexOf((major << 5) + Number(argument), 1);
  }
  const string = (major, bytes) => head(major, bytes.length) + Buffer.from(bytes).toString("hex");

  function spell({ major, info, argument, bytes, items }, mayTag = isTyped) {
    if (major === 7) return hexOf(0xe0 + info, 1) + (info > 23 ? hexOf(argument, 1 << (info - 24)) : "");
    const mark = mayTag && major !== 6 && random.oneIn(12) ? "d9d9f7" : "";
    if (major < 2 || major === 6)
      return mark + head(major, argument) + items.map((item) => spell(item, false)).join("");
    const isOpen = random.oneIn(2);
    if (major < 4 && !isOpen) return mark + string(major, bytes);
    const open = (parts) => `${mark}${hexOf((major << 5) + 31, 1)}${parts.join("")}ff`;
    if (major < 4) {
      const units = major === 2 ? [...bytes] : [...bytes.toString()];
      const cut = random.between(0, units.length);
      const chunks = [units.slice(0, cut), units.slice(cut)].filter((part) => part.length || random.oneIn(2));
      return open(chunks.map((part) => string(major, major === 2 ? part : Buffer.from(part.join("")))));
    }
    const parts = items.map((item) => spell(item));
    return isOpen ? open(parts) : mark + head(major, items.length >> (major - 4)) + parts.join("");
  }
  return spell(parse(Buffer.from(hex, "hex")));
}

/** Whether each map has its keys in the order of their bytes. */
export function isSorted(input, start = 0) {
  const { major, info, items, bytes } = parse(input, start);
  const starts = [start + 1 + (info > 23 ? 1 << (info - 24) : 0), ...items.map(({ end }) => end)];
  const keys = major === 5 ? pairsOf(starts.slice(0, -1)).map(([from, to]) => input.subarray(from, to)) : [];
  const isInOrder = keys.every((key, index) => !index || Buffer.compare(keys[index - 1], key) <= 0);
  return !!bytes || (isInOrder && items.every((_, index) => isSorted(input, starts[index])));
}
