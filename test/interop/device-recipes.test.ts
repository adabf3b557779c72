// The commands of docs/devices.md and docs/reference/c.md, as written, in a project that installed the packed package.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { machine } from "../device/machine.js";
import { examplesIn, expectedLines } from "../docs/examples.js";
import { emptyFolder, projectWith, run, tarball } from "./packed.js";
import { crateFolder } from "./peer.js";
import { rustHex } from "./rust-hex.js";

const PAGE = "docs/devices.md";
const project = projectWith(tarball());
const blocks = (word) => examplesIn(PAGE).filter(({ needs }) => needs === word);

function follow({ code }, environment = {}) {
  const env = { ...process.env, npm_config_prefer_offline: "true", ...environment };
  return execFileSync("sh", ["-ec", code], { cwd: project, env, encoding: "utf8", stdio: "pipe" });
}

/** Sends a `git clone` to a repository made of the WAMR source that cargo has, so that no test needs GitHub. */
function cloningLocally({ code }) {
  const [, tag, url] = code.match(/--branch (\S+) (https:\S+)/);
  const repository = emptyFolder();
  cpSync(`${crateFolder("wamrx-sys", "hosts")}/wasm-micro-runtime`, repository, { recursive: true });
  const commit = "git -c user.name=test -c user.email=test@example.com commit -qm test";
  run(repository, "sh", "-c", `git init -q && git add -Af && ${commit} && git tag ${tag}`);
  return { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: `url.file://${repository}.insteadOf`, GIT_CONFIG_VALUE_0: url };
}

test("the page has no commands but those that run here", () => {
  const commands = examplesIn(PAGE).filter(({ language }) => language === "sh");
  expect(commands.map(({ needs }) => needs)).toEqual(["wamr", "host", "telemetry", "asc", "firmware"]);
});

test("each source file that the page links to is in the package", () => {
  const links = Array.from(readFileSync(PAGE, "utf8").matchAll(/\]\(\.\.\/([^)#]+)/g), ([, path]) => path);
  expect(links).toContain("examples/wamr/host.c");
  expect(links.filter((path) => !existsSync(`${project}/node_modules/postcard-wasm/${path}`))).toEqual([]);
});

test("WAMR builds, and the C example writes the Rust crate's frame and reads it back", { timeout: 600_000 }, () => {
  const [[wamr], [host], [shown]] = ["wamr", "host", "host-output"].map(blocks);
  follow(wamr, cloningLocally(wamr));
  const options = { cobs: true, crc: { name: "CRC_32_ISCSI", width: 32 } };
  const frame = rustHex({ kind: "tuple", items: ["u32", "string"] }, ["300", "roof"], options);
  expect(shown.code).toBe(`${frame}\nid 300, label roof\n`);
  expect(follow(host)).toBe(shown.code);

  const strict = "-std=c99 -Wall -Wextra -Werror -fsyntax-only -Iinclude examples/wamr/host.c -isystem";
  expect(run(".", "gcc", ...strict.split(" "), `${project}/wamr/core/iwasm/include`)).toBe("");
});

test("the AssemblyScript recipe makes the very app that the build measures, and runs each example", () => {
  const [[telemetry], [asc], [firmware]] = ["telemetry", "asc", "firmware"].map(blocks);
  // Another version of the compiler may give other bytes.
  const { version } = JSON.parse(readFileSync("node_modules/assemblyscript/package.json", "utf8"));
  run(project, "npm", "pkg", "set", `devDependencies.assemblyscript=${version}`);
  follow(telemetry);
  follow(asc);
  expect(readFileSync(`${project}/app.wasm`)).toEqual(readFileSync("build/app/app.wasm"));

  follow(firmware);
  expect(blocks("assemblyscript")).not.toEqual([]);
  for (const example of blocks("assemblyscript")) {
    writeFileSync(`${project}/app.ts`, example.code);
    follow(asc);
    const app = machine(`${project}/app.wasm`);
    expect([String(app.call("main"))], example.name).toEqual(expectedLines(example));
    expect(app.exports.__heap_base.value).toBe(4096);
  }
});

test("the example of generated C prints what it says", () => {
  const [header, program, compile, ...others] = examplesIn("docs/reference/c.md");
  follow(header);
  writeFileSync(`${project}/main.c`, program.code);
  expect([follow({ code: `exec 2>&1; ${compile.code}` }), others]).toEqual([`${expectedLines(program)}\n`, []]);
});
