import { setTimeout } from "node:timers/promises";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { byHand, connect } from "./clients.js";
import { refusal, take } from "./pair.js";

const Sleep = rpc.endpoint("sleep", p.u8, p.u8);
const Count = rpc.topic("count", p.u16);

describe("client", () => {
  test("sends the crate's frames, and takes up the key width that it is answered in", async () => {
    const { client, heard, say } = byHand();
    const first = client.call(rpc.ping, 42);
    expect(await heard()).toBe("e0 91 7c 6c f2 24 ef ed e8 00 00 00 00 2a");
    say("20 bd 00 00 00 00 2a");
    expect(await first).toBe(42);
    const second = client.call(rpc.ping, 7);
    expect(await heard()).toBe("20 bd 01 00 00 00 07");
    say("40 73 ce 01 07");
    expect(await second).toBe(7);
  });

  test("with a first sequence number of its own, it drops a late reply to an earlier client", async () => {
    const { client, heard, say } = byHand({ firstSequence: 0xffffffff });
    const call = client.call(rpc.ping, 42);
    expect(await heard()).toBe("e0 91 7c 6c f2 24 ef ed e8 ff ff ff ff 2a");
    for (const frame of ["20 bd 00 00 00 00 07", "20 bd ff ff ff ff 2a"]) say(frame);
    expect([await call, client.dropped]).toEqual([42, 1]);
    for (const firstSequence of [256, -1, 0.5, "1"])
      expect(failure(() => byHand({ sequenceBytes: 1, firstSequence })).message).toContain("from 0 to 255");
  });

  test("drops and counts bad headers and unknown replies, and other calls go on", async () => {
    const { client, say } = byHand();
    const call = client.call(rpc.ping, 1);
    for (const frame of [
      "",
      "01 bd 00 09",
      "30 bd 00 00 00 00 00 00 00 00 09",
      "20 bd 00",
      "00 bd 05 09",
      "00 11 00 09",
      "00 bd 00 01",
    ])
      say(frame);
    expect([await call, client.dropped]).toEqual([1, 6]);
  });

  test("a device's refusal is a WireError that names its variant, and a bad response is a PostcardError", async () => {
    const { client, say } = byHand();
    const calls = [0, 1, 2].map(() => refusal(client.call(rpc.ping, 1)));
    for (const frame of ["00 59 00 04", "00 59 01 00 ac 02 40", "00 bd 02 80"]) say(frame);
    const [unknown, long, bad] = await Promise.all(calls);
    expect(unknown).toBeInstanceOf(rpc.WireError);
    expect(unknown.message).toMatch(/^UnknownKey from "postcard-rpc\/ping": .*types may differ/);
    expect([long.value, bad.code]).toEqual([{ tag: "FrameTooLong", value: { len: 300, max: 64 } }, "UnexpectedEnd"]);
  });

  test("a call ends at its timeout or its signal, and a bad request is never sent", async () => {
    const { client } = byHand({ timeout: 5 });
    const controller = new AbortController();
    const cancelled = refusal(client.call(rpc.ping, 1, { signal: controller.signal, timeout: Infinity }));
    expect(await refusal(client.call(rpc.ping, 1))).toMatchObject({ name: "LinkError", code: "Timeout" });
    controller.abort("enough");
    expect([await cancelled, (await refusal(client.call(rpc.ping, -1))).code]).toEqual(["enough", "BadValue"]);
  });

  test("a call that ends before the transport takes its request is never sent", async () => {
    const { client, heard } = byHand({ timeout: 5 });
    await Promise.all([1, 2, 3].map((value) => refusal(client.call(rpc.ping, value))));
    refusal(client.call(rpc.ping, 4, { timeout: Infinity }));
    expect([await heard(), await heard()].map((frame) => frame.slice(-2))).toEqual(["01", "04"]);
  });

  test("a transport takes as many requests as its stream has room for, and the rest can still be withdrawn", async () => {
    const { readable, writable } = new TransformStream({}, { highWaterMark: 2 });
    const client = rpc.client({ readable: new ReadableStream(), writable }, { timeout: 5 });
    await Promise.all([1, 2, 3].map((value) => refusal(client.call(rpc.ping, value))));
    refusal(client.call(rpc.ping, 4, { timeout: Infinity }));
    expect((await take(readable.values(), 3)).map((frame) => frame.at(-1))).toEqual([1, 2, 4]);
  });

  test.for([{ timeout: Number.NaN }, { timeout: -1 }, { timout: 5 }])(
    "a call refuses the options %o",
    async (options) => {
      const { client } = byHand();
      const errors = await Promise.all([client.call(rpc.ping, 1, options), client.discover(options)].map(refusal));
      expect(errors.map(({ code }) => code)).toEqual(["BadSchema", "BadSchema"]);
    },
  );

  test.for(["close", "abort"])(
    "a link that ends by %s rejects every call at once, and ends subscriptions",
    async (ending) => {
      const { client, writer } = byHand({ timeout: Infinity });
      const calls = [1, 2].map((value) => refusal(client.call(rpc.ping, value)));
      const messages = take(client.subscribe(Count), 1);
      await writer[ending](new Error("unplugged"));
      const errors = await Promise.all([...calls, refusal(client.call(rpc.ping, 3))]);
      expect([errors.map(({ code }) => code), await messages]).toEqual([["Closed", "Closed", "Closed"], []]);
    },
  );

  test("the reason is what ended the link first, and calls reject with it", async () => {
    const [broken, left, closed] = [byHand(), byHand(), byHand()];
    const cause = new Error("unplugged");
    expect(broken.client.reason).toBeUndefined();
    await Promise.all([broken.writer.abort(cause), left.writer.close(), closed.client.close()]);
    const clients = [broken.client, left.client, closed.client];
    await Promise.all(clients.map((client) => client.closed.then(client.close)));
    expect(clients.map(({ reason }) => [reason instanceof rpc.LinkError, reason.message, reason.cause])).toEqual([
      [true, "Closed: the link failed: unplugged", cause],
      [true, "Closed: the other side closed the link", undefined],
      [true, "Closed: the client was closed", undefined],
    ]);
    expect(await refusal(broken.client.call(rpc.ping, 1))).toBe(broken.client.reason);
  });

  test.for([1, 3, 4, 100])(
    "a subscription of %i keeps its order while it is filled and read in turn",
    async (capacity) => {
      const server = rpc.server();
      const client = connect(server);
      const subscription = client.subscribe(Count, { capacity });
      let [sent, waiting] = [0, []];
      for (const burst of [2, 1, 5, 3, 40, 7, 300, 1]) {
        const values = Array.from({ length: burst }, () => sent++);
        for (const value of values) server.publish(Count, value);
        await client.call(rpc.ping, 0);
        waiting = [...waiting, ...values].slice(-capacity);
        for (const value of waiting.splice(0, Math.ceil(waiting.length / 2)))
          expect((await subscription.next()).value).toBe(value);
      }
    },
  );

  test("one-byte sequence numbers wrap around those in flight", async () => {
    const client = connect(
      rpc.server().handle(Sleep, () => new Promise(() => undefined)),
      { sequenceBytes: 1 },
    );
    const stuck = () => void refusal(client.call(Sleep, 1));
    stuck();
    for (let value = 0; value < 600; value++) expect(await client.call(rpc.ping, value)).toBe(value);
    Array.from({ length: 255 }, stuck);
    expect((await refusal(client.call(rpc.ping, 1))).code).toBe("Busy");
  });

  test("a slow subscriber keeps the newest, and is told how many it missed", async () => {
    const server = rpc.server();
    const client = connect(server);
    const gaps = [];
    const [slow, roomy] = [
      client.subscribe(Count, { capacity: 2, onMissed: (count) => gaps.push(count) }),
      client.subscribe(Count),
    ];
    for (let value = 0; value < 10; value++) server.publish(Count, value);
    await client.call(rpc.ping, 0);
    expect([await take(slow, 2), gaps, slow.missed, (await take(roomy, 10)).length]).toEqual([[8, 9], [8], 8, 10]);
  });
});

