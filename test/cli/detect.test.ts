import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { seeded } from "../random/generate.js";
import { postcard } from "./run.js";

const FIRMWARE = "-s examples/capture/firmware.rs";
/** The Rust crate wrote it. */
const CAPTURE = readFileSync("examples/capture/readings.bin");

function unstuffed(frame) {
  const bytes = [];
  for (let at = 0; at < frame.length; at += frame[at]) bytes.push(...frame.subarray(at + 1, at + frame[at]), 0);
  return Buffer.from(bytes.slice(0, -1));
}

function stuffed(payload) {
  const runs = payload.toString("latin1").split("\0");
  return Buffer.from(`${runs.map((run) => String.fromCharCode(run.length + 1) + run).join("")}\0`, "latin1");
}

const MESSAGES = CAPTURE.toString("latin1")
  .split("\0")
  .filter(Boolean)
  .map((frame) => unstuffed(Buffer.from(frame, "latin1")).subarray(0, -4));

function modbus(bytes) {
  let sum = 0xffff;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return sum;
}

const integer = (value, size, order) => {
  const bytes = Buffer.alloc(size);
  bytes[`writeUInt${order}`](value, 0, size);
  return bytes;
};

const CHECKSUMS = {
  "": () => Buffer.of(),
  "--crc CRC-16/MODBUS": (bytes) => integer(modbus(bytes), 2, "LE"),
  "--crc CRC-16/MODBUS --crc-order be": (bytes) => integer(modbus(bytes), 2, "BE"),
  "--crc CRC-32/ISO-HDLC --crc-order be": (bytes) => integer(crc32(bytes), 4, "BE"),
};
const prefixed = (size, order) => (payload) => Buffer.concat([integer(payload.length, size, order), payload]);
const FRAMINGS = {
  "--cobs": stuffed,
  "--prefix u8": prefixed(1, "LE"),
  "--prefix u16le": prefixed(2, "LE"),
  "--prefix u16be": prefixed(2, "BE"),
  "--prefix u32le": prefixed(4, "LE"),
  "--prefix u32be": prefixed(4, "BE"),
};

const framesOf = (framing, checksum) =>
  MESSAGES.map((message) => FRAMINGS[framing](Buffer.concat([message, CHECKSUMS[checksum](message)])));
const firstFlags = ({ out }) => out.split("#")[0].trim();
const spelled = (...flags) => flags.filter(Boolean).join(" ");

test("finds the flags of the Rust crate's capture, and they decode it", () => {
  const found = postcard(`detect ${FIRMWARE} examples/capture/readings.bin`);
  expect(found).toMatchObject({
    status: 0,
    out: "--cobs --crc CRC-32/ISCSI --type Reading  # 100% of 1000 frames\n",
    errors: "",
  });
  expect(postcard(`decode ${FIRMWARE} ${firstFlags(found)}`, CAPTURE).status).toBe(0);
});

const WAYS = Object.keys(FRAMINGS).flatMap((framing) => Object.keys(CHECKSUMS).map((checksum) => [framing, checksum]));

test.for(WAYS)("finds %s %s with no schema", ([framing, checksum]) => {
  const found = postcard("detect", Buffer.concat(framesOf(framing, checksum)));
  expect(firstFlags(found)).toBe(spelled(framing, checksum));
  expect(found.out).toContain("100%");
});

test.for(WAYS.filter((_, index) => index % 3 === 0))(
  "finds %s %s past a cut start and damage",
  ([framing, checksum]) => {
    const frames = framesOf(framing, checksum).map((frame, index) =>
      index % 10 === 7 ? Buffer.concat([frame.subarray(0, 5), frame.subarray(8)]) : frame,
    );
    const found = postcard(`detect ${FIRMWARE}`, Buffer.concat(frames).subarray(6));
    expect(firstFlags(found)).toBe(spelled(framing, checksum, "--type Reading"));
    const share = Number(/(\d+)%/.exec(found.out)[1]);
    expect(share).toBeGreaterThan(75);
    expect(share).toBeLessThan(95);
  },
);

