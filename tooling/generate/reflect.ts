/** A CRC's parameter with its `width` bits in reverse order, as a reflected algorithm's register holds it. */
export function reflect(word: number | bigint, width: number): bigint {
  return BigInt(`0b${[...word.toString(2).padStart(width, "0")].reverse().join("")}`);
}
