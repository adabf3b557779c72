// The inspector's page in Chromium, as its tests drive it.

import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "./chromium.js";

let browser: Browser;
export let page: Page;
const thrown: Error[] = [];

beforeAll(async () => {
  browser = await launchChromium();
});
afterEach(async () => {
  await page?.close();
  expect(thrown.splice(0)).toEqual([]);
});
afterAll(() => browser?.close());

export async function visit(url: string, script = ""): Promise<void> {
  page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  page.on("pageerror", (error) => thrown.push(error));
  if (script) await page.addInitScript(script);
  await page.goto(url);
}

export const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 30_000 });
export const text = (selector: string) => eventually(() => page.locator(selector).textContent());
export const texts = (selector: string) => eventually(() => page.locator(selector).allTextContents());
export const row = (index: number) => texts(`#messages-${index} > *`);
export const markedBytes = () => texts("#bytes [aria-selected=true]");
export const markedName = () => text("#tree [aria-selected=true] .name");

export async function settled(status: string): Promise<void> {
  await text("#status[aria-busy=false]").toContain(status);
}

export async function paste(rust: string, hex: string): Promise<void> {
  await page.fill("#rust", rust);
  await page.uncheck("#cobs");
  await page.selectOption("#crc", "");
  await page.fill("#hex", hex);
}

export async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

export const FAKE_PORT = `
  const renew = () => new ReadableStream({ start: (controller) => { window.device = controller; } });
  window.port = {
    async open({ baudRate }) { this.baudRate = baudRate; this.readable = renew(); },
    written: [],
    writable: new WritableStream({ write: (bytes) => void port.written.push(...bytes) }),
    async close() { this.isClosed = !this.readable.locked; },
    overrun() { device.error(new DOMException("overrun", "BufferOverrunError")); this.readable = renew(); },
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });`;
