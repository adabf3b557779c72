// The engine turns UTF-8 into UTF-16 and back by itself. The host's own codecs say what is right.

import { isUtf8 } from "node:buffer";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";

const Text = p.codec(p.string);

test("every scalar is written and read as the host's UTF-8", () => {
  for (let first = 0; first < 0x110000; first += 0x800) {
    if (first === 0xd800) continue;
    const text = String.fromCodePoint(...Array.from({ length: 0x800 }, (_, index) => first + index));
    const body = Buffer.from(text);
    const wire = Buffer.concat([Uint8Array.of(body.length | 0x80, body.length >> 7), body]);
    expect(Buffer.compare(Text.encode(text), wire), `from ${first}`).toBe(0);
    expect(Text.decode(wire) === text, `from ${first}`).toBe(true);
  }
});

test("a sequence is refused exactly where the host refuses it, even if the bytes after the string would complete it", () => {
  const edges = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
  for (let lead = 0x80; lead < 0x100; lead++) {
    for (const tail of edges.flatMap((second) => [0x7f, 0x80, 0xbf, 0xc0].map((third) => [second, third, 0x80]))) {
      for (let length = 1; length <= 4; length++) {
        const wire = Buffer.from([length, lead, ...tail]);
        const body = wire.subarray(1, 1 + length);
        const result = Text.safeDecode(wire);
        expect(result.ok ? result.value : result.error.code).toBe(isUtf8(body) ? body.toString() : "BadUtf8");
      }
    }
  }
});
