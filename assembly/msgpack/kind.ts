// A published path, which programs may import.

export { Kind } from "../wire/kind";