describe("server", () => {
  test("answers in any order, on the link that asked, and publishes to every link", async () => {
    const server = rpc.server().handle(Sleep, (delay) => setTimeout(delay, delay));
    const clients = [connect(server), connect(server)];
    const feeds = clients.map((client) => take(client.subscribe(Count), 1));
    server.on(Count, (value) => server.publish(Count, value + 1));
    const order = [];
    await Promise.all(
      [
        [0, 200],
        [1, 100],
        [0, 0],
      ].map(async ([index, delay]) => order.push([delay, await clients[index].call(Sleep, delay)])),
    );
    await clients[0].publish(Count, 300);
    expect([order, await Promise.all(feeds)]).toEqual([
      [
        [0, 0],
        [100, 100],
        [200, 200],
      ],
      [[301], [301]],
    ]);
  });

  test("goes on after a handler throws, returns nonsense or gets a bad request", async () => {
    const reported = [];
    const server = rpc.server({ onError: (error, path) => reported.push(`${path} ${error.code ?? error.message}`) });
    server.handle(Sleep, (mode) => {
      if (mode === 2) return 999;
      throw mode ? new rpc.WireError({ tag: "DeserFailed" }) : new Error("oops");
    });
    const client = connect(server);
    const calls = [0, 1, 2].map((mode) => client.call(Sleep, mode));
    calls.push(client.call(rpc.endpoint("sleep", p.u16, p.u8), 1), client.call({ ...Sleep, request: p.unit }, null));
    const variants = (await Promise.all(calls.map(refusal))).map(({ variant }) => variant);
    expect(variants).toEqual(["FailedToSpawn", "DeserFailed", "SerFailed", "UnknownKey", "DeserFailed"]);
    expect([reported.sort(), await client.call(rpc.ping, 5)]).toEqual([["sleep BadValue", "sleep oops"], 5]);
  });

  test("an answer that comes after its link has ended is no error", async () => {
    const reported = [];
    const server = rpc.server({ onError: (error) => reported.push(error) });
    server.handle(Sleep, (value) => {
      server.close();
      return value;
    });
    expect([(await refusal(connect(server).call(Sleep, 1))).code, reported]).toEqual(["Closed", []]);
  });

  test("refuses a second handler, and keys that collide at its width", () => {
    const server = rpc.server({ keyBytes: 1 }).handle(Sleep, Number);
    expect(failure(() => server.handle(Sleep, Number)).message).toContain("already");
    expect(
      failure(() => Array.from({ length: 300 }, (_, index) => server.on(rpc.topic(`${index}`, p.u8), Number))).message,
    ).toContain("raise keyBytes");
  });

  test("refuses keys that a client could not tell apart in what it is sent", () => {
    const [temp, fan] = ["temp", "fan/205"].map((path) => rpc.topic(path, p.u8));
    const [likeError, likeTemp] = ["get/53", "fan/205"].map((path) => rpc.endpoint(path, p.unit, p.u8));
    const narrow = (...topics) => rpc.server({ keyBytes: 1, topics });
    const attempts = [
      () => narrow(temp, fan),
      () => narrow(temp).publish(fan, 1),
      () => narrow().handle(likeError, Number),
      () => narrow(temp).handle(likeTemp, Number),
      () => narrow().handle(likeTemp, Number).publish(temp, 1),
    ];
    for (const attempt of attempts) expect(failure(attempt).message).toContain("share a 1-byte key");
  });
});

