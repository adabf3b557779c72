// A project that runs exercise.js, and what that must give on every host.

import { copyFileSync } from "node:fs";
import { examplesIn } from "../docs/examples.js";
import { projectWith, tarball } from "./packed.js";

const decoded = { id: 300, name: "aé日🦀", level: 1.5, total: "bigint 18446744073709551615" };
const failure = { isOurs: true, path: ["name"] };

export const ON_THIS_THREAD = {
  decoded,
  encoded: "ac020a61c3a9e697a5f09fa680010000c03fffffffffffffffffff01",
  long: ["abc".repeat(100), "é".repeat(150), "日".repeat(100)].map((text) => [
    text,
    `ac02${Buffer.from(text).toString("hex")}`,
  ]),
  used: [`021e${"61".repeat(30)}02c3a9`, { isOurs: true, path: [1] }],
  packed: [{ a: "é" }, "91cd012c"],
  json: ["18446744073709551615", [1]],
  failure,
};
export const THROUGH_POOL = {
  decoded,
  columns: ["Uint16Array 300,1", "Int8Array -1,2"],
  frames: [
    { x: 300, y: -1 },
    { x: 1, y: 2 },
  ],
  failure,
};

export function projectToExercise() {
  const project = projectWith(tarball());
  copyFileSync("test/interop/exercise.js", `${project}/exercise.js`);
  return project;
}

/** The block of the manual's page on hosts that is marked with this word. */
export function documented(word) {
  return examplesIn("docs/reference/hosts.md").find(({ needs }) => needs === word);
}
