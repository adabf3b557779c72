/** Moves strings in and out of one buffer, by the host's fastest means. */
export interface Text {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  /** Returns the number of bytes written. */
  utf8Write(text: string, at: number, room: number): number;
  /** Writes UTF-16. The web has no call for that. */
  ucs2Write?(text: string, at: number, room: number): number;
}

export function textOver(buffer: ArrayBuffer): Text {
  // A Node `Buffer` has these very methods, and they cost half of what the web's do on short strings.
  const native = (globalThis as { Buffer?: { from(buffer: ArrayBuffer): Partial<Text> } }).Buffer?.from(buffer);
  if (native?.latin1Slice && native.ucs2Slice && native.utf8Write) {
    // Node 20 is slow to find them on the prototype.
    const { latin1Slice, ucs2Slice, utf8Write, ucs2Write } = native;
    return Object.assign(native, { latin1Slice, ucs2Slice, utf8Write, ucs2Write });
  }

  const bytes = new Uint8Array(buffer);
  const narrow = new TextDecoder();
  const wide = new TextDecoder("utf-16le", { ignoreBOM: true });
  const encoder = new TextEncoder();
  return {
    latin1Slice: (start, end) => narrow.decode(bytes.subarray(start, end)),
    ucs2Slice: (start, end) => wide.decode(bytes.subarray(start, end)),
    utf8Write: (text, at, room) => encoder.encodeInto(text, bytes.subarray(at, at + room)).written,
  };
}

/** UTF-8 cannot hold a lone surrogate, and encoders replace one silently. */
export function isWellFormed(text: string): boolean {
  return text.isWellFormed?.() ?? !/\p{Cs}/u.test(text);
}