test.for(["", "--crc CRC-16/MODBUS"])("finds the type of messages with no frames, and %j", (checksum) => {
  const input = Buffer.concat(MESSAGES.flatMap((message) => [message, CHECKSUMS[checksum](message)]));
  expect(firstFlags(postcard(`detect ${FIRMWARE}`, input))).toBe(spelled(checksum, "--type Reading"));
});

test("says where a dropped byte makes decode lose its place, and the remedy works", () => {
  const frames = framesOf("--prefix u16le", "--crc CRC-16/MODBUS").slice(0, 50);
  const input = Buffer.concat(frames.with(20, frames[20].subarray(0, -1)));
  const found = postcard(`detect ${FIRMWARE}`, input);
  const [, from] = /loses its place.*tail -c \+(\d+)/.exec(found.errors);
  const { status, out } = postcard(`decode ${FIRMWARE} ${firstFlags(found)}`, input.subarray(from - 1));
  expect([status, out.match(/\n/g).length]).toEqual([0, 29]);
});

test("finds the checksum of one frame that repeats, given its type", () => {
  const [frame] = framesOf("--cobs", "--crc CRC-16/MODBUS");
  const input = Buffer.concat(new Array(200).fill(frame)).subarray(3);
  expect(firstFlags(postcard(`detect ${FIRMWARE}`, input))).toBe("--cobs --crc CRC-16/MODBUS --type Reading");
  expect(firstFlags(postcard("detect", Buffer.from("010100".repeat(200), "hex")))).toBe("--cobs");
});

test("leaves out the erased flash after the frames", () => {
  const input = Buffer.concat([
    ...framesOf("--prefix u8", "--crc CRC-16/MODBUS").slice(0, 50),
    Buffer.alloc(60_000, 0xff),
  ]);
  expect(postcard(`detect ${FIRMWARE}`, input)).toMatchObject({
    out: expect.stringMatching(/^--prefix u8 --crc CRC-16\/MODBUS --type Reading +# 100% of 50 frames/),
    errors: expect.stringContaining("--count"),
  });
});

test("with --lines, finds the checksum and the type of each line", () => {
  const lines = MESSAGES.slice(0, 20).map((message) => Buffer.concat([message, integer(modbus(message), 2, "LE")]));
  const text = lines.map((line) => `rx: ${line.toString("hex")}\n`).join("");
  expect(firstFlags(postcard(`detect ${FIRMWARE} --lines`, text))).toBe("--lines --crc CRC-16/MODBUS --type Reading");
});

test("reads pasted text", () => {
  const text = CAPTURE.subarray(0, 400).toString("hex").replace(/../g, "$& ");
  expect(firstFlags(postcard("detect --hex", text))).toBe("--cobs --crc CRC-32/ISCSI");
});

test.for([16, 300, 5000, 1_000_000])("finds nothing in %i random bytes", (size) => {
  const random = seeded(size);
  const input = Uint8Array.from({ length: size }, () => random.between(0, 255));
  for (const schema of ["", FIRMWARE]) {
    expect(postcard(`detect ${schema}`, input)).toMatchObject({
      status: 1,
      out: "",
      errors: expect.stringContaining("nothing fits"),
    });
  }
});

test.for([
  ["zeros", Buffer.alloc(4096)],
  ["erased flash", Buffer.alloc(4096, 0xff)],
  ["a table of numbers", Array.from({ length: 3000 }, (_, row) => `${row},21.5,${row % 7}\n`).join("")],
  ["a counter", Buffer.from(Uint32Array.from({ length: 5000 }, (_, count) => count).buffer)],
  ["prose", readFileSync("LICENSE")],
])("finds nothing in %s", ([, input]) => {
  expect(postcard("detect", input)).toMatchObject({ status: 1, out: "" });
  expect(postcard(`detect ${FIRMWARE}`, input)).toMatchObject({ status: 1, out: "" });
});
