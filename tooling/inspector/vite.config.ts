import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  cacheDir: "../../build/inspector-cache",
  server: { host: "localhost" },
  build: { outDir: "../../build/inspector", emptyOutDir: true },
});
