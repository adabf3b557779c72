// Builds the entries for workerd, which compiles neither WebAssembly nor JavaScript at run time. Each calls `init` as a
// side effect. package.json must list them in `sideEffects`, or a bundler would go straight to the plain entry.

import { writeFileSync } from "node:fs";

/** The entries that have no engine of their own, and those whose engines they run on. */
const SHARING: Record<string, string[]> = {
  rpc: ["index"],
  "msgpack-rpc": ["msgpack"],
  // Postcard's engine with a schema, and MessagePack's without one.
  json: ["index", "msgpack"],
};

export function buildForWorkerd(wires: string[]): void {
  for (const wire of wires) {
    const entry = wire === "postcard" ? "index" : wire;
    writeEntry(entry, [
      `import { init } from "./${entry}.js";`,
      `import module from "./${wire}.wasm";`,
      "init({ module, eval: false });",
    ]);
  }
  for (const [entry, others] of Object.entries(SHARING)) {
    const imports = others.map((other) => `import "./${other}.workerd.js";`);
    writeEntry(entry, imports);
  }
}

function writeEntry(entry: string, setUp: string[]): void {
  writeFileSync(`dist/${entry}.workerd.js`, [...setUp, `export * from "./${entry}.js";\n`].join("\n"));
}
