// The settings of this page, which the browser keeps across a reload.

import { byId } from "./dom.js";
import { DEFAULTS, type Settings, type Start } from "./settings.js";

const KEY = "postcard-inspector-1";

/** Longer pasted text would leave no room in the browser's store for the types. */
const MAX_STORED_HEX = 1 << 20;

export const start: Start | null = JSON.parse(byId("start").textContent || "null");

/** Each tab has its own copy for a reload. A new tab starts from the last change in any. */
function stored(): Partial<Settings> {
  try {
    const kept = Object.entries(JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "{}"));
    return Object.fromEntries(
      kept.filter(([key, value]) => value?.constructor === DEFAULTS[key as keyof Settings]?.constructor),
    );
  } catch {
    return {};
  }
}

const kept = stored();
/** What the command was given comes first, but a reload must not undo the changes made since. */
const before = { ...kept, ...(start?.run !== kept.run && start?.settings) };

export const isFirstVisit: boolean = !Object.keys(before).length;
export const settings: Settings = { ...DEFAULTS, ...before, run: start?.run ?? "" };

const refreshers: (() => void)[] = [];

/** Every bound control shows the change. Nothing is decoded again until the caller asks for that. */
export function change(some: Partial<Settings>): void {
  Object.assign(settings, some);
  for (const refresh of refreshers) refresh();
  const isShort = settings.hex.length <= MAX_STORED_HEX;
  try {
    const text = JSON.stringify(isShort ? settings : { ...settings, hex: "" });
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, text);
    byId("unsaved").hidden = isShort;
  } catch {
    byId("unsaved").hidden = false;
  }
}

/** Ties a control to a setting, both ways. */
export function bind(id: string, key: keyof Settings, onChange: () => void = () => undefined): void {
  const control = byId<HTMLInputElement>(id);
  const property = control.type === "checkbox" ? "checked" : "value";
  const refresh = (): void => {
    if (control[property] !== settings[key]) Object.assign(control, { [property]: settings[key] });
  };
  refreshers.push(refresh);
  refresh();
  control.addEventListener("input", () => {
    change({ [key]: control[property] });
    onChange();
  });
}
