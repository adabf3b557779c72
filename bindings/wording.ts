// How error messages name things. Names and values may come from a device, and messages go to
// terminals, so nothing here lets a line break or a control character through.

const SHOWN_CHARACTERS = 60;
const LIST_CHARACTERS = 360;
const REASON_CHARACTERS = 500;

/** Escapes control characters, line separators and the marks that reorder text. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function quote(text: string): string {
  // An escape takes up to six characters, so the escaped text has a bound of its own.
  return abridge(printable(JSON.stringify(shorten(text))), 2 * SHOWN_CHARACTERS);
}

/** As many of the names as fit in a line, and a count of the rest. */
export function showNames(names: readonly string[]): string {
  const shown: string[] = [];
  for (const name of names) {
    if (shown.join(", ").length > LIST_CHARACTERS - SHOWN_CHARACTERS) break;
    shown.push(printable(shorten(name)));
  }
  return shown.join(", ") + (shown.length < names.length ? ` and ${names.length - shown.length} more` : "");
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
  if (typeof value === "bigint") return `${shorten(String(value))}n`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value !== "object" || value === null) return String(value);
  return tagOf(value) === "Object" ? "an object" : `an instance of ${printable(shorten(tagOf(value)))}`;
}

/** Unlike `instanceof`, it holds for an error of another realm, such as one that Node throws into Jest's sandbox. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || ["Error", "DOMException"].includes(tagOf(value));
}

/** What someone else's code threw. */
export function showThrown(thrown: unknown): string {
  return isError(thrown) ? showText(String(thrown)) : showValue(thrown);
}

/** Words that someone else wrote, as one short line. */
export function showText(text: string): string {
  return shorten(printable(shorten(text, 4 * SHOWN_CHARACTERS)), 4 * SHOWN_CHARACTERS);
}

/**
 * Leaves out the middle of a long text. A reason says at its start what was expected, and at its end what was found
 * or what to do. No regular expression here: see `isStackOverflow`.
 */
export function abridge(text: string, length: number = REASON_CHARACTERS): string {
  if (text.length <= length) return text;
  return `${text.slice(0, cutAt(text, length / 2))}...${text.slice(cutAt(text, text.length - length / 2))}`;
}

export function shorten(text: string, length: number = SHOWN_CHARACTERS): string {
  return text.length > length ? `${text.slice(0, cutAt(text, length))}...` : text;
}

/** A cut at `index`, or just before it where that would part a surrogate pair. */
function cutAt(text: string, index: number): number {
  return (text.codePointAt(index - 1) ?? 0) > 0xffff ? index - 1 : index;
}
