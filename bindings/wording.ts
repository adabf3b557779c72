// How error messages name things. Names and values may come from a device, and messages go to
// terminals, so nothing here lets a line break or a control character through.

const SHOWN_CHARACTERS = 60;

/** Escapes control characters, line separators and the marks that reorder text. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function quote(text: string): string {
  return printable(JSON.stringify(shorten(text, SHOWN_CHARACTERS)));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function showBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** What kind of object this is, as in `Uint8Array`. Unlike `instanceof`, it holds across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function showValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${shorten(String(value), SHOWN_CHARACTERS)}n`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value !== "object" || value === null) return String(value);
  return tagOf(value) === "Object" ? "an object" : `an instance of ${printable(tagOf(value))}`;
}

/** What someone else's code threw. */
export function showThrown(thrown: unknown): string {
  return thrown instanceof Error ? printable(shorten(String(thrown), 4 * SHOWN_CHARACTERS)) : showValue(thrown);
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}...` : text;
}
