// The pages of docs/guides, followed as written in a project that installed the packed package. The tests run in order,
// since each page builds on the first. Only addresses are changed: the package's, and those of ports.
//
// The word after a block's language says what a reader does with it:
//   project     saves the file that its first line names, or runs the commands
//   install     runs the commands, which need the registry
//   background  leaves the command running
//   excerpt, board, serial, symptom   each has a test of its own

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { buildSync } from "esbuild";
import type { Browser } from "playwright-core";
import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { examplesIn } from "../docs/examples.js";
import { launchChromium } from "./chromium.js";
import { background, serialLine, wire } from "./guides-device.js";
import { emptyFolder, tarball } from "./packed.js";
import { rustHex } from "./rust-hex.js";
import { serve } from "./site.js";

const project = emptyFolder();
const FRAMING = "--cobs --crc CRC-32/ISCSI";
const types = schemasFromRust(readFileSync("examples/device/firmware.rs", "utf8"));
const [readings, commands] = ["Reading", "Command"].map((name) =>
  p.codec(types.get(name), { cobs: true, crc: p.CRC_32_ISCSI }),
);

const addresses = {};
const running = [];
const stops = [];
let browser: Browser;
beforeAll(async () => {
  addresses["git+file:///path/to/postcard-wasm"] = tarball();
  const servers = [createServer(), createServer()];
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  [addresses[7878], addresses[8080]] = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  browser = await launchChromium();
});
afterAll(async () => {
  for (const stop of stops) stop();
  await browser?.close();
});

const blocksOf = (page, word) => examplesIn(`docs/guides/${page}.md`).filter(({ needs }) => needs === word);
const read = (name) => readFileSync(`${project}/${name}`);
const write = (name, content) => writeFileSync(`${project}/${name}`, content);
const save = (code) => write(code.match(/^(?:\/\/|<!--) (\S+)/)[1], code);

function shell(command, options = {}) {
  const quiet = { npm_config_audit: "false", npm_config_fund: "false", npm_config_update_notifier: "false" };
  const env = { ...process.env, ...quiet, npm_config_prefer_offline: "true", NO_COLOR: "1", no_proxy: "127.0.0.1" };
  const run = { cwd: project, env, encoding: "utf8", timeout: 100_000, ...options };
  const { stdout, status } = spawnSync("sh", ["-ec", `exec 2>&1; ${command}`], run);
  return { output: stdout, status };
}

/** Without npx, which takes longer than the command. */
const postcard = (args, options) => shell(`node node_modules/postcard-wasm/dist/cli.js ${args}`, options);

