import { printable } from "../../bindings/wording.js";

const digits = new Intl.NumberFormat("en-US");

export function grouped(count: number): string {
  return digits.format(count);
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Decoded text, cut to a length and without the characters that would hide or reorder its neighbours. */
export function shown(text: string, length: number): string {
  return printable(text.length > length ? `${text.slice(0, length)}…` : text);
}
