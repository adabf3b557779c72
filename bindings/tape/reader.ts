import { type Text, textOver } from "./text.js";

/**
 * A pool becomes JavaScript strings in pieces of this many bytes, and each value is cut from a piece.
 * A substring keeps its whole piece alive, so pieces stay small.
 */
const PIECE = 2048;

/** A decoded message in the engine's memory, and a place in its tape. `abi.ts` has the layout. */
export class TapeReader {
  readonly view: DataView;
  readonly memory: Uint8Array;
  /** The address of the next slot. */
  at = 0;
  /** The transforms begun in this message. If one throws, this says which. */
  transforms = 0;

  private readonly text: Text;
  private narrowEnd = 0;
  private narrowPiece = "";
  private narrowPieceStart = 0;
  private narrowPieceEnd = 0;
  private wideEnd = 0;
  private widePiece = "";
  private widePieceStart = 0;
  private widePieceEnd = 0;

  constructor(buffer: ArrayBuffer) {
    this.view = new DataView(buffer);
    this.memory = new Uint8Array(buffer);
    this.text = textOver(buffer);
  }

  /** Starts on newly filled pools. Their strings must then be read in order. */
  openPools(narrowEnd: number, wideEnd: number): void {
    this.narrowEnd = narrowEnd;
    this.wideEnd = wideEnd;
    this.narrowPieceEnd = 0;
    this.widePieceEnd = 0;
  }

  /** Steps over `size` bytes, and returns their address. */
  take(size: number): number {
    const at = this.at;
    this.at = at + size;
    return at;
  }

  /** A count or a variant's index. */
  index(): number {
    return this.view.getUint32(this.take(4), true);
  }

  bytesAt(slot: number): Uint8Array {
    return this.memory.slice(this.view.getInt32(slot, true), this.view.getInt32(slot + 4, true));
  }

  stringAt(slot: number): string {
    const start = this.view.getInt32(slot, true);
    const end = this.view.getInt32(slot + 4, true);
    if (end > this.narrowPieceEnd) {
      if (end > this.narrowEnd) return this.wideString(start, end);
      if (end - start > PIECE / 2) return this.text.latin1Slice(start, end);
      this.narrowPieceStart = start;
      this.narrowPieceEnd = Math.min(start + PIECE, this.narrowEnd);
      this.narrowPiece = this.text.latin1Slice(start, this.narrowPieceEnd);
    }
    return this.narrowPiece.substring(start - this.narrowPieceStart, end - this.narrowPieceStart);
  }

  private wideString(start: number, end: number): string {
    if (end > this.widePieceEnd) {
      if (end - start > PIECE / 2) return this.text.ucs2Slice(start, end);
      this.widePieceStart = start;
      this.widePieceEnd = Math.min(start + PIECE, this.wideEnd);
      this.widePiece = this.text.ucs2Slice(start, this.widePieceEnd);
    }
    return this.widePiece.substring((start - this.widePieceStart) >> 1, (end - this.widePieceStart) >> 1);
  }
}
