// What a module costs in memory. Only Espruino counts variable blocks, so under Duktape its limits are stood in for.

import { expect, test } from "vitest";
import { espruinoModule, minifyForEspruino } from "../../scripts/espruino-size.js";
import { ENGINES } from "./espruino.js";

const ESPRUINOS = ENGINES.slice(1);
const FRAMED = ["--cobs", "--crc", "CRC_32_ISCSI"];
const TELEMETRY = "bench/telemetry.rs";
const SENSOR_NODE = "test/espruino/sensor-node.rs";
/** For the sensor node's ten types, from Storage. Puck.js has 2,630. */
const MAX_BLOCKS = 1200;

const sensorNode = minifyForEspruino(espruinoModule(SENSOR_NODE, FRAMED));

/** The blocks that loading takes, and that it takes once every type has been used. */
function blocksOf(engine, module, id) {
  const script = `var before = process.memory().usage;
    var types = require("${id}");
    say(process.memory().usage - before);
    for (var name in types) if (name != "limits" && !types[name].encode) throw name;
    say(process.memory().usage - before);`;
  return engine.runBare(script, module).map(Number);
}

test("ten types share their functions, and make no codec before it is used", () => {
  const script = `var made = 0, bind = Function.prototype.bind;
    var types = require("types");
    Function.prototype.bind = function () { made++; return bind.apply(this, arguments); };
    say(types.Command === types.Command);
    say(made);`;
  expect(ENGINES[0].run(script, { types: sensorNode })).toEqual(["true", "5"]);
});

test("a build with no getters has every codec", () => {
  const script = `Object.defineProperty = function () { throw new Error("get/set unsupported in this build"); };
    say(require("types").Vector.size({ x: 0, y: 0, z: 0 }));`;
  expect(ENGINES[0].run(script, { types: sensorNode })).toEqual(["18"]);
});

test.for(ESPRUINOS)("a module is within its blocks, and loads into RAM, in $name", async (engine, { annotate }) => {
  for (const [schema, flags] of [
    [TELEMETRY, []],
    [TELEMETRY, ["--cobs"]],
    [TELEMETRY, FRAMED],
    [SENSOR_NODE, FRAMED],
  ]) {
    const module = minifyForEspruino(espruinoModule(schema, flags));
    const stored = blocksOf(engine, module, "stored");
    const inRam = blocksOf(engine, module, "inRam");
    expect(Math.max(...stored)).toBeLessThanOrEqual(MAX_BLOCKS);
    await annotate(
      `${schema} ${flags.join(" ")}: ${module.length} bytes; blocks loaded and used: ${stored} from Storage, ${inRam} in RAM`,
    );
  }
});

const withNoise = (script) => `var Command = require("stored").Command;
  var accumulator = Command.accumulator(64);
  var chunk = new Uint8Array(2000 + Command.size({ tag: "Reboot" }));
  for (var i = 0; i < 2000; i += 2) chunk[i] = 5;
  chunk.set(Command.encode({ tag: "Reboot" }), 2000);
  ${script}`;

test.for(ESPRUINOS)("a callback gets any amount of noise in flat memory, in $name", async (engine, { annotate }) => {
  const script = `var errors = 0, idle = process.memory().usage, most = 0;
    accumulator.feed(chunk, function (received) {
      if (received.ok) say(errors + " " + received.value.tag);
      else if (errors++ % 100 == 0) most = Math.max(most, process.memory().usage - idle);
    });
    say(most);`;
  const [results, blocks] = engine.runBare(withNoise(script), sensorNode);
  expect(results).toBe("1000 Reboot");
  expect(Number(blocks)).toBeLessThan(100);
  await annotate(`${blocks} blocks in a callback`);
});

test.for(ESPRUINOS)("an array of results accounts for every error, in $name", async (engine, { annotate }) => {
  const script = `var results = accumulator.feed(chunk);
    say(results.pop().value.tag);
    say(results.length);
    say(results.pop().error.skipped || 0);`;
  const [tag, kept, skipped] = engine.runBare(withNoise(script), sensorNode);
  expect([tag, Number(kept) + Number(skipped)]).toEqual(["Reboot", 1000]);
  expect(Number(skipped) > 0).toBe(engine.isBoard);
  await annotate(`${kept} errors kept`);
});

test("an array stops taking errors at half of the free memory, and still takes values", () => {
  const script = `var E = {}, free = 1000;
    var process = { memory: function () { return { blocksize: 13, free: (free -= 100) }; } };
    ${withNoise("var results = accumulator.feed(chunk);")}
    say(results.map(function (it) { return it.ok ? it.value.tag : it.error.offset + "+" + (it.error.skipped || 0); }));`;
  expect(ENGINES[0].run(script, { stored: sensorNode })).toEqual(["0+0,2+0,4+0,6+0,8+995,Reboot"]);
});
