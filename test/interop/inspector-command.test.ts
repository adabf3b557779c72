// `postcard inspector` from the packed package, in Chromium. Screenshots are left in build/screenshots.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { bytes } from "../hex.js";
import { eventually, FAKE_PORT, page, paste, row, settled, text, texts, visit } from "./inspector-page.js";
import { projectWith, tarball } from "./packed.js";

const SERDE = "#[derive(serde::Serialize)]";
const READING = "-s firmware.rs -t Reading --cobs --crc crc32c";
const SAMPLE = readFileSync("examples/capture/readings.bin");
const EVENT = `${SERDE} pub enum Event { Boot, Heat { probe: u8, celsius: i8 }, Fan { probe: u8, rpm: u16 }, Note(String) }`;

const cwd = folderWith({
  "firmware.rs": readFileSync("examples/capture/firmware.rs"),
  "readings.bin": SAMPLE,
  "event.rs": EVENT,
  "events.bin": bytes("01 00  03 01 07 fb  04 02 07 ac02  02 09 00  05 03 03 3d3141  03 01 08 14"),
  "app/Cargo.toml":
    '[package]\nname = "app"\n[features]\ndefault = ["wire"]\nwire = []\nradio = ["dep:air"]\n[dependencies]\nair = { path = "../air", optional = true }',
  "app/src/lib.rs": "mod link; // </script>",
  "app/src/link.rs": `${SERDE} pub enum Link { #[cfg(feature = "radio")] Air(air::Channel), #[cfg(feature = "wire")] Wire(u8) }`,
  "air/Cargo.toml": '[package]\nname = "air"',
  "air/src/lib.rs": "pub type Channel = i8;",
  "alias.rs": `pub type Id = i8; ${SERDE} pub struct Timed(embassy_time::Instant, BTreeMap<u8, u8>); use std::collections::*;`,
  "pair.json": '{"postcardSchema":1,"root":{"kind":"tuple","items":["u8","i16"]}}',
  "dump.txt": "10:32:40 00 ff\n10:32:41 00\n10:32:42 00 07\n",
});

let cli = "";
beforeAll(() => {
  cli = resolve(projectWith(tarball()), "node_modules/.bin/postcard");
});

async function serve(words = "") {
  const child = spawn(cli, ["inspector", ...words.split(" ").filter(Boolean)], {
    cwd,
    stdio: ["ignore", "pipe", "ignore"],
  });
  onTestFinished(() => void child.kill());
  const [address] = await once(createInterface(child.stdout), "line");
  return address;
}

async function downloaded(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

const choose = (files) =>
  page.setInputFiles(
    "#file",
    Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })),
  );

test("with no arguments, it shows the sample", async () => {
  await visit(await serve());
  await settled("Sample: 21,329 bytes, 1,000 messages, 0 bad");
});

test("it serves its page and its capture on loopback, and nothing else", async () => {
  const { hostname, port } = new URL(await serve(`${READING} readings.bin`));
  async function statusOf(path, options = {}) {
    const [response] = await once(request({ hostname, port, path, ...options }).end(), "response");
    return response.resume().statusCode;
  }
  expect(hostname).toBe("127.0.0.1");
  expect([await statusOf("/"), await statusOf("/capture")]).toEqual([200, 200]);
  for (const path of ["/event.rs", "/../cli.js", "/%2e%2e/cli.js", "/assets", `/${resolve(cwd, "event.rs")}`])
    expect(await statusOf(path)).toBe(404);
  expect(await statusOf("/capture", { headers: { host: "example.com" } })).toBe(403);
  expect(await statusOf("/", { method: "POST" })).toBe(405);
  expect(postcard(`inspector --port ${port}`)).toMatchObject({ status: 2, errors: expect.stringContaining("in use") });
});

test("it exports what the command prints", async () => {
  await visit(await serve(`${READING} readings.bin`));
  await settled("readings.bin: 21,329 bytes, 1,000 messages, 0 bad");
  const printed = (flags) => postcard(`decode ${READING} ${flags}`, SAMPLE, cwd).bytes;
  expect(await downloaded("#csv")).toEqual({ name: "readings.csv", bytes: printed("--csv") });
  expect(await downloaded("#jsonl")).toEqual({ name: "readings.jsonl", bytes: printed("") });
});

