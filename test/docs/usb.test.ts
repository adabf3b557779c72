import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "../cli/run.js";
import { environmentWith } from "../rpc/usb-fakes.cjs";
import { examplesIn, expectedLines, PAGES, saveExample } from "./examples.js";
import { checkSession } from "./sessions.js";

const examples = PAGES.flatMap(examplesIn);
const find = (language, needs) => examples.find((one) => one.language === language && one.needs === needs);

function checkProgram(example, ...flags) {
  const env = { ...process.env, ...environmentWith([{}]), FORCE_COLOR: "0" };
  const output = execFileSync(process.execPath, ["--import", "tsx", ...flags, saveExample(example)], { env });
  expect(String(output)).toBe(`${expectedLines(example).join("\n")}\n`);
}

test("the Node recipe calls a device through the usb package", () => {
  checkProgram(find("ts", "usb"));
});

test("the page's recipe calls a device after a click", () => {
  const folder = folderWith({
    "page.mjs": `import fakes from "../../test/rpc/usb-fakes.cjs";
      const usb = { requestDevice: async () => new fakes.WebUsbDevice(fakes.ledBus()) };
      Object.defineProperty(globalThis, "navigator", { value: { usb } });
      globalThis.document = { querySelector: () => ({ addEventListener: (_, click) => click() }) };`,
  });
  checkProgram(find("ts", "webusb"), "--import", pathToFileURL(resolve(folder, "page.mjs")).href);
});

test("the session with --usb shows what it prints", () => {
  checkSession(find("console", "usb").code, ".", environmentWith([{}]));
});
