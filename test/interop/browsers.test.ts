import { spawn } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { expectedLines } from "../docs/examples.js";
import { bytes } from "../hex.js";
import { expectedCode } from "../random/compare.js";
import { optionsOf, toJs } from "../random/model.js";
import { launchChromium } from "./chromium.js";
import { show } from "./exercise-vectors.js";
import { documented, ON_THIS_THREAD, projectToExercise, THROUGH_POOL } from "./exercised.js";
import { launchFirefox } from "./firefox.js";
import { emptyFolder, run } from "./packed.js";
import { serve } from "./site.js";

const VITE = resolve("node_modules/.bin/vite");

/** The tests call what this offers from outside, so the page needs no inline script. */
const APP = `
import { init } from "postcard-wasm";
import { pool } from "postcard-wasm/worker";
import { onThisThread, throughPool } from "./exercise.js";
// On demand, since the manual's import map does not list every format.
const otherFormats = async (given) => (await import("./exercise-formats.js")).otherFormats(given);
globalThis.app = { init, onThisThread, otherFormats, throughPool: (options) => throughPool(pool(options)) };`;

/** Violations arrive later, but in order. So `violations` causes one more, and gives all that came before it. */
const WATCH = `{
  const blocked = [];
  addEventListener("securitypolicyviolation", (event) => blocked.push(event.blockedURI));
  globalThis.violations = () => new Promise((done) => {
    addEventListener("securitypolicyviolation", (event) => event.blockedURI === "data" && done(blocked.slice(0, -1)));
    import("data:text/javascript,").catch(() => undefined);
  });
}`;

/** A worker's violations never reach the page, so the page asks for them. */
const WATCH_WORKER = `${WATCH}
const channel = new BroadcastChannel("violations");
channel.onmessage = async () => channel.postMessage(await violations());`;

const WATCH_PAGE = `${WATCH}
globalThis.violationsInWorker = () => new Promise((done) => {
  globalThis.channel = new BroadcastChannel("violations");
  channel.onmessage = (event) => done(event.data);
  channel.postMessage(null);
});
globalThis.workerReplies = 0;
globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    this.addEventListener("message", () => workerReplies++);
  }
};`;

/** Apart from `preload`, the tests use only what Playwright's and Puppeteer's pages have in common. */
const BROWSERS = [
  { name: "Chromium", launch: launchChromium, preload: (page, script) => page.addInitScript(script) },
  { name: "Firefox", launch: launchFirefox, preload: (page, script) => page.evaluateOnNewDocument(script) },
];

