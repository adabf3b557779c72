// postcard-wasm/assembly: postcard and MessagePack for programs in AssemblyScript. Nothing here allocates.

export { Accumulator } from "./flavors/accumulator";
export { Cobs, openFrame } from "./flavors/cobs";
export { Crc, endsInChecksum, takeChecksum } from "./flavors/crc";
export { Digest } from "./flavors/digest";
export { Size } from "./flavors/size";
export { Slice } from "./flavors/slice";
export { Kind } from "./msgpack/kind";
export { MessagePackReader } from "./msgpack/reader";
export { MessagePackWriter } from "./msgpack/writer";
export { Reader } from "./wire/reader";
export { Span } from "./wire/span";
export { Status } from "./wire/status";
export { Writer } from "./wire/writer";
