// The types that cannot be said in terms of others: those of std, heapless, uuid and postcard's own crates.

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
  /** `undefined` if it cannot be worked out, which changes no byte. */
  capacity(index: number): number | undefined;
  /** Whether one is `u8` itself, and not a newtype of it. */
  isByte(index: number): boolean;
  /** The schema of a set of the variants of an enum. */
  enumSet(index: number): p.Schema;
}

export type BuiltIn = (args: Arguments) => p.Schema;

/** `twin` is how postcard-schema describes the type, where that is not how serde sends it. */
function spelt(spelling: Spelling, schema: p.Schema, twin: p.Schema = schema): p.Schema {
  return withOrigin(schema, { name: spelling, spelling }, () => ({
    ...describe(nodeOf(twin, "a type")),
    name: spelling,
  }));
}

function named(name: string, schema: p.Schema): BuiltIn {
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

const inner: BuiltIn = (args) => args.schema(0);
const seq: BuiltIn = (args) => p.seq(args.schema(0));
const map: BuiltIn = (args) => p.map(args.schema(0), args.schema(1));
export const vector: BuiltIn = (args) => (args.isByte(0) ? schemaOf({ kind: "bytes", isSeq: true }) : seq(args));
const bounded =
  (known: BuiltIn, index: number): BuiltIn =>
  (args) => {
    const [schema, capacity] = [known(args), args.capacity(index)];
    return capacity === undefined ? schema : p.bounded(schema, capacity);
  };

/** By crate, and then by names that share a schema. For std, the modules that have them come first. */
export const BUILT_IN: Record<string, Record<string, BuiltIn>> = {
  std: {
    "string path: String str Path PathBuf": () => p.string,
    "fmt: Arguments": () => p.string,
    "ffi: CString CStr": () => p.bytes,
    "marker: PhantomData": () => PhantomData,
    "boxed rc borrow: Box Rc Cow": inner,
    "sync: Arc Mutex RwLock": inner,
    "cell: Cell RefCell": inner,
    "num cmp: Wrapping Saturating NonZero Reverse": inner,
    "vec: Vec": vector,
    "collections: VecDeque LinkedList BinaryHeap HashSet BTreeSet": seq,
    "collections: HashMap BTreeMap": map,
    "option: Option": (args) => p.option(args.schema(0)),
    "result: Result": (args) => p.result(args.schema(0), args.schema(1)),
    "ops collections: Bound": (args) => p.enum({ Unbounded: null, Included: args.schema(0), Excluded: args.schema(0) }),
    "ops: Range RangeInclusive": (args) => p.struct({ start: args.schema(0), end: args.schema(0) }),
    "ops: RangeFrom": (args) => p.struct({ start: args.schema(0) }),
    "ops: RangeTo": (args) => p.struct({ end: args.schema(0) }),
    "time: Duration": named("Duration", p.struct({ secs: p.u64, nanos: p.u32 })),
    "time: SystemTime": named("SystemTime", p.struct({ secs_since_epoch: p.u64, nanos_since_epoch: p.u32 })),
    "net: Ipv4Addr": () => Ipv4Addr,
    "net: Ipv6Addr": () => Ipv6Addr,
    "net: IpAddr": () => IpAddr,
    "net: SocketAddrV4": () => SocketAddrV4,
    "net: SocketAddrV6": () => SocketAddrV6,
    "net: SocketAddr": () => SocketAddr,
  },
  heapless: {
    String: bounded(() => p.string, 0),
    Vec: bounded(vector, 1),
    "Deque FnvIndexSet HistoryBuffer HistoryBuf": bounded(seq, 1),
    "IndexSet BinaryHeap": bounded(seq, 2),
    "FnvIndexMap LinearMap": bounded(map, 2),
    IndexMap: bounded(map, 3),
  },
  ...Object.fromEntries(["serde_json", "rmpv", "ciborium", "serde_cbor"].map((name) => [name, { Value: () => p.any }])),
  uuid: { Uuid: () => Uuid },
  enumset: { EnumSet: (args) => args.enumSet(0) },
  postcard_schema: {
    Key: named("Key", p.struct(p.array(p.u8, 8))),
    WireError: named("WireError", errors.message),
    "NamedType OwnedNamedType": () => NamedType,
  },
};

export function primitive(name: string): p.Schema | undefined {
  return isNumberKind(name) || name === "bool" || name === "char" ? schemaOf({ kind: name }) : undefined;
}
