import { once } from "node:events";
import { promisify } from "node:util";
import * as p from "postcard-wasm";
import { SerialPort } from "serialport";
import { expect, test } from "vitest";
import { device } from "./sender.js";

/** Each of the sender's readings starts with its id. */
const codec = p.codec(p.struct({ id: p.u32, others: p.rest }), { cobs: true, crc: p.CRC_32_ISCSI });

async function portOf(count) {
  const { path, start, unplug } = await device(count);
  const port = new SerialPort({ path, baudRate: 921_600 });
  await once(port, "open");
  start();
  return { port, unplug };
}

test("p.messages reads a SerialPort on a noisy line, and the port closes after the loop", async () => {
  const { port } = await portOf(10_000);
  const ids = [];
  let errors = 0;
  for await (const { id } of p.messages(codec, port, { onError: () => errors++ })) if (ids.push(id) === 9900) break;
  expect(ids).toEqual(Array.from({ length: 10_000 }, (_, id) => id).filter((id) => id % 100 !== 37));
  expect(errors).toBe(100);
  await promisify(port.close.bind(port))();
  expect(port.isOpen).toBe(false);
});

test("the loop throws when the port's device goes away", async () => {
  const { port, unplug } = await portOf(10);
  const reading = (async () => {
    for await (const { id } of p.messages(codec, port)) {
      if (id < 9) continue;
      // serialport reports a hang-up only if it comes while a read is waiting.
      await expect.poll(() => port.port.poller.listenerCount("readable"), { timeout: 20_000 }).toBe(1);
      unplug();
    }
  })();
  await expect(reading).rejects.toMatchObject({ code: "ERR_STREAM_PREMATURE_CLOSE" });
});