/** Follows a page, and gives the commands whose status was not 0. */
async function follow(page) {
  const failed = [];
  for (const { name, language, needs, code: written } of examplesIn(`docs/guides/${page}.md`)) {
    if (!["project", "install", "background"].includes(needs)) continue;
    const code = written.replace(/git\+file:\S+|\b(7878|8080)\b/g, (address) => addresses[address]);
    if (language === "sh" && needs === "background") {
      running.push(background(`${code.trim()} --host 127.0.0.1 --port 0`, project, (stop) => stops.push(stop)));
    } else if (language === "sh") {
      expect(shell(code), name).toMatchObject({ status: 0 });
    } else if (language !== "console") {
      save(code);
    } else {
      for (const [, command, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        if (needs === "background") {
          running.push(background(command, project, (stop) => stops.push(stop)));
          expect(`${await running.at(-1).line()}\n`, name).toBe(shown);
          continue;
        }
        const { output, status } = shell(command);
        expect.soft(output, `${name}: ${command}`).toBe(shown);
        if (status !== 0) failed.push(command.split(" ", 3).join(" "));
      }
    }
  }
  return failed;
}

async function newPage() {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  return page;
}

test("every block has a word that a test knows", () => {
  const words = readdirSync("docs/guides").flatMap((page) =>
    examplesIn(`docs/guides/${page}`).map(({ needs }) => needs),
  );
  expect(new Set(words)).toEqual(
    new Set(["", ..."project install background excerpt board serial symptom".split(" ")]),
  );
});

describe("getting started", () => {
  test("each step prints what the guide shows, and only those that it says fail do", { timeout: 300_000 }, async () => {
    expect(await follow("getting-started")).toEqual(["npx postcard decode", "npx postcard compat"]);
    expect(await running[0].line()).toBe("command: { tag: 'HeatTo', value: 25 }");
    expect(await running[0].line()).toBe("command: { tag: 'HeatTo', value: 30 }");
  });

  test("the excerpts are what the files hold", () => {
    const [rust, generated] = blocksOf("getting-started", "excerpt");
    const excerpt = schemasFromRust(rust.code);
    const described = ({ names, get }) => names.map((name) => [name, p.schemaToJson(get(name))]);
    expect(described(excerpt)).toEqual(described(types));
    expect(String(read("firmware.ts")).split("\n")).toEqual(expect.arrayContaining(generated.code.split("\n")));
  });

  test("--check fails once the firmware has changed", () => {
    write("firmware.rs", read("edited.rs"));
    onTestFinished(() => write("firmware.rs", read("released.rs")));
    expect(postcard(`gen --schema firmware.rs --target ts ${FRAMING} --out firmware.ts --check`).status).toBe(1);
  });

  test("the simulator writes the Rust crate's bytes, and obeys them", async () => {
    const field = (name, type) => ({ name, type });
    const heater = { kind: "enum", variants: [{ name: "Off" }, { name: "On", fields: [field("target", "f32")] }] };
    const reading = { kind: "struct", fields: [field("at", "u64"), field("celsius", "f32"), field("heater", heater)] };
    const command = { kind: "enum", variants: [{ name: "Stop" }, { name: "HeatTo", inner: "f32" }] };
    const bits = (float) => String(new Uint32Array(Float32Array.of(float).buffer)[0]);
    const frame = (schema, value) => rustHex(schema, value, { cobs: true, crc: { name: "CRC_32_ISCSI", width: 32 } });
    const orders = [frame(command, [1, [bits(25)]]), frame(command, [0, []])];

    const socket = connect(addresses[7878], "127.0.0.1");
    onTestFinished(() => void socket.destroy());
    const chunks = [];
    socket.on("data", (chunk) => chunks.push(chunk));
    const received = [];
    for await (const value of p.messages(readings, socket, { onError: () => undefined })) {
      const isNews = value.heater.tag !== received.at(-1)?.heater.tag;
      received.push(value);
      if (isNews && !orders.length) break;
      if (isNews) socket.write(Buffer.from(orders.shift(), "hex"));
    }
    const first = { uptime_ms: 100n, celsius: 22.75, heater: { tag: "Off" } };
    const frames = [first, ...received].map(({ uptime_ms, celsius, heater }) =>
      frame(reading, [String(uptime_ms), bits(celsius), heater.tag === "On" ? [1, [bits(25)]] : [0, []]]),
    );
    const expected = Buffer.from("thermostat v1.0\r\nsensor ok\r\n").toString("hex") + frames.join("");
    expect(Buffer.concat(chunks).toString("hex").slice(0, expected.length)).toBe(expected);
  });

  test("with the other port.ts, a program works on a serial port", async () => {
    await follow("serial-port");
    const { path, line } = await serialLine(onTestFinished);
    const before = read("port.ts");
    onTestFinished(() => write("port.ts", before));
    const { code } = blocksOf("getting-started", "board")[0];
    save(code.replace("/dev/ttyACM0", path));
    write("board.ts", code);
    wire(line, addresses[7878]);
    const program = background("npx tsx send.ts", project, onTestFinished);
    expect(await program.line()).toBe("heating to 25");
    expect(await program.exited).toEqual([0, null]);
  });
});

describe("the recipes", () => {
  test.for(["large-capture", "changed-types", "http-endpoint"])("%s prints what it shows", async (page) => {
    expect(await follow(page)).toEqual([]);
  });

  test("the old codec refuses the new firmware's messages", () => {
    const newer = schemasFromRust(String(read("firmware-v2.rs"))).get("Reading");
    const { encode } = p.codec(newer, { cobs: true, crc: p.CRC_32_ISCSI });
    const frame = encode({ uptime_ms: 1, celsius: 21, heater: { tag: "Off" }, humidity: null });
    expect(readings.accumulator().feed(frame)[0].error.code).toBe("BadCrc");
  });

  test("web-serial reads, writes, disconnects, and survives a line error and an unplugged board", async () => {
    await follow("web-serial");
    const [url] = (await running.at(-1).line(/http:\/\/127/)).match(/http:\S+/);
    const fake = readFileSync("test/rpc/web-serial.ts", "utf8")
      .replace(/^import .*/m, "const nextTask = () => new Promise((resolve) => setTimeout(resolve));")
      .replace("export class", "class");
    const page = await newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.addInitScript(`${fake}
      globalThis.port = new FakeSerialPort();
      globalThis.written = [];
      port.onWrite = (bytes) => void written.push(...bytes);
      Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });`);
    await page.goto(url);

    const eventually = (expression) => expect.poll(() => page.evaluate(expression), { timeout: 30_000 });
    const shown = () => eventually('document.querySelector("output").value');
    const receive = (...events) => page.evaluate(`port.receive(...${JSON.stringify(events)})`);
    const frame = (celsius) => [...readings.encode({ uptime_ms: 1, celsius, heater: { tag: "Off" } })];

    await page.click("#connect");
    await receive([65, 66, 0], frame(21.5));
    await shown().toBe("21.5 °C, heater Off");
    await page.click("#heat");
    await eventually("written").toEqual([...commands.encode({ tag: "HeatTo", value: 25 })]);
    await page.click("#disconnect");
    await shown().toBe("Disconnected.");
    await eventually("port.state").toBe("closed");

    await page.click("#connect");
    await receive("ParityError", frame(22));
    await shown().toBe("22 °C, heater Off");
    await receive("NetworkError");
    await shown().toBe("The device has been lost.");
    await eventually("port.state").toBe("closed");
    expect(errors).toEqual([]);
  });

  // serial.test.ts runs the serial recipe.
  test("every file passes strict type checking", () => {
    save(blocksOf("serial-port", "serial")[0].code);
    const { output, status } = shell("npx tsc --listFiles");
    expect([status, output.match(/.*error TS.*/g)]).toEqual([0, null]);
    for (const name of ["board", "serial", "page", "summary", "both", "server"])
      expect(output).toContain(`/${name}.ts`);
  });
});

describe("troubleshooting", () => {
  function thrownBy(action) {
    try {
      action();
    } catch (error) {
      return String(error);
    }
    return "";
  }

  const decode = (flags) => postcard(`decode -s firmware.rs -t Reading ${flags} capture.bin`).output;
  const openPort = (path, options) =>
    postcard(`encode -s firmware.rs -t Command --serial ${path} '"Stop"'`, options).output.replaceAll(
      path,
      "/dev/ttyACM0",
    );

  /** By heading. Each gives the errors that the section quotes, in order, and checks its remedy. */
  const SYMPTOMS = {
    "Every frame fails": () => [
      decode("--cobs --crc CRC-32/ISO-HDLC"),
      thrownBy(() =>
        readings.decode(p.codec(p.array(p.u8, 7), { cobs: true, crc: p.CRC_32_ISCSI }).encode(Array(7).fill(0))),
      ),
      decode(`${FRAMING} --crc-order be`),
      decode("--cobs"),
      decode(`${FRAMING} -s firmware-v2.rs`),
      decode(""),
    ],
    "The first message is lost": () => {
      const capture = read("capture.bin");
      const end = capture.indexOf("ok\r\n") + 4;
      const mended = Buffer.concat([capture.subarray(0, end), Uint8Array.of(0), capture.subarray(end)]);
      expect(readings.accumulator().feed(mended)[1].value.uptime_ms).toBe(100n);
      return [readings.accumulator().feed(capture)[0].error.message];
    },
    "`decode` fails on what the port gives": () => {
      const frame = commands.encode({ tag: "HeatTo", value: 25 });
      expect(commands.decode(Uint8Array.of(...frame, ...commands.encode({ tag: "Stop" }))).tag).toBe("HeatTo");
      return [thrownBy(() => commands.decode(frame.subarray(0, -3)))];
    },
    "`encode` refuses an enum": () => ["Stop", { HeatTo: 25 }].map((value) => thrownBy(() => commands.encode(value))),
    "A bigint breaks JSON or arithmetic": () => {
      const { value } = readings.accumulator().feed(read("capture.bin"))[1];
      return [thrownBy(() => JSON.stringify(value)), thrownBy(() => value.uptime_ms / 1000)];
    },
    "A type is refused": () => {
      write("event.rs", "struct Event { at: embassy_time::Instant }\nstruct Id(u8);");
      const gen = (flags) => postcard(`gen -s event.rs --target ts ${flags}`);
      expect(["--assume Instant=u64", "--skip Event"].map((flags) => gen(flags).status)).toEqual([0, 0]);
      return [gen("").output];
    },
    "The port is busy": async () => {
      const { path } = await serialLine(onTestFinished);
      const holder = background(`exec node --import tsx serial.ts ${path}`, project, onTestFinished);
      await holder.line(/^connected$/);
      const error = openPort(path);
      holder.stop();
      await holder.exited;
      expect(openPort(path)).toBe("");
      return [error];
    },
    "Permission is denied": async () => {
      const { path } = await serialLine(onTestFinished);
      // Root may open anything.
      const user = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};
      chmodSync(project, 0o755);
      chmodSync(path, 0);
      const error = openPort(path, user);
      chmodSync(path, 0o666);
      expect(openPort(path, user)).toBe("");
      return [error];
    },
    "A program or the generated file does not load": () => {
      mkdirSync(`${project}/plain`);
      onTestFinished(() => rmSync(`${project}/plain`, { recursive: true }));
      write("plain/package.json", "{}");
      write("plain/wait.ts", "await 1; export {};");
      write("plain/bare.mts", 'import { Reading } from "../firmware";');
      // Node 22.18 and later strip the types themselves.
      const flag = process.features.typescript ? "--no-experimental-strip-types" : "";
      const check = "npx tsc --ignoreConfig --noEmit --module nodenext plain/bare.mts";
      return [`node ${flag} read.ts`, "npx tsx plain/wait.ts", check].map((command) => shell(command).output);
    },
    "A page may not compile WebAssembly": async () => {
      const folder = emptyFolder();
      const contents = `import { CommandCodec } from "./firmware.js";
        try { document.title = CommandCodec.encode({ tag: "Stop" }).length } catch (error) { document.title = error.message }`;
      buildSync({ stdin: { contents, resolveDir: project }, bundle: true, outfile: `${folder}/app.js` });
      writeFileSync(`${folder}/index.html`, '<script src="app.js"></script>');
      async function titleUnder(policy) {
        const { url, close } = await serve(folder, { "content-security-policy": policy });
        onTestFinished(close);
        const page = await newPage();
        await page.goto(url);
        return page.title();
      }
      expect(await titleUnder("script-src 'self' 'wasm-unsafe-eval'")).toBe("7");
      return [await titleUnder("script-src 'self'")];
    },
    "A bundle for the browser cannot find `node:net`": () => [
      thrownBy(() =>
        buildSync({ entryPoints: [`${project}/port.ts`], bundle: true, write: false, logLevel: "silent" }),
      ),
    ],
  };

  const quotes = readFileSync("docs/guides/troubleshooting.md", "utf8")
    .split(/^### /m)
    .map((section) => ({
      heading: section.split("\n", 1)[0],
      errors: [
        ...(section.match(/```text symptom\n(.*?)\n```/s)?.[1].split("\n") ?? []),
        ...Array.from(section.matchAll(/^\| `(.*?)` \|/gm), ([, error]) => error),
      ],
    }))
    .filter(({ errors }) => errors.length);

  test("each symptom that is reproduced here is on the page", () => {
    expect(quotes.map(({ heading }) => heading)).toEqual(Object.keys(SYMPTOMS));
  });

  test.for(quotes)("$heading quotes the real errors", async ({ heading, errors }) => {
    expect(await SYMPTOMS[heading]()).toEqual(errors.map((error) => expect.stringContaining(error)));
  });

  test("stray bytes cost the next command, unless a zero ends them", async () => {
    const socket = connect(addresses[7878], "127.0.0.1");
    onTestFinished(() => void socket.destroy());
    const heatTo = (value) => commands.encode({ tag: "HeatTo", value });
    socket.write(Uint8Array.of(65, 84, ...heatTo(41), 65, 84, 0, ...heatTo(42)));
    expect(await running[0].line(/value: 4\d/)).toContain("42");
  });
});
