import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  cacheDir: "../../build/inspector-cache",
  resolve: { alias: { "csv-stringify/sync": "csv-stringify/browser/esm/sync" } },
  server: { host: "localhost" },
  build: { outDir: "../../build/inspector", emptyOutDir: true, license: { fileName: "licenses.md" } },
});
