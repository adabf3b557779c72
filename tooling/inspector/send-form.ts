// Sends a message to the connected port. What a device takes is often another type than what it sends.

import { encode } from "../../bindings/engine/encode.js";
import { showBytes } from "../../bindings/wording.js";
import type { Catalogue } from "../catalogue.js";
import { InputError } from "../input/input-error.js";
import { parse } from "../input/json.js";
import { fromJson, jsonPlan } from "../json/plans.js";
import { byId, report } from "./dom.js";
import type { Chosen } from "./schema-form.js";
import { codecOptionsOf } from "./settings.js";
import { settings } from "./store.js";
import { counted, shown } from "./wording.js";

/** Returns a function that is told of the types whenever they change. */
export function sendForm(write: (bytes: Uint8Array) => Promise<void>): (chosen: Chosen | undefined) => void {
  const typeMenu = byId<HTMLSelectElement>("send-type");
  let catalogue: Catalogue | undefined;
  /** Until the user picks one, it is the type that is shown. */
  let picked = "";

  async function send(): Promise<void> {
    byId("sent").textContent = "";
    if (!catalogue) throw new Error("there is no type to send");
    const value = parse(byId<HTMLInputElement>("send-json").value, 1);
    if (value instanceof InputError) throw new Error(value.reason);
    const plan = fromJson(jsonPlan(catalogue.get(typeMenu.value), codecOptionsOf(settings, false), true));
    const bytes = encode(plan, value.tree);
    await write(bytes);
    report("source-error");
    byId("sent").textContent = `Sent ${counted(bytes.length, "byte")}: ${shown(showBytes(bytes), 96)}`;
  }

  typeMenu.addEventListener("change", () => {
    picked = typeMenu.value;
  });
  byId("send-form").addEventListener("submit", (event) => {
    event.preventDefault();
    send().catch((error: Error) => report("source-error", `Not sent: ${error.message}`));
  });

  return (chosen) => {
    catalogue = chosen?.catalogue;
    const names = chosen ? [...new Set([...chosen.catalogue.names, chosen.type])] : [];
    const wanted = names.includes(picked) ? picked : chosen?.type;
    typeMenu.replaceChildren(...names.map((name) => new Option(name, name, false, name === wanted)));
  };
}