describe("discovery", () => {
  const described = (ty) => rpc.endpoint("odd", rpc.describedAs(p.u8, { name: "T", ty }), p.unit);
  const discover = (endpoint) => connect(rpc.server().handle(endpoint, () => null)).discover();

  test("gives endpoints and topics that work with no local types", async () => {
    const Store = rpc.endpoint(
      "set",
      p.struct({ ["__proto__"]: p.bytes, size: p.usize }),
      p.result(p.struct(null), p.string),
    );
    const client = connect(
      rpc.server({ topics: [Count] }).handle(Store, ({ size }) => ({ tag: "Err", value: `${size}` })),
    );
    const [{ endpoints, topics, unusable }] = await Promise.all([client.discover(), client.discover()]);
    const found = endpoints.find(({ path }) => path === "set");
    expect(await client.call(found, { ["__proto__"]: bytes("01"), size: 9n })).toEqual({ tag: "Err", value: "9" });
    expect([topics.at(-1), unusable]).toMatchObject([{ path: "count", direction: "ToClient", key: Count.key }, []]);
  });

  test("bounds what a device reports in depth and size, and sets aside names that cannot be used", async () => {
    const leaf = { name: "u8", ty: { tag: "U8" } };
    const deep = Array.from({ length: 100 }).reduce((value) => ({ name: "", ty: { tag: "Option", value } }), leaf);
    expect((await refusal(discover(described(deep.ty)))).code).toBe("TooDeep");
    expect((await refusal(discover(described({ tag: "Tuple", value: new Array(1e5).fill(leaf) })))).code).toBe(
      "TooLarge",
    );
    const { unusable } = await discover(described({ tag: "Struct", value: [{ name: "1", ty: leaf }] }));
    expect(unusable).toEqual([{ path: "odd", reason: expect.stringContaining("integer-like") }]);
  });

  /** The frames of a device whose report has `ping` and a path of a type that it does not list. */
  const entry = (path, key) =>
    `d0 c6 75 2c 27 43 5c 6b e7 00 00 01 ${hex(p.codec(p.string).encode(path))} ${hex(key)} ${hex(key)}`;
  const [PING, ORPHAN] = [entry(rpc.ping.path, rpc.ping.requestKey), entry("orphan", Count.key)];
  const totals = (counts) => `e0 46 8f 4e 6d 3a d1 9c 23 00 00 00 00 ${counts}`;

  test("gives what it can where the device could not send a type, and fails where the link lost one", async () => {
    const [small, lossy] = [byHand(), byHand()];
    const found = [small.client.discover(), refusal(lossy.client.discover())];
    await Promise.all([small.heard(), lossy.heard()]);
    for (const frame of [PING, ORPHAN, totals("01 02 00 00 01")]) small.say(frame);
    for (const frame of [PING, ORPHAN, totals("01 02 00 00 00")]) lossy.say(frame);
    expect(await Promise.all(found)).toMatchObject([
      { endpoints: [{ path: rpc.ping.path }], unusable: [{ path: "orphan" }], unsent: 1 },
      { code: "LostData" },
    ]);
  });

  test("waits while entries keep coming, and lists once what an earlier report repeats", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const { client, heard, say } = byHand({ timeout: 100 });
    const found = client.discover();
    await heard();
    for (const frame of [PING, PING, PING, totals("00 01 00 00 00")]) {
      await vi.advanceTimersByTimeAsync(60);
      await say(frame);
    }
    expect((await found).endpoints).toHaveLength(1);
  });

  test("ends at its timeout, and at its signal while it waits for another", async () => {
    const { client } = byHand();
    const controller = new AbortController();
    const first = refusal(client.discover({ timeout: 20 }));
    const second = refusal(client.discover({ signal: controller.signal }));
    controller.abort("enough");
    expect([await Promise.race([first, second]), (await first).code]).toEqual(["enough", "Timeout"]);
  });

  test("makes one schema for a type that many paths share, and bounds the work of finding it", async () => {
    const Frame = p.array(p.u8, 10_000);
    const serverOf = (count) => {
      const server = rpc.server();
      for (let index = 0; index < count; index++) server.handle(rpc.endpoint(`${index}`, Frame, p.unit), () => null);
      return server;
    };
    const [one, other] = (await connect(serverOf(2)).discover()).endpoints.slice(-2);
    expect([one.request === other.request, p.schemaToJson(one.request)]).toEqual([true, p.schemaToJson(Frame)]);

    const server = rpc.server();
    for (let index = 0; index < 900; index++)
      server.on(rpc.topic(`${index}`, p.struct({ [`f${index}`]: p.u8 })), Number);
    expect((await refusal(connect(server).discover())).message).toContain("to hash");
  });
});
