// The files of a built checkout of the package: this one, or the baseline that it is compared with.

import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const THIS_CHECKOUT: string = fileURLToPath(new URL("..", import.meta.url));

export function filesOf(checkout: string): { entry: URL; wasm: URL } {
  const inDist = (name: string): URL => pathToFileURL(resolve(checkout, "dist", name));
  return { entry: inDist("index.js"), wasm: inDist("postcard.wasm") };
}
