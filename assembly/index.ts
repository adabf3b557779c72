// postcard-wasm/assembly: postcard, MessagePack and CBOR for programs in AssemblyScript. Nothing here allocates.

export { CborReader } from "./cbor/reader";
export { CborWriter } from "./cbor/writer";
export { Accumulator } from "./flavors/accumulator";
export { Cobs, openFrame } from "./flavors/cobs";
export { Crc, endsInChecksum, takeChecksum } from "./flavors/crc";
export { Digest } from "./flavors/digest";
export { Size } from "./flavors/size";
export { Slice } from "./flavors/slice";
export { MessagePackReader } from "./msgpack/reader";
export { MessagePackWriter } from "./msgpack/writer";
export { Kind } from "./wire/kind";
export { Reader } from "./wire/reader";
export { Span } from "./wire/span";
export { Status } from "./wire/status";
export { Writer } from "./wire/writer";
