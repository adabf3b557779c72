import { concatBytes } from "../input/concat.js";
import { HexReader, type Piece, type TextOptions } from "../input/hex.js";
import { InputError } from "../input/input-error.js";
import { counted } from "./wording.js";

/** Bytes to inspect. They are kept whole, so that other types or another framing can be tried on them. */
export interface Source {
  readonly name: string;
  /** While the source is live, more may be added at the end. */
  readonly bytes: Uint8Array;
  readonly isLive: boolean;
  /** Where a serial port lost or damaged bytes, in order. */
  readonly lineErrors: readonly { offset: number; cause: Error }[];
  readonly remark?: string | undefined;
  /** Set if it is text in which each line is one message. */
  readonly lines?: readonly Piece[] | undefined;
}

export function fixedSource(name: string, bytes: Uint8Array): Source {
  return { name, bytes, isLive: false, lineErrors: [] };
}

/** As with the command, what comes before a mistake is kept, and with `lines`, what comes after it too. */
export function textSource(
  name: string,
  text: string,
  options: TextOptions,
): { source: Source; mistakes: InputError[] } {
  const [pieces, mistakes]: [Piece[], InputError[]] = [[], []];
  const reader = new HexReader(options);
  let skipped = 0;
  try {
    for (const part of [text, undefined]) {
      for (const piece of reader.read(part)) {
        if (piece instanceof InputError) mistakes.push(piece);
        else if ("bytes" in piece) pieces.push(piece);
        else skipped++;
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    mistakes.push(error);
  }
  const bytes = concatBytes(pieces.map((piece) => piece.bytes));
  const remark = skipped ? `${counted(skipped, "line")} with no bytes passed over` : undefined;
  return { source: { ...fixedSource(name, bytes), remark, lines: options.lines ? pieces : undefined }, mistakes };
}
