import { quote } from "../../../bindings/wording.js";
import { InputError } from "../input-error.js";

/** Either alphabet, with or without padding. Several padded texts may follow one another. */
export function base64Bytes(text: string, line: number): number[] {
  return text
    .split(/\s+/)
    .map((word) => word.replace(/^b?(["'])(.*)\1,?$/, "$2"))
    .flatMap((word) => word.split(/(?<==)(?!=)/))
    .flatMap((part, index, all) => {
      const stray = /[^\w+/=-]/.exec(part)?.[0];
      if (stray) throw new InputError(line, `expected base64, found ${quote(stray)}`);
      const digits = part.replace(/=+$/, "");
      const isWhole =
        part.length % 4 === 0 ? part.length - digits.length < 3 : part === digits && index === all.length - 1;
      if (!isWhole || digits.length % 4 === 1)
        throw new InputError(line, `${quote(part)} is not whole base64; it may have been cut`);
      return Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (character) => character.charCodeAt(0));
    });
}

export function looksLikeBase64(text: string): boolean {
  return (
    /^[\w+/-]{2,}={0,2}$/.test(text) &&
    text.length % 4 === 0 &&
    (text.endsWith("=") || (/[g-z]/.test(text) && /[G-Z]/.test(text)))
  );
}
