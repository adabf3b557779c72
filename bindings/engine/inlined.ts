// WebAssembly as a string literal. Base64 would smear each byte over its neighbours, and gzip would
// then find few repeats. Here a byte is one digit, after a mark for each 88 that it holds.

const DIGITS = 88;
const FIRST_DIGIT = 35;
/** Makes the commonest bytes lower-case letters, which gzip has short codes for among JavaScript. */
const TURN = 65;
/** "{" adds 88 to the next digit, and "|" adds 176. */
const LAST_DIGIT = FIRST_DIGIT + DIGITS - 1;

export function toText(bytes: Uint8Array): string {
  const spell = (byte: number): string =>
    ["", "{", "|"][Math.floor(byte / DIGITS)] + String.fromCharCode(FIRST_DIGIT + ((byte + TURN) % DIGITS));
  return Array.from(bytes, spell).join("");
}

export function fromText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > LAST_DIGIT) bytes[size] = DIGITS * (code - LAST_DIGIT);
    else bytes[size++] += (code - FIRST_DIGIT - TURN + DIGITS) % DIGITS;
  }
  return bytes.subarray(0, size);
}
