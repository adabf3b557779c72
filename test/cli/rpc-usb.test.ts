import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { environmentWith } from "../rpc/usb-fakes.cjs";
import { CLI } from "./run.js";

function run(line, devices, cli = CLI) {
  const options = { env: { ...process.env, ...environmentWith(devices) }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, "rpc", ...line.split(" ")], options);
  return { status, out: stdout, errors: stderr };
}

const failure = (status, text) => ({ status, out: "", errors: expect.stringContaining(text) });

test("it lists and calls the device with the given ids", () => {
  const devices = [{ productId: 1, isForbidden: true }, {}];
  expect(run("list --usb 16c0:27dd", devices).out).toContain("endpoint   led/set  u8 -> bool\n");
  expect(run("call led/set 7 --usb 0x16C0:0x27DD", devices)).toEqual({ status: 0, out: "true\n", errors: "" });
});

test("of several devices, it takes only the one whose serial number is given", () => {
  const devices = [{ serialNumber: "A1", isForbidden: true }, { serialNumber: "B:2" }];
  const choices = "choose from 16c0:27dd:A1, 16c0:27dd:B:2\n";
  expect(run("list --usb 16c0:27dd", devices)).toEqual(failure(2, `2 USB devices 16c0:27dd are attached; ${choices}`));
  expect(run("call led/set 0 --usb 16c0:27dd:B:2", devices).out).toBe("false\n");
  expect(run("list --usb 16c0:27dd:C", devices)).toEqual(failure(1, choices));
  expect(run("list --usb 16c0:27dd", [{}, {}])).toEqual(failure(2, "no serial number tells them apart"));
});

test("it says what is wrong with the address or the device", () => {
  expect(run("list --usb 16c0", [])).toEqual(failure(2, "--usb takes VID:PID in hex"));
  expect(run("list --usb 1:2 --serial none", [])).toEqual(failure(2, "give one of"));
  expect(run("list --usb 1:2", [])).toEqual(failure(1, "no USB device 1:2 is attached; check its cable\n"));
  expect(run("list --usb 1:2", [{}])).toEqual(failure(1, "or choose from 16c0:27dd\n"));
  expect(run("list --usb 16c0:27dd", [{ isBusy: true }])).toEqual(failure(1, "close any other program"));
});

test("a device that the user may not open gets the udev rule of the docs, on Linux", () => {
  const [rule] = /^SUBSYSTEM.*/m.exec(readFileSync("docs/reference/usb.md", "utf8"));
  const remedy = process.platform === "linux" ? `; put the udev rule ${rule} in` : "";
  expect(run("list --usb 16c0:27dd", [{ isForbidden: true }])).toEqual(failure(1, `denied (errno 13)${remedy}`));
});

test("without the usb package, it says how to get it", () => {
  const folder = mkdtempSync(join(tmpdir(), "postcard-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["dist", "package.json"]) cpSync(name, join(folder, name), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  expect(run("list --usb 1:2", [], join(folder, "dist/cli.js"))).toEqual(failure(2, "npm install usb"));
});
