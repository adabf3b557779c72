// What each test runner runs. The test that copies it puts the imports in front.

const Reading = p.struct({ id: p.u32, name: p.string, raw: p.bytes, tags: p.map(p.string, p.u8) });
const reading = { id: 300, name: "é日".repeat(200), raw: Uint8Array.of(1, 2), tags: new Map([["a", 1]]) };
const codec = p.codec(Reading);

test("a codec takes and gives this realm's values, and takes Node's Buffer", () => {
  const bytes = codec.encode(reading);
  expect(bytes).toBeInstanceOf(Uint8Array);
  expect(codec.decode(Buffer.from(bytes))).toStrictEqual(reading);
  expect(codec.encode({ ...reading, raw: Buffer.of(1, 2) })).toStrictEqual(bytes);
  expect(codec.encodeInto(reading, Buffer.alloc(2000))).toBe(bytes.length);
  expect(() => codec.decode(bytes.subarray(0, 3))).toThrow(p.PostcardError);
});

test("a cycle is TooDeep where only the stack limits it", () => {
  const List = p.struct({ name: p.string, next: p.option(p.lazy(() => List)) });
  const cycle = { name: "é".repeat(100) };
  cycle.next = cycle;
  expect(() => p.codec(List, { limits: { maxDepth: Infinity } }).encode(cycle)).toThrow(/^TooDeep/);
});

test("MessagePack works with a schema and without", () => {
  const records = Array.from({ length: 200 }, (_, id) => ({
    id,
    at: new Date(id),
    ext: new msgpack.Ext(1, reading.raw),
  }));
  expect(msgpack.decode(msgpack.encode(records))).toStrictEqual(records);
  expect(msgpack.codec(Reading).decode(msgpack.encode(reading))).toStrictEqual(reading);
  expect(() => msgpack.codec(p.enum({ even: null })).decode(msgpack.encode("odd"))).toThrow(/found "odd"/);
});

test("streams work", async () => {
  const [encoder, decoder] = [p.encodeStream(codec), p.decodeStream(codec)];
  encoder.writable.getWriter().write(reading);
  expect((await encoder.readable.pipeThrough(decoder).getReader().read()).value).toStrictEqual(reading);
});

test("the pool works", async () => {
  const workers = worker.pool({ size: 1 });
  expect(await workers.decode(codec, codec.encode(reading), { transfer: true })).toStrictEqual(reading);
  await expect(workers.decode(codec, Uint8Array.of(1))).rejects.toBeInstanceOf(p.PostcardError);
  await workers.close();
});

test("postcard-rpc works", async () => {
  const [there, back] = [new web.TransformStream(), new web.TransformStream()];
  rpc.server().serve(rpc.overBytes({ readable: there.readable, writable: back.writable }));
  const client = rpc.client(rpc.overBytes({ readable: back.readable, writable: there.writable }));
  expect(await client.call(rpc.ping, 300)).toBe(300);
  await expect(client.call(rpc.endpoint("none", p.u8, p.u8), 1)).rejects.toBeInstanceOf(rpc.WireError);
  await client.close();
});

test("Rust source is read", () => {
  const Point = rust.schemasFromRust("struct Point { x: u16 }").get("Point");
  expect(p.codec(Point).decode(Uint8Array.of(0xac, 2))).toEqual({ x: 300 });
});

test("what require gives is usable with the above", () => {
  const [other, otherMsgpack] = [require("postcard-wasm"), require("postcard-wasm/msgpack")];
  expect(() => other.codec(Reading).encode(1)).toThrow(p.PostcardError);
  expect(() => codec.encode(1)).toThrow(other.PostcardError);
  expect([...msgpack.encode(new otherMsgpack.Ext(5, Uint8Array.of(7)))]).toEqual([0xd4, 5, 7]);
});
