// The files that hold the types, their features, and the choice of a type.

import { printable } from "../../bindings/wording.js";
import { type Catalogue, NoSuchType, showWarning } from "../catalogue.js";
import { byId, element, report } from "./dom.js";
import { bind, change, settings } from "./store.js";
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
      report("schema-error", forThePage((error as Error).message));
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
    const type = found ? typeIn(found) : "";
    if (type && ![...typeMenu.options].some(({ value }) => value === type)) typeMenu.append(new Option(type));
    typeMenu.value = type;
    const read = (): unknown => {
      if (!type) throw new Error("No type found. Paste a complete Rust struct or enum that serde can send.");
      return found?.get(type);
    };
    const isRead = !!found && !!attempt(read);
    const warnings = (found?.warnings?.() ?? []).map((warning) => forThePage(showWarning(warning)));
    if (type && settings.type && type !== settings.type)
      warnings.unshift(printable(`There is no type ${settings.type} here, so ${type} is shown.`));
    byId("warnings").replaceChildren(...warnings.map((warning) => element("li", "", warning)));
    onChoice(found && { catalogue: found, type, isRead });
  }

  function showFeatures(): void {
    const { features } = settings;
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

  function readAfterTyping(): void {
    window.clearTimeout(timer);
    timer = window.setTimeout(readFiles, TYPING_MS);
  }

  function showFile(): void {
    text.value = settings.files[fileMenu.value] ?? "";
  }

  text.addEventListener("input", () => {
    change({ files: { ...settings.files, [fileMenu.value || PASTED]: text.value } });
    readAfterTyping();
  });
  for (const key of ["assume", "cfg", "limits"] as const) bind(key, key, readAfterTyping);
  fileMenu.addEventListener("change", showFile);
  typeMenu.addEventListener("change", () => {
    change({ type: typeMenu.value });
    readType();
  });
  byId("features").addEventListener("change", ({ target }) => {
    const { value, checked } = target as HTMLInputElement;
    const others = settings.features.filter((name) => name !== value);
    change({ features: checked ? [...others, value] : others });
    readFiles();
  });

  return () => {
    const paths = Object.keys(settings.files);
    fileMenu.replaceChildren(...paths.map((path) => new Option(path, path, false, path === settings.root)));
    fileMenu.hidden = paths.length < 2;
    // An option that is set changes the values, so it must be in sight.
    byId<HTMLDetailsElement>("options").open = !!(settings.assume || settings.cfg || settings.limits);
    showFile();
    readFiles();
  };
}

/** The chosen type may be any that Rust could name, such as an alias or `Vec<Reading>`. */
function typeIn(catalogue: Catalogue): string {
  // A message's type tends to come after the types that it holds.
  const last = catalogue.names.at(-1) ?? "";
  try {
    return settings.type && catalogue.get(settings.type) ? settings.type : last;
  } catch (error) {
    return error instanceof NoSuchType ? last : settings.type;
  }
}

/** The reader's own remedies are for the command, with its folders and flags. */
function forThePage(message: string): string {
  return message
    .replace("give the crate's folder, or supply", "define it here, or supply")
    .replace("give the crate's folder", "add the file, or start `postcard inspector --schema` with the crate's folder")
    .replace("add --features", "tick")
    .replace("choose features with --features, or in `features`", "tick its feature")
    .replace(/,? or in `(types|cfg)`/, " under Options");
}
