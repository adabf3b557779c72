// Support code comes in pieces, and a generated file has only those that it uses.

export interface Piece {
  /** What it defines. */
  names: string[];
  code: string;
}

/** The pieces that some code names, directly or not, in their own order. The language is JavaScript or C. */
export function piecesReachedFrom<P extends Piece>(code: string, pieces: P[]): P[] {
  const byName = new Map(pieces.flatMap((piece) => piece.names.map((name) => [name, piece])));
  const reached = new Set<P>();
  function visit(source: string): void {
    // Strings, comments, keys and properties match too, whole, so that no word inside them does.
    for (const [word] of source.matchAll(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\/|\w+:|\.?\w+/g)) {
      const piece = byName.get(word);
      if (!piece || reached.has(piece)) continue;
      reached.add(piece);
      visit(piece.code);
    }
  }
  visit(code);
  return pieces.filter((piece) => reached.has(piece));
}
