// From the Rust source and the framing that the user gives, to a plan.

import { Plan } from "../../bindings/engine/plan.js";
import { settle } from "../../bindings/options.js";
import { postcard } from "../../bindings/postcard/index.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import { crcCatalogue } from "../crc-names.js";
import { jsonNode } from "../json/codec.js";
import { schemasFromRust } from "../rust/index.js";
import { byId, report } from "./dom.js";

export interface Choices {
  rust: string;
  type?: string;
  cobs?: boolean;
  crc?: string;
}

const TYPING_MS = 200;

/** Returns a function that fills in the form. `onPlan` gets no plan while the form has an error. */
export function schemaForm(onPlan: (plan: Plan | undefined, type: string) => void): (choices: Choices) => void {
  const rust = byId<HTMLTextAreaElement>("rust");
  const type = byId<HTMLSelectElement>("type");
  const cobs = byId<HTMLInputElement>("cobs");
  const crc = byId<HTMLSelectElement>("crc");
  const crcs = crcCatalogue();
  crc.append(...[...crcs.keys()].map((name) => new Option(name)));
  /** It outlasts an edit during which the type is missing. */
  let wanted = "";
  let timer: number | undefined;

  function read(): Plan {
    const { names, get } = schemasFromRust(rust.value);
    type.replaceChildren(...names.map((name) => new Option(name)));
    if (!names.length) throw new Error("No type found. Paste a complete Rust struct or enum that serde can send.");
    // A message's type tends to come after the types that it holds.
    type.value = names.includes(wanted) ? wanted : names[names.length - 1];
    return new Plan(
      postcard,
      shapeOf(jsonNode(get(type.value))),
      settle({ cobs: cobs.checked, crc: crcs.get(crc.value) }),
    );
  }

  function update(): void {
    window.clearTimeout(timer);
    let plan: Plan | undefined;
    try {
      plan = read();
      report("schema-error");
    } catch (error) {
      // The reader's own remedies are for the command, with its folders and flags.
      const remedy = "define it here, as in `type Instant = u64;`";
      report(
        "schema-error",
        (error as Error).message.replace(/(give the crate's folder, or )?supply its schema with --assume.*/, remedy),
      );
    }
    onPlan(plan, type.value);
  }

  rust.addEventListener("input", () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(update, TYPING_MS);
  });
  type.addEventListener("change", () => {
    wanted = type.value;
  });
  for (const control of [type, cobs, crc]) control.addEventListener("change", update);

  return (choices) => {
    rust.value = choices.rust;
    wanted = choices.type ?? wanted;
    cobs.checked = choices.cobs ?? cobs.checked;
    crc.value = choices.crc ?? crc.value;
    update();
  };
}
