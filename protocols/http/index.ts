export { HttpError } from "./http-error.js";
export { type Negotiated, negotiate } from "./negotiate.js";
