import { PREFIXES } from "../../bindings/options.js";
import { crcCatalogue, showCrcName } from "../crc-names.js";
import { byId } from "./dom.js";
import { bind, change, settings } from "./store.js";

export function framingForm(onChange: () => void): void {
  byId("prefix").append(...PREFIXES.map((prefix) => new Option(prefix)));
  byId("crc").append(...[...crcCatalogue().keys()].map((name) => new Option(showCrcName(name), name)));
  // A message has COBS or a length prefix, and never both.
  bind("cobs", "cobs", () => {
    if (settings.cobs) change({ prefix: "" });
    onChange();
  });
  bind("prefix", "prefix", () => {
    if (settings.prefix) change({ cobs: false });
    onChange();
  });
  bind("crc", "crc", onChange);
  bind("crc-order", "isHighByteFirst", onChange);
  bind("skip-trailing", "skipsTrailing", onChange);
  bind("fill-defaults", "fillDefaults", onChange);
}
