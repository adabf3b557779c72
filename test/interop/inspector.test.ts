// The inspector in Chromium, served as `npm run inspector` serves it.

import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { build, createServer, preview, type ViteDevServer } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import {
  eventually,
  FAKE_PORT,
  markedBytes,
  markedName,
  page,
  paste,
  press,
  row,
  settled,
  text,
  texts,
  visit,
} from "./inspector-page.js";

const CONFIG = { root: "tooling/inspector", logLevel: "error" } as const;
/** Written by Rust. */
const SAMPLE = readFileSync("examples/capture/readings.bin");
const FRAMES = SAMPLE.filter((byte) => byte === 0).length;
const SECOND = SAMPLE.indexOf(0) + 1;

let server: ViteDevServer;

beforeAll(async () => {
  server = await createServer({ ...CONFIG, server: { port: 0, watch: null } });
  await server.listen();
});
afterAll(() => server?.close());

async function open(script = "", url = server.resolvedUrls?.local[0] as string): Promise<void> {
  await visit(url, script);
  await settled("Sample: 21,329 bytes, 1,000 messages, 0 bad");
}

test("it opens with the sample, on the loopback address only", async () => {
  await open();
  expect(["127.0.0.1", "::1"]).toContain((server.httpServer?.address() as AddressInfo | undefined)?.address);
  await row(0).toEqual(["1", "0", "0", "21.5", '"Idle"', '"boiler"', "[]"]);
  await row(1).toEqual(["2", `${SECOND}`, "1", "22.25", '"Idle"', "null", "[859]"]);
  await text("#plot-summary").toContain("in messages 1 to 1,000");
});

test("it builds into static files that work alone", async () => {
  await build(CONFIG);
  const built = await preview({ ...CONFIG, preview: { port: 0 } });
  try {
    await open("", built.resolvedUrls?.local[0]);
    await row(0).toContain('"boiler"');
  } finally {
    await built.close();
  }
});

test("a field marks its bytes, and a byte marks its field", async () => {
  await open();
  await page.click("#tree >> text=celsius");
  await markedBytes().toEqual(["00", "00", "ac", "41"]);
  await page.click("#bytes >> text=62");
  await markedName().toBe("label");
  await markedBytes().toEqual("01 06 62 6f 69 6c 65 72".split(" "));
});

test("dragging on the plot zooms, and a click opens that message", async () => {
  await open();
  const area = page.locator(".u-over");
  const { width } = (await area.boundingBox()) as { width: number };
  const at = (part: number) => ({ x: part * width, y: 40 });
  await area.dragTo(area, { sourcePosition: at(0.45), targetPosition: at(0.65), steps: 4 });
  await text("#plot-summary").toMatch(/messages 4\d\d to 6\d\d$/);
  await text("#message-place").toMatch(/^1 at/);
  await area.click({ position: at(0.5) });
  await text("#message-place").toMatch(/^5\d\d at/);
  await area.dblclick();
  await text("#plot-summary").toContain("messages 1 to 1,000");
});

test("a long message is shown in part until more is asked for", async () => {
  await open();
  await paste("struct S { v: Vec<i8> }", `dc 0b ${"07".repeat(1499)} 08`);
  await eventually(() => page.locator("#bytes > *").count()).toBe(1024);
  await page.click("#more");
  await page.click("#byte-1501");
  await markedName().toBe("[1499]");
  expect(await page.isVisible("#more")).toBe(false);
});

test("pasted types and hex are decoded, and every kind of numeric field is plotted", async () => {
  await open();
  const rust = "enum E { A, B(i8) } struct S { e: E, o: Option<u64>, v: Vec<u16>, m: BTreeMap<u8, u8> }";
  await paste(rust, "01 ff 01 ac 02 02 05 06 01 01 09  00 00 02 07 08 00");
  await row(0).toEqual(["1", "0", '{"B":-1}', "300", "[5,6]", '{"1":9}']);
  await row(1).toEqual(["2", "11", '"A"', "null", "[7,8]", "{}"]);
  for (const [field, range] of Object.entries({
    "e.B": "-1 to -1",
    o: "300 to 300",
    "m[i]": "9 to 9",
    "v[i]": "5 to 7",
  })) {
    await page.selectOption("#field", field);
    await text("#plot-summary").toBe(`${range} in messages 1 to 2`);
  }
  await page.fill("#item", "1");
  await text("#plot-summary").toContain("6 to 8");
  await page.selectOption("#type", "E");
  await row(0).toEqual(["1", "0", "B", "-1"]);
  await text("#bad-0 .cause").toMatch(/^BadEnum at offset 4/);
});

