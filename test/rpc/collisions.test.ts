// At one byte, `59` is the key of `error`, of the response of "adc/209" and of the topic "get/53".

import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, test } from "vitest";
import { bytes } from "../hex.js";
import { byHand, connect } from "./clients.js";
import { refusal, take } from "./pair.js";

const Adc = rpc.endpoint("adc/209", p.unit, p.u16);
const Level = rpc.topic("get/53", p.u8);
const LONG_FRAME = "00 ac 02 40";

function answer(endpoint, frame, options) {
  const { client, say } = byHand(options);
  const call = client.call(endpoint, null);
  say(frame);
  return call;
}

describe("a response whose key is that of error", () => {
  // The last two keys differ from that of `error` only in bits that folding cancels.
  const WIDTHS = [
    [1, "20 59", Adc],
    [2, "60 60 39", { ...Adc, responseKey: bytes("34 b3 32 d5 68 af 65 9b") }],
    [4, "a0 86 e6 c7 fe", { ...Adc, responseKey: bytes("34 b2 33 d5 68 af 65 9b") }],
  ];

  test.for(WIDTHS)("at %i bytes is told by its body, or else rejects", async ([width, start, endpoint]) => {
    const answered = (body) => answer(endpoint, `${start} 00 00 00 00 ${body}`);
    expect(await Promise.all(["00", "07", "ac 02"].map(answered))).toEqual([0, 7, 300]);
    expect((await refusal(answered(LONG_FRAME))).value).toEqual({ tag: "FrameTooLong", value: { len: 300, max: 64 } });
    expect((await refusal(answered("04"))).message).toBe(
      `BadSchema: the response of "adc/209" and the device's "error" collide: they share a ${width}-byte key, and a ` +
        `frame's body fits both types; rename "adc/209", or have the device send ${2 * width}-byte keys ` +
        `(VarKeyKind::Key${2 * width} in Server::new)`,
    );
    expect((await refusal(answered("04 09"))).message).toContain("fits neither type");
  });

  test("is no trouble at the width that the error names", async () => {
    const [narrow, wide] = [1, 2].map((keyBytes) => connect(rpc.server({ keyBytes })).call(Adc, null));
    const errors = await Promise.all([narrow, wide].map(refusal));
    expect([errors[0].message, errors[1].variant]).toEqual([expect.stringContaining("2-byte keys"), "UnknownKey"]);
    expect(await connect(rpc.server({ keyBytes: 2 }).handle(Adc, () => 4)).call(Adc, null)).toBe(4);
  });

  test("is not ruled out by this side's transform", async () => {
    const fussy = p.transform(p.u16, { encode: Number, decode: (value) => [].at(value).missing });
    const error = await refusal(answer(rpc.endpoint("adc/209", p.unit, fussy), "20 59 00 00 00 00 04"));
    expect(error.message).toContain("fits both types");
  });
});

describe("a topic whose key is that of error", () => {
  test("gets its messages, and a call gets its refusal", async () => {
    const { client, say } = byHand();
    const levels = take(client.subscribe(Level), 3);
    const call = refusal(client.call(rpc.ping, 1));
    // A 4 is also `UnknownKey`, but no request has had its number at its width.
    for (const frame of ["10 59 00 00 04", "20 59 01 00 00 00 04", "20 59 00 00 00 00 09"]) say(frame);
    say(`20 59 00 00 00 00 ${LONG_FRAME}`);
    expect([await levels, (await call).variant]).toEqual([[4, 4, 9], "FrameTooLong"]);
  });

  test("does not get the refusal of a request that nothing waits for", async () => {
    const { client, say } = byHand();
    const levels = take(client.subscribe(Level), 1);
    for (const frame of [`20 59 07 00 00 00 ${LONG_FRAME}`, "10 59 00 00 09 09", "10 59 01 00 08"]) say(frame);
    expect([await levels, client.dropped]).toEqual([[8], 2]);
  });

  const REQUESTS = {
    "a call": (client) => void client.call(rpc.ping, 1).catch(() => undefined),
    "a call that has ended": (client) => refusal(client.call(rpc.ping, 1, { timeout: 1 })),
    "a published message": (client) => void client.publish(rpc.logging, ""),
  };

  test.for(Object.entries(REQUESTS))(
    "fails, after what came before, at what may be the refusal of %s",
    async ([, send]) => {
      const { client, say } = byHand();
      const levels = client.subscribe(Level);
      await send(client);
      await Promise.all(["10 59 00 00 09", "20 59 00 00 00 00 04", "10 59 01 00 08"].map(say));
      expect((await levels.next()).value).toBe(9);
      expect((await refusal(levels.next())).message).toContain(`the topic "get/53" and the device's "error" collide`);
      expect((await levels.next()).done).toBe(true);
    },
  );

  test("and the call both fail, when the frame could be either's", async () => {
    const client = connect(rpc.server({ keyBytes: 1 }));
    const outcomes = [client.subscribe(Level).next(), client.call(rpc.endpoint("none", p.unit, p.unit), null)];
    for (const error of await Promise.all(outcomes.map(refusal))) expect(error.message).toContain("collide");
  });
});

describe("two keys of the client's own that are alike", () => {
  const [Temp, Fan] = ["temp", "fan/205"].map((path) => rpc.topic(path, p.u8));

  test("do not give one topic the other's messages", async () => {
    const server = rpc.server({ keyBytes: 1 });
    const client = connect(server);
    const reads = [Temp, Fan].map((topic) => refusal(client.subscribe(topic).next()));
    server.publish(Temp, 20);
    for (const error of await Promise.all(reads)) expect(error.message).toContain('"temp" and the topic "fan/205"');
  });

  test("do not give a call a topic's message that has its number", async () => {
    const server = rpc.server({ keyBytes: 1 }).on(rpc.topic("fan/205", p.unit), () => server.publish(Temp, 20));
    const client = connect(server);
    await client.call(rpc.ping, 0);
    const temps = take(client.subscribe(Temp), 1);
    const call = refusal(client.call(rpc.endpoint("fan/205", p.unit, p.u8), null));
    expect(await temps).toEqual([20]);
    await client.close();
    expect((await call).code).toBe("Closed");
  });
});
