// Text that a device prints on the line that carries its frames, such as a boot log or a panic.

import { concatBytes } from "../input/concat.js";
import { withoutColours } from "../input/text.js";
import { remark } from "./terminal.js";

/** In bytes. A bad message keeps the same amount of its frame. */
const MAX_TAIL = 1024;
const QUIET_MS = 500;

const decoder = new TextDecoder();

export class DeviceText {
  /** What has come since the last COBS terminator. */
  #tail: Uint8Array = new Uint8Array(0);
  /** The part of it that has been shown. */
  #shown = "";
  #timer: NodeJS.Timeout | undefined;

  /** Shows any text in a bad frame. */
  show(bytes: Uint8Array | undefined): void {
    const text = textIn(bytes) ?? "";
    const fresh = text.startsWith(this.#shown) ? text.slice(this.#shown.length) : text;
    for (const line of fresh.split(/[\r\n]+/).filter(Boolean)) remark(`text: ${line}`);
    this.#shown = "";
  }

  /** Call this after each chunk of a COBS stream. No frame follows a panic, so its text is shown once the line is quiet. */
  follow(chunk: Uint8Array): void {
    const start = chunk.lastIndexOf(0) + 1;
    const fresh = chunk.subarray(start, start + MAX_TAIL);
    this.#tail = start ? Uint8Array.from(fresh) : concatBytes([this.#tail, fresh]).subarray(0, MAX_TAIL);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#showTail(), QUIET_MS).unref();
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #showTail(): void {
    const lines = this.#tail.subarray(0, this.#tail.lastIndexOf(0x0a) + 1);
    this.show(lines);
    this.#shown = textIn(lines) ?? "";
  }
}

/** The readable text at the start of a bad frame. Text has no COBS terminator, so the next frame may follow it. */
export function textIn(bytes: Uint8Array | undefined): string | undefined {
  if (!bytes || bytes.length < 4) return undefined;
  const all = withoutColours(decoder.decode(bytes));
  const start = /^(?:[^\p{C}\ufffd]|[\t\r\n])*/u.exec(all)?.[0] ?? "";
  const text = start === all ? all : start.slice(0, start.lastIndexOf("\n") + 1);
  return /\p{L}{2}/u.test(text) && text.trim().length >= (text.includes("\n") ? 2 : 6) ? text : undefined;
}
