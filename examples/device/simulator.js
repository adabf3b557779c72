// A thermostat with the types of firmware.rs, on a TCP port of this machine: node simulator.js [PORT]
//
// Each connection starts the device afresh, as opening the serial port of many boards does.

import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";

const BOOT_TEXT = "thermostat v1.0\r\nsensor ok\r\n";
const PERIOD_MS = 100;
const ROOM_CELSIUS = 20;
/** The most that the temperature moves between two readings. */
const STEP_CELSIUS = 0.25;

const types = schemasFromRust(readFileSync(new URL("firmware.rs", import.meta.url), "utf8"));
const framing = { cobs: true, crc: p.CRC_32_ISCSI, limits: { maxBytes: 64 } };
const readings = p.codec(types.get("Reading"), framing);
const commands = p.codec(types.get("Command"), framing);

/** @typedef {{ tag: "Stop" } | { tag: "HeatTo", value: number }} Command */

/** @param {import("node:net").Socket} line */
function boot(line) {
  let uptime = 0;
  let celsius = 23;
  /** @type {number | undefined} */
  let target;

  line.write(BOOT_TEXT);
  const timer = setInterval(() => {
    uptime += PERIOD_MS;
    const gap = Math.max(target ?? ROOM_CELSIUS, ROOM_CELSIUS) - celsius;
    celsius += Math.max(-STEP_CELSIUS, Math.min(gap, STEP_CELSIUS));
    const heater = target === undefined ? { tag: "Off" } : { tag: "On", value: { target } };
    line.write(readings.encode({ uptime_ms: BigInt(uptime), celsius, heater }));
  }, PERIOD_MS);

  const accumulator = commands.accumulator();
  line.on("data", (chunk) => {
    for (const received of accumulator.feed(chunk)) {
      if (!received.ok) {
        console.log(`ignored: ${received.error.message}`);
        continue;
      }
      const command = /** @type {Command} */ (received.value);
      console.log("command:", command);
      target = command.tag === "HeatTo" ? command.value : undefined;
    }
  });
  // A host that leaves abruptly resets the connection, which is no fault of the device.
  line.on("error", () => {});
  line.on("close", () => clearInterval(timer));
}

const server = createServer({ noDelay: true }, boot).listen(Number(process.argv[2] ?? 7878), "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`The device is at 127.0.0.1:${port}`);
});
