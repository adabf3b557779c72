import { spawn } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { expectedLines } from "../docs/examples.js";
import { launchChromium } from "./chromium.js";
import { documented, ON_THIS_THREAD, projectToExercise, THROUGH_POOL } from "./exercised.js";
import { emptyFolder, run } from "./packed.js";
import { serve } from "./site.js";

const VITE = resolve("node_modules/.bin/vite");

/** The tests call what this offers from outside, so the page needs no inline script. */
const APP = `
import { init } from "postcard-wasm";
import { pool } from "postcard-wasm/worker";
import { onThisThread, throughPool } from "./exercise.js";
globalThis.app = { init, onThisThread, throughPool: (options) => throughPool(pool(options)) };`;

const WATCH = `
globalThis.violations = [];
addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));`;

const html = (head = "") =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${head}<script type="module" src="/app.js"></script>`;

let browser: Browser;
let project: string;
beforeAll(async () => {
  project = projectToExercise();
  writeFileSync(`${project}/app.js`, APP);
  writeFileSync(`${project}/index.html`, html());
  writeFileSync(`${project}/plain.html`, html(documented("importmap").code));
  browser = await launchChromium();
});
afterAll(() => browser?.close());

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
  // A worker's violations never reach the page.
  writeFileSync(`${folder}/watch.js`, WATCH);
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

async function open(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const logs = [];
  const errors = [];
  page.on("console", (message) =>
    (message.type() === "log" ? logs : message.type() === "error" ? errors : []).push(message.text()),
  );
  page.on("pageerror", (error) => errors.push(error.message));
  await page.addInitScript(WATCH);
  await page.goto(url);
  return { page, logs, errors };
}

/** A timer runs it, since what the debugger evaluates is exempt from the policy's ban on `eval`. */
function call(page, name, argument) {
  return page.evaluate(
    ([name, argument]) => new Promise((done) => setTimeout(done)).then(() => app[name](argument)),
    [name, argument],
  );
}

/** Violations arrive later, but in order. So this causes one more, and gives all that came before it. */
function violationsIn(pageOrWorker) {
  // As text, because Vitest rewrites `import()`.
  return pageOrWorker.evaluate(`new Promise((done) => {
    addEventListener("securitypolicyviolation", (event) => event.blockedURI === "data" && done(violations.slice(0, -1)));
    import("data:text/javascript,").catch(() => undefined);
  })`);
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

test.for(Object.keys(WAYS))("from %s, it works on the main thread and through the pool", async (way) => {
  const { page, errors } = await open(await WAYS[way]());
  expect(errors).toEqual([]);
  expect(await call(page, "onThisThread")).toEqual(ON_THIS_THREAD);
  expect(await call(page, "throughPool")).toEqual(THROUGH_POOL);
  expect(page.workers()).not.toEqual([]);
  expect(errors).toEqual([]);
});

describe("under a strict policy", () => {
  const STRICT = documented("policy").code.trim();
  const openUnder = async (policy, source = APP) => open(await served(bundled(source), policy));

  test("there is no violation with eval turned off and the worker's file served", async () => {
    const { page, errors } = await openUnder(STRICT);
    await call(page, "init", { eval: false });
    expect(await call(page, "onThisThread")).toEqual(ON_THIS_THREAD);
    expect(await call(page, "throughPool", { url: "/watched-worker.js" })).toEqual(THROUGH_POOL);
    expect(errors).toEqual([]);
    expect(await violationsIn(page)).toEqual([]);
    expect(await violationsIn(page.workers()[0])).toEqual([]);
  });

  test("with eval left on, the results are the same and the attempt is a violation", async () => {
    const { page } = await openUnder(STRICT);
    expect(await call(page, "onThisThread")).toEqual(ON_THIS_THREAD);
    expect(await violationsIn(page)).toEqual(["eval"]);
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
    expect(await violationsIn(page)).toEqual([]);
  });
});
