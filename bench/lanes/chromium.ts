import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { launchChromium } from "../../test/interop/chromium.js";
import { serve } from "../../test/interop/site.js";
import type { Lane } from "../race.js";
import type { lane as pageLane } from "./page.js";

const SITE = "build/bench-lane";

/** A global of the page. */
declare const lane: typeof pageLane;

/** A page with these headers gets a finer `performance.now()`. */
const ISOLATED = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

/** Each contender of `contenders.ts` gets a page in a context, and so a process, of its own. */
export async function inChromium(
  use: (open: (contender: string) => Promise<Lane>, version: string) => Promise<void>,
): Promise<void> {
  buildSync({
    entryPoints: ["bench/lanes/page.ts"],
    bundle: true,
    format: "esm",
    outdir: SITE,
    // avsc needs the browser versions of two Node modules. `Buffer` stays out of the globals, where others look for it.
    alias: { "node:buffer": "buffer", avsc: "avsc/etc/browser/avsc-types" },
    define: { "process.env.NODE_DEBUG": "false", global: "globalThis" },
  });
  writeFileSync(`${SITE}/index.html`, '<!doctype html><script type="module" src="page.js"></script>');
  const chromium = await launchChromium();
  const site = await serve(SITE, ISOLATED);
  async function open(contender: string): Promise<Lane> {
    const page = await chromium.newPage();
    await page.goto(site.url);
    return {
      prepare: ({ args }) => page.evaluate((all) => lane.prepare(all), [contender, ...args]),
      lap: (milliseconds) => page.evaluate((time) => lane.lap(time), milliseconds),
      end: () => page.close(),
    };
  }
  try {
    await use(open, chromium.version());
  } finally {
    site.close();
    await chromium.close();
  }
}
