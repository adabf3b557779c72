// A flavor is where a writer's bytes go. It is any class with three methods, each of which returns
// false when the storage is full:
//
//   push(byte: u8): bool
//   extend(start: usize, length: usize): bool
//   finish(): bool
//
// Flavors stack through generics, as in `Crc<Cobs<Slice>, Digest>`: the outermost sees the bytes
// first. The one at the bottom is storage, which also has `length` and `patch(index, byte)`.
//
// This is a convention and not an `interface`, since AssemblyScript dispatches interfaces through
// heap objects. Every flavor lives in static memory, one for each call site that makes one.

export { Cobs } from "./cobs";
export { Crc } from "./crc";
export { Digest } from "./digest";
export { Size } from "./size";
export { Slice } from "./slice";
