// The types of other crates whose bytes are known, as serde and those crates write them.

import * as p from "../../bindings/index.js";
import { nodeOf, schemaOf } from "../../bindings/schema/node.js";
import { isNumberKind } from "../../bindings/schema/numbers.js";
import { errors } from "../../protocols/rpc/definitions.js";
import { describe, describedAs } from "../../protocols/rpc/description.js";
import { NamedType } from "../../protocols/rpc/named-type.js";
import { type Spelling, withOrigin } from "../origin.js";

/** A type's generic arguments. */
export interface Arguments {
  schema(index: number): p.Schema;
  count(index: number): number;
  /** Whether one is `u8` itself, and not a newtype of it. */
  isByte(index: number): boolean;
}

export type Known = (args: Arguments) => p.Schema;

/** `twin` is how postcard-schema describes the type, where that is not how serde sends it. */
function spelt(spelling: Spelling, schema: p.Schema, twin: p.Schema = schema): p.Schema {
  return withOrigin(schema, { name: spelling, spelling }, () => ({
    ...describe(nodeOf(twin, "a type")),
    name: spelling,
  }));
}

function named(name: string, schema: p.Schema): Known {
  const shared = withOrigin(schema, { name });
  return () => shared;
}

const Ipv4Addr = spelt("Ipv4Addr", p.array(p.u8, 4), p.struct({ octets: p.array(p.u8, 4) }));
const Ipv6Addr = spelt("Ipv6Addr", p.array(p.u8, 16), p.struct({ octets: p.array(p.u8, 16) }));
const IpAddr = spelt("IpAddr", p.enum({ V4: Ipv4Addr, V6: Ipv6Addr }));
const SocketAddrV4 = spelt("SocketAddrV4", p.tuple([Ipv4Addr, p.u16]), p.struct({ ip: Ipv4Addr, port: p.u16 }));
const SocketAddrV6 = spelt(
  "SocketAddrV6",
  p.tuple([Ipv6Addr, p.u16]),
  p.struct({ ip: Ipv6Addr, port: p.u16, flowinfo: p.u32, scope_id: p.u32 }),
);
const SocketAddr = spelt("SocketAddr", p.enum({ V4: SocketAddrV4, V6: SocketAddrV6 }));
const Uuid = spelt("Uuid", p.bounded(p.bytes, 16), describedAs(p.bytes, { name: "Uuid", ty: { tag: "ByteArray" } }));
const PhantomData = describedAs(p.struct(null), { name: "PhantomData", ty: { tag: "Unit" } });

const inner: Known = (args) => args.schema(0);
const seq: Known = (args) => p.seq(args.schema(0));
const map: Known = (args) => p.map(args.schema(0), args.schema(1));
export const vector: Known = (args) => (args.isByte(0) ? p.bytes : seq(args));
const bounded =
  (known: Known, index: number): Known =>
  (args) =>
    p.bounded(known(args), args.count(index));