test("mistakes in the types and the hex are shown until they are mended", async () => {
  await open();
  await paste("struct S { at: Instant }", "01\n0g");
  await text("#schema-error").toMatch(/line 1.*`Instant` is not known; define it here/);
  await text("#source-error").toBe('Hex, line 2: expected hex digits, found "g"');
  await paste("type Instant = u64; struct S { at: Instant }", "07");
  await row(0).toEqual(["1", "0", "7"]);
  await texts(".error").toEqual(["", "", ""]);
  await paste("struct Nothing;", "07");
  await settled("0 messages, 1 bad");
});

test("a dropped file shows its bad frames with their cause and offset", async () => {
  await open();
  const damaged = Buffer.from(SAMPLE.subarray(0, SECOND));
  damaged[damaged.indexOf("boiler")] ^= 1;
  const bytes = [0, 0, ...damaged, 5, 17, 0, ...SAMPLE.subarray(0, SECOND), 3, 1];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(bytes)], "noisy.bin"));
    return transfer;
  }, bytes);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await settled(`noisy.bin: ${bytes.length} bytes, 1 message, 3 bad`);
  await texts("#bad [data-index] > :nth-child(2)").toEqual([2, SECOND + 2, 2 * SECOND + 5].map(String));
  await texts("#bad .cause").toEqual(
    ["^BadCrc", "^BadEncoding", "^UnexpectedEnd"].map((code) => expect.stringMatching(code)),
  );
  await row(2).toContain('"boiler"');
  await page.click("#bad-1");
  await text("#message-error").toContain("expected a COBS frame");
  await texts("#bytes > *").toEqual(["05", "11", "00"]);
});

test("a serial port is read in any chunks, through a line error, until it is disconnected", async () => {
  await open(FAKE_PORT);
  const send = (bytes: Uint8Array) => page.evaluate(`device.enqueue(Uint8Array.from([${bytes.join()}]))`);
  await page.fill("#baud", "9600");
  await page.click("#connect");
  await text("#connect").toBe("Disconnect");
  await send(SAMPLE.subarray(0, SECOND + 3));
  await text("#status").toContain("1 message, 0 bad");
  await page.evaluate("port.overrun()");
  await text("#source-error").toBe("Serial port: overrun");
  await send(SAMPLE.subarray(SECOND + 3));
  // The two halves of the frame that the error cut are not joined.
  await row(FRAMES).toContain("999");
  await page.click("#connect");
  await settled("9600 baud: 21,329 bytes, 999 messages, 2 bad");
  await eventually(() => page.evaluate("[port.baudRate, port.isClosed]")).toEqual([9600, true]);
});

test("the table goes on following a live port when the window shrinks, until it is scrolled back", async () => {
  await open(FAKE_PORT);
  const send = (bytes: Uint8Array) => page.evaluate(`device.enqueue(Uint8Array.from([${bytes.join()}]))`);
  await page.click("#connect");
  await text("#connect").toBe("Disconnect");
  await send(SAMPLE.subarray(0, SECOND));
  await text("#status").toContain("1 message, 0 bad");
  await send(SAMPLE.subarray(SECOND));
  await row(FRAMES - 1).toContain("999");
  await page.setViewportSize({ width: 1440, height: 660 });
  await send(SAMPLE);
  await row(2 * FRAMES - 1).toContain("999");
  await page.evaluate("document.querySelector('#messages').scrollTop = 0");
  await row(0).toContain('"boiler"');
  await send(SAMPLE);
  await text("#status").toContain("3,000 messages");
  await row(0).toContain('"boiler"');
});

