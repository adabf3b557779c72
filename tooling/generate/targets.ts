// What `postcard gen` can write.

import type { CodecOptions } from "../../bindings/options.js";
import { schemaToJson } from "../../bindings/schema/to-json.js";
import type { Schema } from "../../bindings/schema/types.js";
import { generateAssemblyScript } from "./assemblyscript/index.js";
import { generateC } from "./c/index.js";
import type { Root } from "./definitions.js";
import { generateEspruino } from "./espruino/index.js";
import type { Preface } from "./preface.js";
import { generateTypeScript, type Route } from "./typescript/index.js";

export interface Target {
  /** Throws `BadSchema` for a type that the language cannot have. */
  generate(roots: Root[], framing: CodecOptions, preface: Preface, routes: Route[]): string;
  /** Whether it writes a postcard codec, and not only a schema. */
  isCodec?: true;
  /** Whether its frames are only COBS, and its checksums only as the Rust crate sends them. */
  hasCrateFraming?: true;
}

export const TARGETS: Record<string, Target> = {
  ts: { generate: generateTypeScript },
  c: { generate: generateC, isCodec: true },
  assemblyscript: { generate: generateAssemblyScript, isCodec: true, hasCrateFraming: true },
  espruino: { generate: generateEspruino, isCodec: true, hasCrateFraming: true },
  json: { generate: ([{ node }]) => `${JSON.stringify(schemaToJson(node as unknown as Schema), undefined, 2)}\n` },
};