/** By crate, and then by names that share a schema. Modules are left out, since no two of these share a name. */
const CRATES: Record<string, Record<string, Known>> = {
  std: {
    "String str Path PathBuf": () => p.string,
    "CString CStr": () => p.bytes,
    PhantomData: () => PhantomData,
    "Box Rc Arc Cow Cell RefCell Mutex RwLock Wrapping Saturating Reverse NonZero": inner,
    Vec: vector,
    "VecDeque LinkedList BinaryHeap HashSet BTreeSet": seq,
    "HashMap BTreeMap": map,
    Option: (args) => p.option(args.schema(0)),
    Result: (args) => p.result(args.schema(0), args.schema(1)),
    Bound: (args) => p.enum({ Unbounded: null, Included: args.schema(0), Excluded: args.schema(0) }),
    "Range RangeInclusive": (args) => p.struct({ start: args.schema(0), end: args.schema(0) }),
    RangeFrom: (args) => p.struct({ start: args.schema(0) }),
    RangeTo: (args) => p.struct({ end: args.schema(0) }),
    Duration: named("Duration", p.struct({ secs: p.u64, nanos: p.u32 })),
    SystemTime: named("SystemTime", p.struct({ secs_since_epoch: p.u64, nanos_since_epoch: p.u32 })),
    Ipv4Addr: () => Ipv4Addr,
    Ipv6Addr: () => Ipv6Addr,
    IpAddr: () => IpAddr,
    SocketAddrV4: () => SocketAddrV4,
    SocketAddrV6: () => SocketAddrV6,
    SocketAddr: () => SocketAddr,
  },
  heapless: {
    String: bounded(() => p.string, 0),
    Vec: bounded(vector, 1),
    "Deque FnvIndexSet HistoryBuffer HistoryBuf": bounded(seq, 1),
    "IndexSet BinaryHeap": bounded(seq, 2),
    "FnvIndexMap LinearMap": bounded(map, 2),
    IndexMap: bounded(map, 3),
  },
  uuid: { Uuid: () => Uuid },
  chrono: { "DateTime NaiveDate NaiveTime NaiveDateTime": () => p.string },
  serde_bytes: { "ByteBuf Bytes": () => p.bytes, ByteArray: bounded(() => p.bytes, 0) },
  postcard_schema: {
    Key: named("Key", p.struct(p.array(p.u8, 8))),
    WireError: named("WireError", errors.message),
    "NamedType OwnedNamedType": () => NamedType,
  },
};

const PRELUDE = ["String", "str", "Box", "Vec", "Option", "Result"];

/** Globs of these bring in no type that a message would use. */
const HARMLESS = ["serde", "postcard", "defmt", "log"];

/** The crate that a path leads into. It may be renamed, as `heapless_v0_8` is. Many crates re-export that one. */
export function crateOf(path: string[]): string | undefined {
  const [first, ...rest] = path.map((name) => name.replace(/[_v\d]+$/, ""));
  if (["std", "core", "alloc"].includes(first)) return "std";
  if (first === "postcard_rpc" && ["", "standard_icd"].includes(rest.join())) return "postcard_schema";
  if (first !== "crate" && rest.includes("heapless")) return "heapless";
  return [...Object.keys(CRATES), ...HARMLESS].find((crate) => crate === first);
}

export function primitive(name: string): p.Schema | undefined {
  return isNumberKind(name) || name === "bool" || name === "char" ? schemaOf({ kind: name }) : undefined;
}

/**
 * `globs` are the foreign ones that a lone name may have come from, and `count` is the number of its
 * arguments. `isExcerpt` says that nothing unseen, in another file or a macro, can have defined it.
 */
export function knownType(path: string[], globs: string[][], count: number, isExcerpt: boolean): Known | undefined {
  const name = path[path.length - 1];
  if (path.length > 1) return inCrate(crateOf(path.slice(0, -1)), name);
  const crates = globs.map(crateOf);
  const isHeapless = (name === "String" && count > 0) || (name === "Vec" && count > 1);
  const globbed = crates.filter((crate) => crate !== "std").map((crate) => inCrate(crate, name));
  const imported = globbed.find((known) => known);
  if (imported) return imported;
  if (primitive(name) || (PRELUDE.includes(name) && !isHeapless)) return inCrate("std", name);
  if (crates.includes(undefined)) return undefined;
  // An excerpt may simply lack its imports.
  if (!isExcerpt) return crates.includes("std") ? inCrate("std", name) : undefined;
  const candidates = isHeapless ? ["heapless"] : ["std", "heapless", "uuid", "chrono"];
  return candidates.map((crate) => inCrate(crate, name)).find((known) => known);
}

function inCrate(crate: string | undefined, name: string): Known | undefined {
  const number =
    crate === "std" && primitive(name.replace(/^(?:NonZero|Atomic)(\w+)/, (_, kind) => kind.toLowerCase()));
  if (number) return () => number;
  return Object.entries(CRATES[crate ?? ""] ?? {}).find(([names]) => names.split(" ").includes(name))?.[1];
}
