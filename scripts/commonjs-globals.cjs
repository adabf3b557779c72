// The globals that the CommonJS copy takes from Node where the host hides them, as Jest's jsdom environment does.

const { TextDecoder, TextEncoder } = require("node:util");
const { ReadableStream, TransformStream, WritableStream } = require("node:stream/web");

for (const [name, ofNode] of Object.entries({
  TextDecoder,
  TextEncoder,
  ReadableStream,
  TransformStream,
  WritableStream,
})) {
  Reflect.set(exports, name, Reflect.get(globalThis, name) ?? ofNode);
}

// The loader makes a TextDecoder as it loads. It gets the global for only that long, so that tests see no change.
if (!("TextDecoder" in globalThis)) {
  Reflect.set(globalThis, "TextDecoder", TextDecoder);
  try {
    require("@assemblyscript/loader");
  } finally {
    Reflect.deleteProperty(globalThis, "TextDecoder");
  }
}
