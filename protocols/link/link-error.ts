import { brand } from "../../bindings/brand.js";
import { abridge } from "../../bindings/wording.js";

/** A call that got no answer, or discovery that got only a part of one. */
export class LinkError extends Error {
  constructor(
    readonly code: "Closed" | "Timeout" | "Busy" | "LostData",
    reason: string,
    options?: ErrorOptions,
  ) {
    super(`${code}: ${abridge(reason)}`, options);
    this.name = "LinkError";
  }
}
brand(LinkError, "LinkError");
