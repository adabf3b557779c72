export { type RustOptions, type RustSchemas, schemasFromRust } from "./schemas.js";
