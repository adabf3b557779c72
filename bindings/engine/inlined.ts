// WebAssembly as a string literal. Base64 would smear each byte over its neighbours, and gzip would
// then find few repeats. Here a byte is one digit, after a mark if it is 86 or more.

const DIGITS = 86;
const FIRST_DIGIT = 41;
/** Makes the commonest bytes lower-case letters, which gzip has short codes for among JavaScript. */
const TURN = 57;

/** "(" adds 86 to the next digit, and a space adds 172. */
export function toText(bytes: Uint8Array): string {
  const spell = (byte: number): string =>
    ["", "(", " "][Math.floor(byte / DIGITS)] + String.fromCharCode(FIRST_DIGIT + ((byte + TURN) % DIGITS));
  return Array.from(bytes, spell).join("");
}

export function fromText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < FIRST_DIGIT) bytes[size] = code > 32 ? DIGITS : 2 * DIGITS;
    else bytes[size++] += (code + (2 * DIGITS - FIRST_DIGIT - TURN)) % DIGITS;
  }
  return bytes.subarray(0, size);
}
