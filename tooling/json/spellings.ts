// Types whose bytes are structured, but which serde writes as text for people.

import type { Conversion } from "../../bindings/schema/node.js";
import { quote, showNames } from "../../bindings/wording.js";
import type { Spelling } from "../origin.js";

interface Speller<T> {
  print(value: T): string;
  parse(text: string): T | undefined;
}

type Socket = [number[], number];
type Either<T> = { tag: string; value: T };

const uuid: Speller<Uint8Array> = {
  print: (bytes) =>
    Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"))
      .join("")
      .replace(/^(.{8})(.{4})(.{4})(.{4})(.{12})$/, "$1-$2-$3-$4-$5"),
  parse(text) {
    const pairs = /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(text) ? text.match(/\w\w/g) : null;
    return pairs ? Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)) : undefined;
  },
};

const ipv4: Speller<number[]> = {
  print: (octets) => octets.join("."),
  parse: (text) => (/^((0|[1-9]\d{0,2})\.){4}$/.test(`${text}.`) ? text.split(".").map(Number) : undefined),
};

/** A URL's host is an IPv6 address in its shortest form, as Rust's is. */
function shortest(address: string): string | undefined {
  const url = `http://[${address}]`;
  return /^[\da-f:.]+$/i.test(address) && URL.canParse(url) ? new URL(url).hostname.slice(1, -1) : undefined;
}

const ipv6: Speller<number[]> = {
  print(octets) {
    const groups = Array.from({ length: 8 }, (_, index) =>
      (256 * octets[2 * index] + octets[2 * index + 1]).toString(16),
    ).join(":");
    return groups.startsWith("0:0:0:0:0:ffff:")
      ? `::ffff:${ipv4.print(octets.slice(12))}`
      : (shortest(groups) as string);
  },
  parse(text) {
    const halves = shortest(text)
      ?.split("::")
      .map((half) => half.match(/\w+/g) ?? []);
    if (!halves) return undefined;
    const groups = [...halves[0], ...new Array(8 - halves.flat().length).fill("0"), ...(halves[1] ?? [])];
    return groups.map((group) => Number.parseInt(group, 16)).flatMap((group) => [group >> 8, group & 255]);
  },
};

function socket(host: Speller<number[]>, open: string, close: string): Speller<Socket> {
  return {
    print: ([address, port]) => `${open}${host.print(address)}${close}:${port}`,
    parse(text) {
      const [, before, inside, after, port] = /^(\[?)(.*?)(\]?):(\d+)$/.exec(text) ?? [];
      const address = before === open && after === close ? host.parse(inside) : undefined;
      return address && [address, Number(port)];
    },
  };
}

function either<T>(V4: Speller<T>, V6: Speller<T>): Speller<Either<T>> {
  return {
    print: ({ tag, value }) => (tag === "V4" ? V4 : V6).print(value),
    parse(text) {
      const [four, six] = [V4.parse(text), V6.parse(text)];
      return four ? { tag: "V4", value: four } : six && { tag: "V6", value: six };
    },
  };
}

export function conversionFor(spelling: Spelling): Conversion {
  const [SocketAddrV4, SocketAddrV6] = [socket(ipv4, "", ""), socket(ipv6, "[", "]")];
  const speller: Speller<unknown> = {
    Uuid: uuid,
    Ipv4Addr: ipv4,
    Ipv6Addr: ipv6,
    IpAddr: either(ipv4, ipv6),
    SocketAddrV4,
    SocketAddrV6,
    SocketAddr: either(SocketAddrV4, SocketAddrV6),
  }[spelling];
  return {
    decode(value) {
      if (spelling === "Uuid" && (value as Uint8Array).length !== 16) throw new RangeError("a Uuid has 16 bytes");
      return speller.print(value);
    },
    encode(text) {
      const value = speller.parse(text as string);
      if (!value) throw new SyntaxError(`${quote(text as string)} is not a valid ${spelling}`);
      return value;
    },
  };
}

export function variantNames(discriminants: ReadonlyMap<string, bigint>): Conversion {
  return {
    decode: (value) => value,
    encode(name) {
      if (typeof name !== "string") return name;
      const value = discriminants.get(name);
      if (value !== undefined) return Number.isSafeInteger(Number(value)) ? Number(value) : value;
      throw new SyntaxError(
        `${quote(name)} is no variant; give a number, or one of ${showNames([...discriminants.keys()])}`,
      );
    },
  };
}
