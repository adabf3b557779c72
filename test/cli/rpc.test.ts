import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { Duplex } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { CLI, folderWith, postcard } from "./run.js";

const Double = rpc.endpoint("double", p.u16, p.u32);
const Count = rpc.topic("count", p.u32);
const Text = rpc.topic("text", p.string);
const Note = rpc.topic("note", p.string);

/** The crate's keys, which a frame has after its first byte. */
const [PING, DISCOVER, ENTRY] = ["917c6cf224efede8", "20e82b18595f297a", "c6752c27435c6be7"];
const keyOf = (frame) => Buffer.from(frame.subarray(1, 9)).toString("hex");
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

/** `hears` and `says` are asked whether the frame with a key gets through, to the device and from it. */
async function device({ hears = () => true, says = () => true } = {}) {
  const notes = [];
  const server = rpc.server({ topics: [Count, Text] });
  server.handle(Double, (value) => 2 * value).on(Note, (note) => notes.push(note));
  const filter = (passes) =>
    new TransformStream({
      async transform(frame, controller) {
        if (await passes(keyOf(frame), frame)) controller.enqueue(frame);
      },
    });
  const listener = createServer((socket) => {
    const { readable, writable } = rpc.overBytes(Duplex.toWeb(socket));
    const out = filter(says);
    out.readable.pipeTo(writable).catch(() => undefined);
    server.serve({ readable: readable.pipeThrough(filter(hears)), writable: out.writable });
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void listener.close());
  await once(listener, "listening");

  function start(line, output = "pipe") {
    const args = [CLI, "rpc", ...line.split(" "), "--tcp", `127.0.0.1:${listener.address().port}`];
    const child = spawn(process.execPath, args, { stdio: ["ignore", output, "pipe"] });
    onTestFinished(() => void child.kill("SIGKILL"));
    return child;
  }

  async function run(line) {
    const child = start(line);
    const [out, errors, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    return { status, out, errors };
  }

  return { server, notes, start, run };
}

const success = (out) => ({ status: 0, out, errors: "" });
const failure = (status, pattern) => ({ status, out: "", errors: expect.stringMatching(pattern) });

/** Loses the first frames that have a key. */
function losing(lost, count) {
  let left = count;
  return (key) => key !== lost || left-- <= 0;
}

describe("the first exchange", () => {
  test("pings go out until one is answered, and nothing else before that", async () => {
    const heard = [];
    const { run } = await device({ hears: (key) => heard.push(key) > 3 });
    expect(await run("call double 21 --timeout 60000")).toEqual(success("42\n"));
    expect(heard.slice(0, 4)).toEqual([PING, PING, PING, PING]);
  });

  test("an answer counts even if later pings went out before it came", async () => {
    let pings = 0;
    const { run } = await device({
      hears: (key) => key !== PING || ++pings === 1,
      says: (key) => key !== PING || until(() => pings > 2),
    });
    expect(await run("call double 21 --timeout 60000")).toEqual(success("42\n"));
  });

  test("each run has sequence numbers of its own, so that none takes a late reply to another", async () => {
    const numbers = [];
    const note = (key, frame) => key !== DISCOVER || numbers.push(Buffer.from(frame).readUInt32LE(9));
    const { run } = await device({ hears: note });
    for (let count = 0; count < 2; count++) await run("call double 21");
    expect(Math.abs(numbers[0] - numbers[1])).toBeGreaterThan(10);
  });

  test("a device that never answers is a timeout with a remedy", async () => {
    const { run } = await device({ hears: () => false });
    expect(await run("list --timeout 100")).toEqual(failure(1, /Timeout: 127.* no ping in 100 ms; .*raise --timeout/));
  });

  test("a report that loses an entry is asked for again", async () => {
    const { run } = await device({ says: losing(ENTRY, 1) });
    expect(await run("call double 21")).toEqual(success("42\n"));
  });

  test("discovery is tried twice, and its failure points to --schema", async () => {
    const heard = [];
    const { run } = await device({ hears: (key) => heard.push(key), says: (key) => key !== ENTRY });
    expect(await run("list")).toEqual(failure(1, /LostData.*--schema FILE\n$/));
    expect(heard.filter((key) => key === DISCOVER).length).toBe(2);
  });
});

describe("watch", () => {
  /** Publishes until the command prints, which shows that it has subscribed. */
  async function prime(publish, hasPrinted) {
    await until(() => publish() ?? hasPrinted());
  }

  test("a message that is too long for the link gets one notice", async () => {
    const { server, start } = await device();
    const child = start("watch text");
    let out = "";
    child.stdout.on("data", (chunk) => {
      out += chunk;
    });
    await prime(
      () => void server.publish(Text, "first"),
      () => out,
    );
    for (const message of ["x".repeat(1_200_000), "next", "last"]) server.publish(Text, message);
    await until(() => out.includes("last"));
    await server.close();
    expect((await text(child.stderr)).match(/a long frame was dropped/g)).toHaveLength(1);
  });

  test.for(["file", "pipe"])("a burst of 4,000 into a %s loses none", async (kind) => {
    let said = 0;
    const { server, start } = await device({ says: () => ++said });
    const file = `${folderWith({})}/out`;
    const descriptor = openSync(file, "w");
    const child = start("watch count", kind === "file" ? descriptor : "pipe");
    closeSync(descriptor);
    let piped = "";
    child.stdout?.on("data", (chunk) => {
      piped += chunk;
    });
    const output = () => piped || readFileSync(file, "utf8");
    const ending = Promise.all([text(child.stderr), once(child, "close")]);
    await prime(() => server.publish(Count, 0), output);

    const burst = Array.from({ length: 4000 }, (_, index) => index + 1);
    // Stopped, it finds the whole burst in one read.
    child.kill("SIGSTOP");
    const last = said + burst.length;
    for (const count of burst) server.publish(Count, count);
    await until(() => said >= last);
    child.kill("SIGCONT");
    await until(() => output().endsWith("4000\n"));
    await server.close();
    expect((await ending)[0]).toMatch(/^postcard: .*closed the link\n$/);
    expect(output().split("\n").map(Number).filter(Boolean)).toEqual(burst);
  });

  test("a reader that is far behind gets one notice for each gap, with its size", async () => {
    let [said, out, sent] = [0, "", 0];
    const { server, start } = await device({ says: () => ++said });
    const child = start("watch text");
    child.stdout.on("data", (chunk) => {
      out += String(chunk).replaceAll(".", "");
    });
    const ending = Promise.all([text(child.stderr), once(child, "close")]);
    const send = (size) => server.publish(Text, `${sent++}${".".repeat(size)}`);
    await prime(
      () => send(0),
      () => out,
    );

    for (const _ of [1, 2]) {
      child.stdout.pause();
      for (let count = 0; count < 600; count++) {
        const before = said;
        send(100_000);
        while (said === before) await setTimeout(1);
      }
      child.stdout.resume();
      const first = sent;
      await prime(
        () => send(0),
        () => Number(/(\d+)"\n$/.exec(out)?.[1]) >= first,
      );
    }
    await server.close();

    const [errors] = await ending;
    const numbers = out.match(/\d+/g).map(Number);
    const gaps = numbers
      .slice(1)
      .map((number, index) => number - numbers[index] - 1)
      .filter(Boolean);
    expect(gaps.length).toBeGreaterThanOrEqual(2);
    expect(Array.from(errors.matchAll(/missed (\d+)/g), ([, count]) => Number(count))).toEqual(gaps);
  });
});

describe("--schema", () => {
  const folder = folderWith({
    "icd.rs": `
      endpoints! {
        list = ALL;
        | EndpointTy | RequestTy | ResponseTy | Path     | Cfg                  |
        | ---------- | --------- | ---------- | ----     | ---                  |
        | Double     | u16       | u32        | "double" |                      |
        | Extra      | u8        | u8         | "extra"  | cfg(feature = "new") |
      }
      topic!(Count, u32, "count");
      topic!(Note, String, "note");`,
    "stale.rs": `endpoint!(Double, u16, i32, "double"); topic!(Count, i32, "count");`,
    "foreign.rs": `endpoint!(Double, other::Small, u32, "double"); topic!(Note, String, "note");`,
    "both-ways.rs": `topic!(In, u8, "count"); topic!(Out, u32, "count");`,
    "icd.mjs": `import * as p from "postcard-wasm"; import * as rpc from "postcard-wasm/rpc";
      export const Double = rpc.endpoint("double", p.u16, p.u32);
      export default { Note: rpc.topic("note", p.string) };`,
    "type.json": JSON.stringify(p.schemaToJson(p.u8)),
  });
  const mute = { hears: (key) => key !== DISCOVER };

  test.for(["icd.rs", "icd.mjs"])("%s serves for a device that does not answer discovery", async (file) => {
    const { run, notes } = await device(mute);
    expect(await run(`call double 21 --schema ${folder}/${file}`)).toEqual(success("42\n"));
    expect(await run(`call note "hi" --schema ${folder}/${file}`)).toEqual(success(""));
    await until(() => notes.length);
    expect(notes).toEqual(["hi"]);
  });

  test("watch takes it too", async () => {
    const { server, start } = await device(mute);
    const timer = setInterval(() => server.publish(Count, 300), 20);
    onTestFinished(() => clearInterval(timer));
    expect(String((await once(start(`watch count -s ${folder}/icd.rs`).stdout, "data"))[0])).toMatch(/^300\n/);
  });

  test("list needs no device, and takes directions from one", async () => {
    const lines = (out, into) =>
      [
        "endpoint   postcard-rpc/ping  u32 -> u32",
        "endpoint   double  u16 -> u32",
        `topic ${out}  postcard-rpc/logging  String`,
        `topic ${out}  count  u32`,
        `topic ${into}  note  String\n`,
      ].join("\n");
    expect(postcard(`rpc list -s ${folder}/icd.rs`)).toMatchObject(success(lines("   ", "   ")));
    expect(await (await device()).run(`list -s ${folder}/icd.rs`)).toEqual(success(lines("out", "in ")));
  });

  test("what the device's own keys contradict is refused", async () => {
    const { run } = await device();
    for (const line of ["call double 1", "watch count"])
      expect(await run(`${line} -s ${folder}/stale.rs`)).toEqual(
        failure(1, /other types for this path than .*stale.rs/),
      );
    expect(await run(`call extra 1 -s ${folder}/icd.rs --features new`)).toEqual(failure(1, /extra: the device lacks/));
    expect(await run(`call count 1 -s ${folder}/icd.rs`)).toEqual(failure(2, /icd.rs has no endpoint or incoming/));
  });

  test("a path with two topics is not guessed at", async () => {
    const { run } = await device(mute);
    expect(await run(`watch count -s ${folder}/both-ways.rs`)).toEqual(failure(2, /several topics "count"/));
  });

  test("a row that cannot be read fails alone, and a stand-in gives it no key", async () => {
    const { run } = await device();
    const schema = `-s ${folder}/foreign.rs`;
    expect(await run(`call double 21 ${schema}`)).toEqual(failure(1, /double: .*foreign.rs:1.*other::Small/));
    expect(await run(`call note "hi" ${schema}`)).toEqual(success(""));
    expect(await run(`call double 21 ${schema} --assume Small=u16`)).toEqual(failure(1, /never its key/));
  });

  test("a file with no definitions is refused", () => {
    expect(postcard(`rpc list -s ${folder}/type.json`)).toMatchObject(failure(2, /defines no endpoint or topic; give/));
  });
});