const html = (head = "") =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${head}<script type="module" src="/app.js"></script>`;

let project: string;
beforeAll(() => {
  project = projectToExercise();
  for (const name of ["exercise-formats.js", "exercise-vectors.js"])
    copyFileSync(`test/interop/${name}`, `${project}/${name}`);
  writeFileSync(`${project}/app.js`, APP);
  writeFileSync(`${project}/index.html`, html());
  writeFileSync(`${project}/plain.html`, html(documented("importmap").code));
});

async function served(folder, policy) {
  const { url, close } = await serve(folder, policy ? { "content-security-policy": policy } : {});
  onTestFinished(close);
  return url;
}

/** A folder with the bundle, its page, and a copy of the worker's file. */
function bundled(contents) {
  const folder = emptyFolder();
  buildSync({ stdin: { contents, resolveDir: project }, bundle: true, format: "esm", outfile: `${folder}/app.js` });
  writeFileSync(`${folder}/index.html`, html());
  const script = createRequire(`${project}/`).resolve("postcard-wasm/worker-script.js");
  copyFileSync(script, `${folder}/postcard-worker.js`);
  writeFileSync(`${folder}/watch.js`, WATCH_WORKER);
  writeFileSync(`${folder}/watched-worker.js`, 'import "./watch.js"; import "./postcard-worker.js";');
  return folder;
}

async function viteDev() {
  const options = { cwd: project, env: { ...process.env, NO_COLOR: "1" }, stdio: ["pipe", "pipe", "inherit"] };
  const child = spawn(VITE, ["dev", "--host", "127.0.0.1", "--port", "0"], options);
  onTestFinished(() => void child.kill());
  for await (const line of createInterface(child.stdout)) {
    const url = line.match(/http:\/\/127\S+/);
    if (url) return url[0];
  }
  throw new Error("vite stopped before it listened");
}

/** A timer runs it, since what the debugger evaluates is exempt from the policy's ban on `eval`. */
function call(page, name, argument) {
  return page.evaluate(
    ([name, argument]) => new Promise((done) => setTimeout(done)).then(() => app[name](argument)),
    [name, argument],
  );
}

/** `{ a: [-2, "é"] }`, as each format's specification spells it. */
const MESSAGES = {
  binc: [...bytes("75 45 61 66 20 02 46 c3a9")],
  cbor: [...bytes("a1 61 61 82 21 62 c3a9")],
  msgpack: [...bytes("81 a1 61 92 fe a2 c3a9")],
  simple: [...bytes("f1 01 d9 01 61 e9 02 0c 02 d9 02 c3a9")],
};

async function expectOtherFormats(page) {
  const value = { a: [-2, "é"] };
  const expected = Object.values(MESSAGES).map((message) => [value, message]);
  expect(await call(page, "otherFormats", { messages: MESSAGES, value })).toEqual(expected);
}

const WAYS = {
  "a plain module script": async () => `${await served(project)}/plain.html`,
  "vite dev": viteDev,
  "a Vite build": () => {
    run(project, VITE, "build");
    return served(`${project}/dist`);
  },
  "an esbuild bundle": () => served(bundled(APP)),
};

describe.for(BROWSERS)("$name", ({ launch, preload }) => {
  let browser: Awaited<ReturnType<typeof launch>>;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function open(url) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const logs = [];
    const errors = [];
    page.on("console", (message) =>
      (message.type() === "log" ? logs : message.type() === "error" ? errors : []).push(message.text()),
    );
    page.on("pageerror", (error) => errors.push(error.message));
    await preload(page, WATCH_PAGE);
    await page.goto(url);
    return { page, logs, errors };
  }

  test.for(Object.keys(WAYS))("from %s, it works on the main thread and through the pool", async (way) => {
    const { page, errors } = await open(await WAYS[way]());
    expect(errors).toEqual([]);
    expect(await call(page, "onThisThread")).toEqual(ON_THIS_THREAD);
    expect(await call(page, "throughPool")).toEqual(THROUGH_POOL);
    expect(await page.evaluate("workerReplies")).toBeGreaterThan(0);
    expect(errors).toEqual([]);
  });

  test("the Rust crate's vectors give its values, bytes and refusals, before the fast path and on it", async () => {
    const lines = readFileSync("test/vectors/rust.jsonl", "utf8").trimEnd().split("\n");
    const examples = lines.map((line) => JSON.parse(line));
    const expected = examples.map(({ schema, values, encoded, decoded }) => [
      ...values.map((value, index) => [show(toJs(schema, value)), encoded[index]]),
      ...decoded.map((rust) => (rust.error ? expectedCode(rust) : show(toJs(schema, rust.value)))),
    ]);
    const given = examples.map(({ schema, options, encoded, inputs }) => ({
      schema,
      options: optionsOf(options),
      encoded,
      inputs,
    }));

    const { page } = await open(
      await served(bundled('import * as app from "./exercise-vectors.js"; globalThis.app = app;')),
    );
    const { cold, warm, emitted } = JSON.parse(await call(page, "runVectors", show(given)));
    expect(cold).toEqual(expected);
    expect(warm).toEqual(expected);
    expect(emitted).toBe(examples.length);
  });

  test("each self-describing format reads and writes its bytes", async () => {
    const { page } = await open(await served(bundled(APP)));
    await expectOtherFormats(page);
  });

  describe("under a strict policy", () => {
    const STRICT = documented("policy").code.trim();
    const openUnder = async (policy, source = APP) => open(await served(bundled(source), policy));

    test("there is no violation with eval turned off and the worker's file served", async () => {
      const { page, errors } = await openUnder(STRICT);
      await call(page, "init", { eval: false });
      expect(await call(page, "onThisThread")).toEqual(ON_THIS_THREAD);
      await expectOtherFormats(page);
      expect(await call(page, "throughPool", { url: "/watched-worker.js" })).toEqual(THROUGH_POOL);
      expect(errors).toEqual([]);
      expect(await page.evaluate("violations()")).toEqual([]);
      expect(await page.evaluate("violationsInWorker()")).toEqual([]);
    });

    test("with eval left on, the results are the same and the attempt is a violation", async () => {
      const { page } = await openUnder(STRICT);
      expect(await call(page, "onThisThread")).toEqual(ON_THIS_THREAD);
      expect(await page.evaluate("violations()")).toEqual(["eval"]);
    });

    test("a pool without a url says that it needs one", async () => {
      const { page } = await openUnder(STRICT);
      await expect(call(page, "throughPool")).rejects.toThrow(/worker-script\.js.*\burl\b|\burl\b.*worker-script\.js/);
    });

    test("where WebAssembly is forbidden, the error says what to add", async () => {
      const { page } = await openUnder("script-src 'self'");
      const remedy = "add 'wasm-unsafe-eval' to the policy's script-src";
      await expect(call(page, "onThisThread")).rejects.toThrow(remedy);
      await expect(call(page, "throughPool", { url: "/postcard-worker.js" })).rejects.toThrow(remedy);
    });

    test("the manual's example prints what it says", async () => {
      const example = documented("browser");
      const { page, logs } = await openUnder(STRICT, example.code);
      await expect.poll(() => logs, { timeout: 30_000 }).toEqual(expectedLines(example));
      expect(await page.evaluate("violations()")).toEqual([]);
    });
  });

  test("the packed inspector shows its sample, and decodes pasted bytes by pasted Rust", async () => {
    const { page, errors } = await open(await served(`${project}/node_modules/postcard-wasm/dist/inspector`));
    const texts = (selector) =>
      expect.poll(() => page.$$eval(selector, (all) => all.map((one) => one.textContent)), { timeout: 30_000 });
    await texts("#status[aria-busy=false]").toEqual([expect.stringContaining("1,000 messages, 0 bad")]);
    await texts("#messages-0 > *").toEqual(["1", "0", "0", "21.5", '"Idle"', '"boiler"', "[]"]);
    const fill = (selector, value) =>
      page.$eval(
        selector,
        (field, value) => {
          field.value = value;
          for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
        },
        value,
      );
    await fill("#rust", "struct Point { x: u16, y: i8 }");
    await fill("#crc", "");
    await fill("#hex", "04 ac 02 ff 00");
    await texts("#messages-0 > *").toEqual(["1", "0", "300", "-1"]);
    expect(errors).toEqual([]);
  });
});
