import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { expect, test } from "vitest";
import { failure } from "../hex.js";
import { inNode } from "../subprocess.js";
import { connect } from "./clients.js";
import { refusal, take } from "./pair.js";

const Make = rpc.endpoint("make", p.u16, p.seq(p.unit));
const Measure = rpc.endpoint("measure", p.seq(p.unit), p.u16);
const Ticks = rpc.topic("ticks", p.seq(p.unit));
const units = (count) => new Array(count).fill(null);

function device(options) {
  return rpc
    .server({ onError: () => undefined, ...options })
    .handle(Make, units)
    .handle(Measure, ({ length }) => length);
}

test.for([5, 1000])(
  "a client's limit of %i holds for requests, responses and topics, and for no other client",
  async (most) => {
    const server = device();
    const [strict, usual] = [connect(server, { limits: { maxEmptyItems: most } }), connect(server)];
    const feeds = [strict, usual].map((client) => take(client.subscribe(Ticks), 2));
    for (const count of [most + 1, most, 1]) server.publish(Ticks, units(count));
    expect(await Promise.all(feeds)).toEqual([[most, 1].map(units), [most + 1, most].map(units)]);
    expect([strict.dropped, await strict.call(Make, most), await usual.call(Make, most + 1)]).toEqual([
      1,
      units(most),
      units(most + 1),
    ]);
    const calls = [
      strict.call(Make, most + 1),
      strict.call(Measure, units(most + 1)),
      strict.publish(Ticks, units(most + 1)),
    ];
    for (const error of await Promise.all(calls.map(refusal))) expect(error.message).toContain("maxEmptyItems");
  },
);

test.for([5, 1000])("a server's limit of %i holds for requests, responses and topics", async (most) => {
  const server = device({ limits: { maxEmptyItems: most } });
  const client = connect(server);
  const errors = await Promise.all([client.call(Measure, units(most + 1)), client.call(Make, most + 1)].map(refusal));
  expect(errors.map(({ variant }) => variant)).toEqual(["DeserFailed", "SerFailed"]);
  expect(await client.call(Measure, units(most))).toBe(most);
  expect(failure(() => server.publish(Ticks, units(most + 1))).code).toBe("TooLarge");
});

test("limits do not stop discovery, and bad ones are refused at once", async () => {
  const limits = { maxDepth: 1, maxBytes: 8 };
  expect((await connect(device({ limits }), { limits }).discover()).endpoints).toHaveLength(4);
  for (const bad of [{ maxBytes: Number.NaN }, { maxItems: 1 }, null]) {
    expect(failure(() => rpc.client(new TransformStream(), { limits: bad })).code).toBe("BadSchema");
    expect(failure(() => rpc.server({ limits: bad })).code).toBe("BadSchema");
  }
});

test("with no limits given, a flood of a million units in each message fits a small heap", () => {
  const lengths = inNode(
    async () => {
      const rpc = globalThis.entry;
      const Flood = rpc.topic("flood", p.seq(p.unit));
      const frame = Uint8Array.of(0xc0, ...Flood.key, 0, 0x80, 0x80, 0x40);
      const link = () => ({ readable: ReadableStream.from(new Array(60).fill(frame)), writable: new WritableStream() });
      const [read, handled] = [[], []];

      const client = rpc.client(link());
      const subscription = client.subscribe(Flood);
      await client.closed;
      for await (const { length } of subscription) read.push(length);

      await new Promise((resolve) => {
        const slowly = async (message) => {
          await new Promise((later) => setTimeout(later, 1));
          if (handled.push(message.length) === 60) resolve();
        };
        rpc.server().on(Flood, slowly).serve(link());
      });
      return [read, handled];
    },
    { flags: ["--max-old-space-size=160"], before: 'globalThis.entry = await import("postcard-wasm/rpc")' },
  );
  expect(lengths).toEqual(new Array(2).fill(new Array(60).fill(2 ** 20)));
});
