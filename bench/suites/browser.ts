// 50 MB of telemetry in Chromium: how long the page is frozen, and how long it waits.

import { equal, ok } from "node:assert";
import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { launchChromium } from "../../test/interop/chromium.js";
import { serve } from "../../test/interop/site.js";
import { asObjects, digest } from "../browser/capture.js";
import type { Bench } from "../browser/page.js";
import { duration, median, megabytes, table } from "../report.js";
import type { Settings } from "../settings.js";
import { records, telemetry } from "../workloads.js";

const SIZE = 50e6;
const SAMPLE = 100_000;
const SITE = "build/bench-site";

/** A global of the page. */
declare const bench: Bench;

/** Times are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
}

function writeSite(): { count: number; size: number; expected: number } {
  const count = Math.round((SIZE * SAMPLE) / asObjects.size(records(telemetry, SAMPLE)));
  const values = records(telemetry, count);
  const bytes = asObjects.encode(values);
  const entryPoints = ["bench/browser/page.ts", "bench/browser/naive.ts"];
  buildSync({ entryPoints, bundle: true, format: "esm", outdir: SITE });
  writeFileSync(`${SITE}/index.html`, '<!doctype html><script type="module" src="page.js"></script>');
  writeFileSync(`${SITE}/capture.bin`, bytes);
  return { count, size: bytes.length, expected: digest(values) };
}

async function withPage<T>(chromium: Browser, url: string, use: (page: Page) => Promise<T>): Promise<T> {
  const page = await chromium.newPage();
  try {
    await page.goto(url);
    await page.evaluate(() => bench.loaded());
    return await use(page);
  } finally {
    await page.close();
  }
}

/** In nanoseconds, from Chromium's own trace: a page's `PerformanceObserver` sees no task under 50 ms. */
async function measure(chromium: Browser, page: Page, route: string): Promise<{ longest: number; total: number }> {
  await chromium.startTracing(page, { categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] });
  await page.evaluate((name) => bench.run(name), route);
  const events: TraceEvent[] = JSON.parse(String(await chromium.stopTracing())).traceEvents;
  const [start, end] = ["start", "end"].map((mark) => events.find(({ name }) => name === mark));
  ok(start && end, "the trace lacks the page's marks");
  const tasks = events
    .filter(({ name, pid, tid }) => name === "RunTask" && pid === start.pid && tid === start.tid)
    .filter(({ ts, dur = 0 }) => ts <= end.ts && ts + dur >= start.ts);
  ok(tasks.length, "the trace lacks the page's tasks");
  return {
    longest: 1000 * tasks.reduce((most, { dur = 0 }) => Math.max(most, dur), 0),
    total: 1000 * (end.ts - start.ts),
  };
}

/** Each run has a new page, so its time includes starting the workers and the engine. */
export async function browser({ runs }: Settings): Promise<void> {
  const { count, size, expected } = writeSite();
  const chromium = await launchChromium();
  const site = await serve(SITE);
  try {
    const rows = [["route", "longest task", "in the worst run", "total time"]];
    for (const route of await withPage(chromium, site.url, (page) => page.evaluate(() => bench.routes))) {
      const results: { longest: number; total: number }[] = [];
      for (let run = 0; run < runs; run++) {
        await withPage(chromium, site.url, async (page) => {
          results.push(await measure(chromium, page, route));
          if (run === 0) equal(await page.evaluate(() => bench.digest()), expected, `${route} gave wrong values`);
        });
      }
      const longest = results.map((result) => result.longest);
      const total = results.map((result) => result.total);
      rows.push([route, ...[median(longest), Math.max(...longest), median(total)].map(duration)]);
    }
    table(
      `${megabytes(size)} of telemetry (${count.toLocaleString("en")} records) in Chromium ${chromium.version()}`,
      rows,
    );
  } finally {
    site.close();
    await chromium.close();
  }
}
