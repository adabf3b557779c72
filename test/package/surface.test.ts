import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { postcard } from "../cli/run.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** The names that a declaration file or an AssemblyScript file exports, types included. */
function namesIn(file) {
  const text = readFileSync(file, "utf8");
  const listed = [...text.matchAll(/^export (?:type )?\{(.*?)\}/gms)].flatMap(([, list]) =>
    list.split(",").map((item) => item.trim().split(" ").at(-1)),
  );
  const declared = Array.from(
    text.matchAll(/^export (?:declare )?(?:const|function|class|interface|type) (\w+)/gm),
    ([, name]) => name,
  );
  const starred = [...text.matchAll(/^export \* from "(.*)\.js"/gm)].flatMap(([, path]) =>
    namesIn(new URL(`${path}.d.ts`, file)),
  );
  return [...new Set([...listed, ...declared, ...starred])].filter(Boolean).sort();
}

function commandsUnder(words) {
  const { out } = postcard(`${words} --help`);
  const flags = Array.from(out.matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm), ([, flag]) => flag.replace(", ", "|"));
  const commands = Array.from((out.split("Commands:")[1] ?? "").matchAll(/^ {2}(?!help)(\w+)/gm), ([, name]) => name);
  return [[`postcard ${words}`.trim(), flags], ...commands.flatMap((name) => commandsUnder(`${words} ${name}`.trim()))];
}

test("the public surface changes only on purpose", async () => {
  const inPackage = (path) => new URL(`../../${path}`, import.meta.url);
  const entries = Object.entries(manifest.exports).map(([name, { types }]) => [
    name,
    types?.includes("index") ? namesIn(inPackage(types)) : [],
  ]);
  const device = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync("dist/device.wasm"))).map(
    ({ name }) => name,
  );
  const all = [
    ...entries,
    ["assembly", namesIn(inPackage("assembly/index.ts"))],
    ["device.wasm", device.sort()],
    ...commandsUnder(""),
  ];
  const text = all.map(([title, names]) => [title, ...names].join("\n  ")).join("\n");
  await expect(`${text}\n`).toMatchFileSnapshot("surface.txt");
});