test("an enum has columns and a filter, and a bad frame after a length costs only itself", async () => {
  await visit(await serve("-s event.rs --prefix u8 events.bin"));
  await settled("5 messages, 1 bad");
  await texts("#messages [role=columnheader]").toEqual(["#", "offset", "variant", "probe", "celsius", "rpm", "value"]);
  await row(2).toEqual(["3", "6", "Fan", "7", "", "300", ""]);
  await row(4).toEqual(["5", "14", "Note", "", "", "", '"=1A"']);
  await page.click("#bad-0");
  await texts("#bytes > *").toEqual(["02", "09", "00"]);

  await page.selectOption("#variant", "Heat");
  await texts("#messages [role=columnheader]").toEqual(["#", "offset", "variant", "probe", "celsius"]);
  await row(1).toEqual(["6", "20", "Heat", "8", "20"]);
  await page.click("#messages-1");
  await text("#message-place").toMatch(/^6 at offset 20/);
  expect(String((await downloaded("#jsonl")).bytes)).toBe(
    '{"Heat":{"probe":7,"celsius":-5}}\n{"Heat":{"probe":8,"celsius":20}}\n',
  );
});

test("a crate's features are switches, which a reload keeps with the other settings", async () => {
  await visit(await serve("-s app --lines dump.txt"));
  await row(0).toEqual(["1", "1", "Wire", "255"]);
  await row(1).toEqual(["2", "2", expect.stringContaining("UnexpectedEnd")]);
  await text("#warnings").toContain("`Link::Air` is left out");
  expect(await page.isDisabled("#features [value=wire]")).toBe(true);
  await page.check("#features [value=radio]");
  await row(0).toEqual(["1", "1", "Air", "-1"]);
  await page.reload();
  await row(2).toEqual(["3", "3", "Air", "7"]);
  await text("#warnings").toBe("");
});

test("pasted types, bytes and framing outlast a reload", async () => {
  await visit(await serve());
  await settled("Sample");
  await paste("struct Pair(u8, u8);", "0000   02 01 02");
  await page.selectOption("#prefix", "u8");
  await row(0).toEqual(["1", "0", "[1,2]"]);
  await page.reload();
  await settled("Pasted hex: 3 bytes, 1 message, 0 bad");
  await row(0).toEqual(["1", "0", "[1,2]"]);
});

test("pasted text that is unclear names the control that settles it", async () => {
  await visit(await serve("-s event.rs -t u8"));
  await page.fill("#hex", "AQIAyA==");
  await text("#source-error").toBe("Hex, line 1: this looks like base64; if it is, choose base64 under Form");
  await settled("0 messages");
  await page.selectOption("#text-form", "base64");
  await row(3).toEqual(["4", "3", "200"]);
});

test("it takes several Rust files, one at a time or together, or schema JSON", async () => {
  await visit(await serve("-s event.rs --hex 0507"));
  await choose({ "lib.rs": `mod unit; ${SERDE} pub struct Top { a: unit::Id, b: u8 }` });
  await text("#schema-error").toContain("unit.rs");
  await choose({ "unit.rs": "pub type Id = i8;" });
  await row(0).toEqual(["1", "0", "5", "7"]);
  await choose({
    "a.rs": "pub type Id = i16;",
    "my-b.rs": `use crate::a::Id; ${SERDE} pub struct Two { x: Id, y: u8 }`,
  });
  await row(0).toEqual(["1", "0", "-3", "7"]);
  await choose({ "pair.json": '{"postcardSchema":1,"root":{"kind":"tuple","items":["u8","i16"]}}' });
  await row(0).toEqual(["1", "0", "[5,-4]"]);
});

test.for([
  ["-s alias.rs -t Id", "5"],
  ["-s pair.json", "[5,-4]"],
])("it takes %s, as decode does", async ([flags, value]) => {
  await visit(await serve(`${flags} --hex 0507`));
  await row(0).toEqual(["1", "0", value]);
});

test("a stand-in is shown and can be changed, and a map's keys stand beside their values", async () => {
  await visit(await serve("-s alias.rs --assume Instant=i16 --hex 0502010a0214"));
  await row(0).toEqual(["1", "0", '[-3,{"1":10,"2":20}]']);
  await texts("#tree .name").toEqual(["Timed", "[0]", "[1]", "[0]", "key", "value", "[1]", "key", "value"]);
  expect(await page.locator("#assume:visible").inputValue()).toBe("Instant=i16");
  await page.fill("#assume", "");
  await text("#schema-error").toContain("--assume under Options");
  await page.fill("#assume", "Instant = u64");
  await row(0).toEqual(["1", "0", '[5,{"1":10,"2":20}]']);
});

