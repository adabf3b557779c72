/** Bytes to inspect. They are kept whole, so that other types or another framing can be tried on them. */
export interface Source {
  readonly name: string;
  /** While the source is live, more may be added at the end. */
  readonly bytes: Uint8Array;
  readonly isLive: boolean;
  /** Where a serial port lost or damaged bytes, in order. */
  readonly lineErrors: readonly { offset: number; cause: Error }[];
}

export function fixedSource(name: string, bytes: Uint8Array): Source {
  return { name, bytes, isLive: false, lineErrors: [] };
}
