// postcard-wasm/assembly: postcard for programs that are written in AssemblyScript. Nothing here allocates.

export { Accumulator } from "./flavors/accumulator";
export { Cobs, openFrame } from "./flavors/cobs";
export { Crc, endsInChecksum, takeChecksum } from "./flavors/crc";
export { Digest } from "./flavors/digest";
export { Size } from "./flavors/size";
export { Slice } from "./flavors/slice";
export { Reader } from "./wire/reader";
export { Span } from "./wire/span";
export { Status } from "./wire/status";
export { Writer } from "./wire/writer";