test("without Web Serial, the page says so", async () => {
  await open("delete Navigator.prototype.serial");
  expect(await page.isVisible("text=This browser has no Web Serial")).toBe(true);
  expect(await page.isDisabled("#connect")).toBe(true);
});

test("markup in values and names stays text", async () => {
  await open();
  const markup = "<img src=data:, onerror=reportError(1)>";
  const value = Buffer.from(`${markup}\u202e`);
  const rust = `#[derive(Serialize)] struct S { text: String, #[serde(rename = "${markup}")] n: u8 }`;
  await paste(rust, Buffer.from([value.length, ...value, 1]).toString("hex"));
  await row(0).toEqual(["1", "0", `"${markup}\\u202e"`, "1"]);
  await texts("#tree .value").toContain(`"${markup}\\u202e"`);
  for (const place of ["#tree .name", "#messages [role=columnheader]", "#field option"])
    await texts(place).toContain(markup);
  expect(await page.locator("img").count()).toBe(0);
});

test("the table, the plot, the tree and the bytes work by keyboard", async () => {
  await open();
  await page.focus("#baud");
  await press("Tab", "Tab", "End", "ArrowUp");
  await text("#message-place").toMatch(/^999 at/);
  await press("Home", "ArrowDown", "Tab", "Tab", "+");
  await text("#plot-summary").toContain("messages 251 to 750");
  await press("Tab", "ArrowDown", "ArrowDown");
  await markedBytes().toEqual(["00", "00", "b2", "41"]);
  await press("Home", "ArrowLeft");
  await texts("#tree .name:visible").toEqual(["Reading", "(checksum)"]);
  await press("Tab", "ArrowRight");
  await markedName().toBe("celsius");
  expect(await page.isVisible("#tree >> text=celsius")).toBe(true);
});

test("the page and the plot follow the colour scheme", async () => {
  await open();
  const inked = (colour: number[]) =>
    page.evaluate((colour) => {
      const canvas = document.querySelector("canvas") as HTMLCanvasElement;
      const context = canvas.getContext("2d") as CanvasRenderingContext2D;
      const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
      return data.some((_, at) => at % 4 === 0 && colour.every((level, index) => data[at + index] === level));
    }, colour);
  const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await eventually(() => inked([0x1f, 0x5f, 0xd1])).toBe(true);
  expect(await ground()).toBe("rgb(241, 243, 246)");
  await page.emulateMedia({ colorScheme: "dark" });
  await eventually(() => inked([0x7a, 0xb0, 0xff])).toBe(true);
  expect(await ground()).toBe("rgb(14, 18, 24)");
});

test("a million messages show progress, and scroll to the last row", async () => {
  await open();
  await page.evaluate(
    (sample) => {
      const progress = document.querySelector("progress") as HTMLProgressElement;
      new MutationObserver(() => {
        if (!progress.hidden && progress.value > 0 && progress.value < 1) document.body.dataset.progressed = "yes";
      }).observe(progress, { attributes: true });
      const transfer = new DataTransfer();
      transfer.items.add(new File(Array(1000).fill(Uint8Array.from(sample)), "long.bin"));
      const picker = document.querySelector("#file") as HTMLInputElement;
      picker.files = transfer.files;
      picker.dispatchEvent(new Event("change"));
    },
    [...SAMPLE],
  );
  await settled("1,000,000 messages, 0 bad");
  expect(await page.getAttribute("body", "data-progressed")).toBe("yes");
  await text("#plot-summary").toContain("messages 1 to 1,000,000");
  await page.locator("#messages").evaluate((table) => table.scrollTo(0, table.scrollHeight));
  await row(999_999).toContain("999");
  const [table, last] = await Promise.all(
    ["#messages", "#messages-999999"].map((id) => page.locator(id).boundingBox()),
  );
  expect(last && table && last.y > table.y && last.y + last.height <= table.y + table.height).toBe(true);
  expect(await page.locator("#messages .row").count()).toBeLessThan(50);
  await page.click("#messages-999999");
  await text("#message-place").toMatch(/^1,000,000 at/);
});
