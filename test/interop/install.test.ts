import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { machine } from "../device/machine.js";
import { emptyFolder, projectWith, run, tarball } from "./packed.js";

const DECODE = "console.log(p.codec(p.struct({ id: p.u32 })).decode(Uint8Array.of(0xac, 2)))";

function expectToDecode(project) {
  expect(run(project, "node", "--input-type=module", "--eval", `import * as p from "postcard-wasm"; ${DECODE}`)).toBe(
    "{ id: 300 }",
  );
  expect(run(project, "node", "--input-type=commonjs", "--eval", `const p = require("postcard-wasm"); ${DECODE}`)).toBe(
    "{ id: 300 }",
  );
}

test("the packed package is clean under publint and attw, and decodes once installed", () => {
  const file = tarball();
  expect(run(".", "npx", "publint", "run", file, "--strict")).toContain("All good");
  expect(run(".", "npx", "attw", file)).toContain("No problems found");
  const project = projectWith(file);
  expectToDecode(project);

  // A Node program has no DOM library, and may check the package's declarations too.
  const entries = [
    "",
    "/worker",
    "/rpc",
    "/msgpack",
    "/cbor",
    "/binc",
    "/simple",
    "/json",
    "/rust",
    "/msgpack-rpc",
    "/http",
  ];
  writeFileSync(
    `${project}/all.mts`,
    entries.map((entry, index) => `export * as e${index} from "postcard-wasm${entry}";`).join("\n"),
  );
  const options = `--noEmit --strict --module nodenext --lib es2022 --types node --typeRoots ${resolve("node_modules/@types")}`;
  expect(run(project, resolve("node_modules/.bin/tsc"), ...options.split(" "), "all.mts")).toBe("");

  writeFileSync(`${project}/point.rs`, "struct Point { x: u16 }");
  expect(run(project, "npx", "postcard", "decode", "-s", "point.rs", "--hex", "ac02")).toBe('{"x":300}');
  run(project, "npx", "postcard", "gen", "-s", "point.rs", "--target", "assemblyscript", "-o", "point.ts");
  writeFileSync(
    `${project}/app.ts`,
    'import { Point } from "./point"; export function size(): i32 { return Point.create().size(); }',
  );
  run(project, resolve("node_modules/.bin/asc"), "app.ts", "-o", "app.wasm", "--use", "abort=");
  expect(machine(`${project}/app.wasm`).call("size")).toBe(1);
});

test("with source maps on, a stack names the TypeScript file and line, in each entry and in the CommonJS copy", () => {
  const project = projectWith(tarball());
  const cases = [
    ["", "entry.codec(entry.u8).decode(7)", "bindings/bytes.ts", "expected an ArrayBuffer"],
    ["/msgpack", "entry.decode(7)", "bindings/bytes.ts", "expected an ArrayBuffer"],
    ["/worker", "entry.pool({ size: 0 })", "bindings/worker/index.ts", "an integer from 1 up"],
    ["/rpc", "entry.overBytes(7)", "protocols/rpc/transports/bytes.ts", "checkArgument("],
    ["/rust", 'entry.schemasFromRust("struct A;").get("B")', "tooling/rust/catalogue.ts", "new NoSuchType("],
  ];
  for (const flags of [[], ["--no-experimental-require-module"]]) {
    for (const [entry, call, file, code] of cases) {
      const program = `const entry = require("postcard-wasm${entry}"); try { ${call} } catch (error) { console.log(error.stack) }`;
      const stack = run(project, "node", "--enable-source-maps", ...flags, "--input-type=commonjs", "--eval", program);
      const [, line] = stack.match(`/postcard-wasm/${file}:(\\d+)`) ?? [];
      expect(readFileSync(file, "utf8").split("\n")[line - 1], stack).toContain(code);
    }
  }
});

test("installed from a git URL, it builds itself and decodes", { timeout: 300_000 }, () => {
  const repository = emptyFolder();
  run(
    ".",
    "sh",
    "-c",
    `git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C ${repository}`,
  );
  run(
    repository,
    "sh",
    "-c",
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
  );
  expectToDecode(projectWith(`git+file://${repository}`));
});