test("one file does not stand for two modules", async () => {
  await visit(await serve("-s event.rs --hex 0507"));
  const lib = `mod a { pub mod ids; } mod b { pub mod ids; } ${SERDE} struct T(a::ids::Id, b::ids::Id);`;
  await choose({ "lib.rs": lib, "ids.rs": "pub type Id = u8;" });
  await text("#schema-error").toContain("ids.rs could be a/ids.rs or b/ids.rs");
});

test("a port that is joined inside a prefixed frame is read from its first whole one", async () => {
  await visit(await serve("-s event.rs"), FAKE_PORT);
  await page.click("#connect");
  await text("#connect").toBe("Disconnect");
  const frames = Array.from({ length: 60 }, (_, index) => [3, 0, 1, index, 200]).flat();
  await page.evaluate(`device.enqueue(Uint8Array.of(${frames.slice(3)}))`);
  await page.click("#accept");
  await text("#status").toContain("297 bytes, 59 messages, 0 bad");
  await row(0).toEqual(["1", "2", "Heat", "1", "-56", "", ""]);

  await page.fill("#hex", "00");
  await text("#connect").toBe("Connect");
  await page.click("#back");
  await settled("297 bytes");
});

test("it offers the framing and the type that fit", async () => {
  await visit(await serve("-s firmware.rs -t Mode readings.bin"));
  await text("#offer-text").toBe("COBS with CRC-32/ISCSI and the type Reading explains 100% of 1,000 frames.");
  await page.click("#accept");
  await settled("1,000 messages, 0 bad");
  expect(await page.isVisible("#offer")).toBe(false);
});

test("a type that postcard cannot carry does not stop the offer", async () => {
  await visit(await serve("-s firmware.rs -t Reading --cobs --crc CRC-32/ISCSI readings.bin"));
  await settled("1,000 messages, 0 bad");
  const tagged = '#[derive(Serialize, Deserialize)] #[serde(tag = "kind")] enum Tagged { A { x: u8 } }';
  await page.fill("#rust", `${await page.inputValue("#rust")}\n${tagged}`);
  await texts("#type option").toContain("Tagged");
  await page.click("#detect");
  await text("#offer-text").toBe("COBS with CRC-32/ISCSI and the type Reading explains 100% of 1,000 frames.");
});

test("it sends a message to the port, and saves what the port sent", async () => {
  await visit(await serve("-s firmware.rs -t Reading --cobs"), FAKE_PORT);
  await page.click("#connect");
  await page.selectOption("#send-type", "Mode");
  await page.fill("#send-json", '{"Rnu": 1200}');
  await page.click("#send");
  await text("#source-error").toMatch(/^Not sent: .*"Rnu"/);
  await page.fill("#send-json", '{"Run": 1200}');
  await page.click("#send");
  await text("#sent").toBe("Sent 5 bytes: 04 01 b0 09 00");
  expect(await page.evaluate("port.written")).toEqual([4, 1, 0xb0, 9, 0]);

  await page.evaluate("device.enqueue(Uint8Array.of(13, 10, 0, 255))");
  await text("#status").toContain("4 bytes");
  expect(await downloaded("#save")).toEqual({ name: "capture.bin", bytes: Buffer.of(13, 10, 0, 255) });
});

test.for([
  [420, 800],
  [900, 700],
  [1440, 820],
])("at %i by %i, every control and view has room, and the page does not scroll sideways", async ([width, height]) => {
  await visit(await serve(`${READING} readings.bin`));
  await page.setViewportSize({ width, height });
  await settled("1,000 messages");
  await page.click("#messages-3");
  await text("#message-place").toMatch(/^4 at/);
  await page.screenshot({ path: `build/screenshots/${width}.png`, fullPage: true });
  await eventually(() => page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  for (const control of await page.locator("button:visible, select:visible, input:visible, textarea:visible").all())
    await control.click({ trial: true });
  for (const view of ["#rust", "#messages", "#tree", "#plot"]) {
    const box = await page.locator(view).boundingBox();
    expect(Math.min(box.width / 2, box.height), view).toBeGreaterThan(100);
  }
});
