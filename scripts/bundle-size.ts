import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const ONE_STRUCT = `
  import * as p from "postcard-wasm";
  const Mode = p.enum({ Idle: null, Run: p.u16, Move: [p.i16, p.i16], Fault: { code: p.u8 } });
  const codec = p.codec(p.struct({ id: p.u64, mode: Mode, label: p.option(p.string), samples: p.seq(p.f32) }));
  console.log(codec.decode(codec.encode({ id: 1n, mode: { tag: "Idle" }, label: null, samples: [] })).id);`;

/** A minified program, with all that it imports, and its gzipped size. */
export function bundle(program: string = ONE_STRUCT): { code: string; gzipped: number } {
  const stdin = { contents: program, resolveDir: process.cwd() };
  const code = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text;
  return { code, gzipped: gzipSync(code).length };
}
