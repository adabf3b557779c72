// What the project's own tests and benchmarks reach inside the built package. No export of package.json leads here.

export { FastPath, realUse } from "./engine/fast-path.js";
