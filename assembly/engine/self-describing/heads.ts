// The parts of a format's `In` that only some formats have. Each function here costs the others nothing.

import { skipDefinite } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";

export function hasTags<In>(): bool {
  return isDefined(changetype<In>(0).nextRawHead);
}

/** As `nextHead`, but a tag is a head of its own. */
export function rawHead<In>(reader: In): Kind {
  if (isDefined(reader.nextRawHead)) return inline.always(reader.nextRawHead());
  else return inline.always(reader.nextHead());
}

/** Where the value at the cursor starts. */
export function startOf<In>(reader: In): usize {
  if (isDefined(reader.passBreaks)) reader.passBreaks();
  return reader.input.cursor;
}

/** Where the value that has just been read from `start` ends. */
export function endOf<In>(reader: In, start: usize): usize {
  if (isDefined(reader.endOf)) return reader.endOf(start);
  else return reader.input.cursor;
}

/** Whether the last head starts a time, for `asTimestamp` to read. */
export function findTime<In>(reader: In): bool {
  if (isDefined(reader.nextRawHead)) return reader.isTime();
  else return reader.kind === Kind.Ext && reader.span() !== 0 && reader.isTime();
}

/** Steps over one value of the engine's own output, however deep. */
export function pass<In>(reader: In): void {
  if (isDefined(reader.pass)) reader.pass();
  else skipDefinite<In>(reader);
}
