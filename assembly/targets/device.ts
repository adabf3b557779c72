// device.wasm: postcard for a C host on a small interpreter. include/postcard.h describes it.

export { buffer, capacity } from "../device/buffer";
export * from "../device/framing";
export * from "../device/get";
export * from "../device/put";
export { put_bool as put_option, put_length as put_variant } from "../device/put";

// WAMR shrinks the memory to 4,096 bytes only if it finds these two.
export { __data_end, __heap_base };
