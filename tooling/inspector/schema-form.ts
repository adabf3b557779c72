// The files that hold the types, their features, and the choice of a type.

import { type Catalogue, showWarning } from "../catalogue.js";
import { byId, element, report } from "./dom.js";
import { change, settings } from "./store.js";
import { catalogueOf } from "./type-files.js";

const TYPING_MS = 200;

/** A pasted text is this file. */
const PASTED = "types.rs";

export interface Chosen {
  catalogue: Catalogue;
  type: string;
  /** False if the type is refused, though others may be sound. */
  isRead: boolean;
}

/** Returns a function that shows the settings anew. `onChoice` gets nothing while the source has no types. */
export function schemaForm(onChoice: (chosen: Chosen | undefined) => void): () => void {
  const text = byId<HTMLTextAreaElement>("rust");
  const fileMenu = byId<HTMLSelectElement>("files");
  const typeMenu = byId<HTMLSelectElement>("type");
  let catalogue: Catalogue | undefined;
  let timer: number | undefined;

  function attempt<T>(step: () => T): T | undefined {
    try {
      report("schema-error");
      return step();
    } catch (error) {
      // The reader's own remedies are for the command, with its folders and flags.
      const remedy = "define it here, as in `type Instant = u64;`, or add the file that has it";
      const { message } = error as Error;
      report(
        "schema-error",
        message.replace(/(give the crate's folder, or )?supply its schema with --assume.*/, remedy),
      );
      return undefined;
    }
  }

  function readFiles(): void {
    window.clearTimeout(timer);
    catalogue = attempt(() => catalogueOf(settings));
    typeMenu.replaceChildren(...(catalogue?.names ?? []).map((name) => new Option(name)));
    showFeatures();
    readType();
  }

  function readType(): void {
    const found = catalogue;
    const isRead =
      !!found &&
      !!attempt(() => {
        // The command may have been given any Rust type, such as `Vec<Reading>`.
        const isWanted = found.names.includes(settings.type) || /^[a-z([]|</.test(settings.type);
        // A message's type tends to come after the types that it holds.
        const name = isWanted ? settings.type : found.names.at(-1);
        if (!name) throw new Error("No type found. Paste a complete Rust struct or enum that serde can send.");
        if (![...typeMenu.options].some(({ value }) => value === name)) typeMenu.append(new Option(name));
        typeMenu.value = name;
        return found.get(name);
      });
    const warnings = (found?.warnings?.() ?? []).map((warning) =>
      showWarning(warning).replace("add --features", "tick"),
    );
    byId("warnings").replaceChildren(...warnings.map((warning) => element("li", "", warning)));
    onChoice(found && { catalogue: found, type: typeMenu.value, isRead });
  }

  function showFeatures(): void {
    const { features } = settings.rust;
    // One that was asked for stays in the list, so that it can be switched off if the files no longer have it.
    const asked = features.filter((name) => name !== "default").map((name): [string, boolean] => [name, true]);
    const switches = [...new Map([...(catalogue?.features?.() ?? []), ...asked])].map(([name, isOn]) => {
      const isImplied = isOn && !features.includes(name);
      const box = Object.assign(document.createElement("input"), { type: "checkbox", value: name, checked: isOn });
      box.disabled = isImplied;
      return Object.assign(element("label", "", box, name), { title: isImplied ? "Another feature turns it on" : "" });
    });
    const focused = (document.activeElement as HTMLInputElement | null)?.closest("#features input");
    byId("features").replaceChildren(...switches);
    byId("features").hidden = !switches.length;
    for (const box of byId("features").querySelectorAll("input")) {
      if (box.value === (focused as HTMLInputElement | null)?.value) box.focus();
    }
  }

  function showFile(): void {
    text.value = settings.files[fileMenu.value] ?? "";
  }

  text.addEventListener("input", () => {
    change({ files: { ...settings.files, [fileMenu.value || PASTED]: text.value } });
    window.clearTimeout(timer);
    timer = window.setTimeout(readFiles, TYPING_MS);
  });
  fileMenu.addEventListener("change", showFile);
  typeMenu.addEventListener("change", () => {
    change({ type: typeMenu.value });
    readType();
  });
  byId("features").addEventListener("change", ({ target }) => {
    const { value, checked } = target as HTMLInputElement;
    const others = settings.rust.features.filter((name) => name !== value);
    change({ rust: { ...settings.rust, features: checked ? [...others, value] : others } });
    readFiles();
  });

  return () => {
    const paths = Object.keys(settings.files);
    fileMenu.replaceChildren(...paths.map((path) => new Option(path, path, false, path === settings.root)));
    fileMenu.hidden = paths.length < 2;
    showFile();
    readFiles();
  };
}
