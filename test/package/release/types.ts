// Written by `postcard gen`. Change its source, and not this file.

import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";

export type Marker = null;
export const Marker = p.struct(null);

export type Id = number;
export const Id = p.struct(p.u32);

export type Mode =
  | { tag: "Idle" }
  | { tag: "Run"; value: number }
  | { tag: "Move"; value: [number, number] }
  | { tag: "Fault"; value: { code: number } };
export const Mode = p.enum({
  Idle: null,
  Run: p.u16,
  Move: [p.i16, p.i16],
  Fault: { code: p.u8 },
});

/** Its key describes `two_words`, and serde sends `twoWords`. */
export type Renamed = { twoWords: number };
export const Renamed = p.struct({ twoWords: p.u8 });

export type Reading = {
  id: Id;
  marker: Marker;
  on: boolean;
  letter: string;
  celsius: number;
  wide: [bigint, bigint];
  port: number;
  mode: Mode;
  label: string | null;
  data: Uint8Array;
  axes: number[];
  samples: number[];
  counts: Map<number, number>;
  outcome: { tag: "Ok"; value: number } | { tag: "Err"; value: Renamed };
};
export const Reading = p.struct({
  id: Id,
  marker: Marker,
  on: p.bool,
  letter: p.char,
  celsius: p.f32,
  wide: p.tuple([p.i64, p.u128]),
  port: p.fixint(p.u16, "be"),
  mode: Mode,
  label: p.option(p.bounded(p.string, 8)),
  data: p.bytes,
  axes: p.array(p.i8, 2),
  samples: p.bounded(p.seq(p.i16), 4),
  counts: p.map(p.u8, p.u16),
  outcome: p.result(p.u8, Renamed),
});

export type Tree = { value: number; children: Tree[] };
export const Tree: p.Schema<Tree> = p.struct({ value: p.u8, children: p.seq(p.lazy(() => Tree)) });

export const MarkerCodec: p.Codec<Marker> = p.codec(Marker, { cobs: true, crc: p.CRC_32_ISCSI });

export const IdCodec: p.Codec<Id> = p.codec(Id, { cobs: true, crc: p.CRC_32_ISCSI });

export const ModeCodec: p.Codec<Mode> = p.codec(Mode, { cobs: true, crc: p.CRC_32_ISCSI });

export const RenamedCodec: p.Codec<Renamed> = p.codec(Renamed, { cobs: true, crc: p.CRC_32_ISCSI });

export const ReadingCodec: p.Codec<Reading> = p.codec(Reading, { cobs: true, crc: p.CRC_32_ISCSI });

export const TreeCodec: p.Codec<Tree> = p.codec(Tree, { cobs: true, crc: p.CRC_32_ISCSI });

export const SetMode = rpc.endpoint("mode/set", Mode, rpc.describedAs(Renamed, {"name":"Renamed","ty":{"tag":"Struct","value":[{"name":"two_words","ty":{"name":"u8","ty":{"tag":"U8"}}}]}}));

export const Readings = rpc.topic("readings", rpc.describedAs(Reading, {"name":"Reading","ty":{"tag":"Struct","value":[{"name":"id","ty":{"name":"struct","ty":{"tag":"NewtypeStruct","value":{"name":"u32","ty":{"tag":"U32"}}}}},{"name":"marker","ty":{"name":"struct","ty":{"tag":"UnitStruct"}}},{"name":"on","ty":{"name":"bool","ty":{"tag":"Bool"}}},{"name":"letter","ty":{"name":"char","ty":{"tag":"Char"}}},{"name":"celsius","ty":{"name":"f32","ty":{"tag":"F32"}}},{"name":"wide","ty":{"name":"tuple","ty":{"tag":"Tuple","value":[{"name":"i64","ty":{"tag":"I64"}},{"name":"u128","ty":{"tag":"U128"}}]}}},{"name":"port","ty":{"name":"u16","ty":{"tag":"U16"}}},{"name":"mode","ty":{"name":"enum","ty":{"tag":"Enum","value":[{"name":"Idle","ty":{"tag":"UnitVariant"}},{"name":"Run","ty":{"tag":"NewtypeVariant","value":{"name":"u16","ty":{"tag":"U16"}}}},{"name":"Move","ty":{"tag":"TupleVariant","value":[{"name":"i16","ty":{"tag":"I16"}},{"name":"i16","ty":{"tag":"I16"}}]}},{"name":"Fault","ty":{"tag":"StructVariant","value":[{"name":"code","ty":{"name":"u8","ty":{"tag":"U8"}}}]}}]}}},{"name":"label","ty":{"name":"option","ty":{"tag":"Option","value":{"name":"string","ty":{"tag":"String"}}}}},{"name":"data","ty":{"name":"bytes","ty":{"tag":"Seq","value":{"name":"u8","ty":{"tag":"U8"}}}}},{"name":"axes","ty":{"name":"array","ty":{"tag":"Tuple","value":[{"name":"i8","ty":{"tag":"I8"}},{"name":"i8","ty":{"tag":"I8"}}]}}},{"name":"samples","ty":{"name":"seq","ty":{"tag":"Seq","value":{"name":"i16","ty":{"tag":"I16"}}}}},{"name":"counts","ty":{"name":"map","ty":{"tag":"Map","value":{"key":{"name":"u8","ty":{"tag":"U8"}},"val":{"name":"u16","ty":{"tag":"U16"}}}}}},{"name":"outcome","ty":{"name":"Result<T, E>","ty":{"tag":"Enum","value":[{"name":"Ok","ty":{"tag":"TupleVariant","value":[{"name":"u8","ty":{"tag":"U8"}}]}},{"name":"Err","ty":{"tag":"TupleVariant","value":[{"name":"struct","ty":{"tag":"Struct","value":[{"name":"two_words","ty":{"name":"u8","ty":{"tag":"U8"}}}]}}]}}]}}}]}}));
