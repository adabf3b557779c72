// What a logger or a terminal program puts before the bytes on a line: times, levels and labels.

import { InputError } from "../input-error.js";

const DATE =
  /(\d\d-){1,2}\d\d(?=[ T]\d\d:\d\d:)|\d{4}[-/.]\d\d[-/.]\d\d|\d\d[-/.]\d\d[-/.]\d{4}|\d\d[/.]\d\d[/.]\d\d|(\d\d? )?(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) +\d{1,4}\b,?( \d{4})?/;
const CLOCK = /(\d+:)?\d\d?:[0-5]\d([.,]\d+)+|([01]?\d|2[0-3]):[0-5]\d:[0-6]\d(:\d{3})?/;
const ZONE = /(Z|[+-]\d\d:?\d\d| ?[AP]M| UTC)?/;
const LEVEL = /(trace|debug|dbg|info|inf|notice|warn|warning|wrn|error|err|fatal|verbose)\b/;
const END = /(:?\s+|:?$|\s*[,;|>]\s*)/;

const pattern = (...parts: (RegExp | string)[]): RegExp =>
  new RegExp(`^(?:${parts.map((part) => (typeof part === "string" ? part : `(?:${part.source})`)).join("")})`, "i");

/** Each of these shows that the line is from a log. */
const STAMPS = [
  pattern(DATE, "(?:T", CLOCK, ZONE, ")?", END),
  pattern(CLOCK, ZONE, END),
  pattern(/\+?\d+\.\d+ ?(s|ms|us)?|\d+ ?(s|ms|us)\b/, END),
  pattern(/\d\d?:[0-5]\d\s+(?=[^:]+$|[a-z]*[g-z])/),
  pattern("<?", LEVEL, "(?:>|:)?(?:\\s+|$)"),
  // ESP-IDF's `I (1234)`, candump's `(1.25)`, and logcat's process, thread and level.
  pattern(/[EWIDV] \([\d:.]+\)\s*|\(\d+\.\d+\)\s*|\d{3,}\s+\d{3,}\s+[EWIDV]\s+(?=\S+\s*:)/),
  // Brackets that hold no list of bytes: a time, a word, or a count of ticks.
  pattern(/\[(?=[^\]]*(\d[.:]\d|\d-\d|(?<!\d)[g-z]|\dm?s))(?![^\]]*(\.\.\.|,\s*(0x)?[\da-f]{1,3}\s*,))[^[\]]*\]:?\s*/),
  pattern(/\[(\s+\d+|\d{4,})\]:?\s*/),
];

/** A bare count of ticks is told from data only by what follows it, and only before any label. */
const TICKS = pattern("\\d{3,}\\s+(?=[[<]?", LEVEL, "|(?:->|[a-z]*[g-z]\\w*:)\\s)");

/** These labels are followed by a number of their own. */
const COUNTED = /(?:len|length|size|count|n|seq|id|ch|port|t|ts|time|rssi|snr|handle)\s*[:=]\s*-?\w+/.source;

const MARKS = [
  pattern(/(--?>|<--?|=>|>+|<+(?!Buffer)|[→←|]|-(?=\s))\s*/),
  pattern(/\(\d+( ?(bytes?|B))?\):?\s*(?=\S)|\d+ bytes?\b(?!=):?\s*/),
  // An index, as in `[12] 01 02` or `12: 01 02`, and gdb's `$1 =`.
  pattern(
    /\[\d+\]:?\s+(?=[\w\\])(?![^\s:=]*[g-wyz]\w*\s*[:=]\s*\w+$)|(?![a-f]{3})[\da-f]{1,3}:\s+(?=[^:]+$)|\d{1,3}\s+->\s*|\$\d+ = /,
  ),
  // candump's interface and identifier.
  pattern(/\w*can\d+\s+[\da-f]{3,8}(\s+\[\d+\]\s+|#(?!#))/),
  // Any other setting, unless its value may be the bytes.
  pattern(/\w+=(?!(0x)?[\da-f]{4,}\b|[[<]|b['"])\S+\s+(?=[a-z]\w*\s*[:=])/),
];

const LEADING_COUNT = pattern("(?:[a-z]*[g-z][a-z]*\\s+)*", COUNTED, "[,:]?\\s+(?=\\S)");
const TRAILING_COUNTS = new RegExp(`(?<=[\\w\\]'">])(?:,?\\s+${COUNTED}){1,8}$`, "i");

/** Words that say that bytes follow, even with no colon. */
const DATA_WORD =
  /(?:rx|tx|recv|received|send|sending|sent|read|write|wrote|in|out|got|data|bytes|buf|buffer|frame|packet|payload|raw|msg|hex)/;
const DIRECTION = pattern(DATA_WORD, "\\s+(?![:=])");
const ENDS_IN_DATA_WORD = new RegExp(`(^|[^a-z])${DATA_WORD.source}[^a-z]*$`, "i");

const BYTE = /(0x)?[\da-f]{1,2}/.source;

/** It ends at a colon or an equals sign. `buf[3]` and `a::b` are parts of one. */
const LABEL = /^(?:[^[\]{}<>'"\\:=]|::|\[\d*\]|: *&? *\[u8[^\]]*\](?=\s*=))+?(?::(?!:)(?! *&? *\[u8)|=>?|->)\s*/;

/** The end of a longer line is not searched for counts. */
const MAX_LOGGED = 4096;

export interface Logged {
  /** What lies between the prefix and any counts at the end. */
  rest: string;
  /** Whether the prefix has a time or a level. */
  isStamped: boolean;
  /** The last one in the prefix. */
  label: string;
}

export function withoutPrefix(text: string, line: number): Logged {
  let [rest, isStamped, label] = [text.trim(), false, ""];
  // `01:02:03` is bytes, and so is `01:02:03 04:05:06`.
  if (/^([\da-f]{2}([:-][\da-f]{2}){2}\s*)+$/i.test(rest)) return { rest, isStamped, label };
  for (;;) {
    const stamp = firstOf(label ? STAMPS : [...STAMPS, TICKS], rest);
    const mark = stamp ?? firstOf(MARKS, rest) ?? countOf(rest, line);
    const prefix = mark ?? labelOf(rest) ?? DIRECTION.exec(rest)?.[0] ?? wordsOf(rest, isStamped);
    if (!prefix) return { rest: rest.length > MAX_LOGGED ? rest : rest.replace(TRAILING_COUNTS, ""), isStamped, label };
    isStamped ||= !!stamp;
    if (!mark) label = prefix.trim();
    rest = rest.slice(prefix.length);
  }
}

export function announcesBytes(label: string): boolean {
  return ENDS_IN_DATA_WORD.test(label);
}

/** Whether something in the text looks like bytes, so that to pass over it might lose some. */
export function mayHoldBytes(text: string): boolean {
  return (
    new RegExp(
      `(^|[\\s:=])(?=\\S*\\s*\\S*\\d)${BYTE}[\\s,]+${BYTE}(?![\\w.])|\\[\\s*(0x)?[\\da-f]+\\s*[,\\]]`,
      "i",
    ).test(text) ||
    /(^|[\s:=])([\da-f]{2}[\s,:-]+){2}[\da-f]{2}\b|\b(?=[a-f]*\d)(?=\d*[a-f]|0)[\da-f]{6,}\b|\\x[\da-f]|\bb['"]|<Buffer|Array\(/i.test(
      text,
    )
  );
}

function firstOf(patterns: RegExp[], text: string): string | undefined {
  for (const each of patterns) {
    const found = each.exec(text)?.[0];
    if (found) return found;
  }
  return undefined;
}

/** In `id: 01 02 03`, the first byte may be the label's own number. Only a length can show that it is. */
function countOf(text: string, line: number): string | undefined {
  const count = LEADING_COUNT.exec(text.slice(0, 200))?.[0];
  const [, digits] = /[:=]\s*([\da-f]{2})\s+$/i.exec(count ?? "") ?? [];
  const after = text.slice(count?.length);
  if (!digits || !/^[\da-f]{2}(\s|$)/i.test(after)) return count;
  const { length } = after.split(/\s+/);
  if (/len|size|count/i.test(count as string) && [Number(digits), Number.parseInt(digits, 16)].includes(length))
    return count;
  throw new InputError(line, `${digits} could be the first byte or the number of its label; remove the label, or both`);
}

/** A label has no bytes in it, or they would be lost. */
function labelOf(text: string): string | undefined {
  const label = /^[\p{L}_]/u.test(text) ? LABEL.exec(text.slice(0, 200))?.[0] : undefined;
  const hasBytes = new RegExp(
    `^([\\da-f]{2})+([\\s,;]|:$)|^${BYTE}([\\s,;:-]|$)|\\s${BYTE}:$|^[a-f]+\\d[\\da-f]*:|(^|\\s)(#\\s|//)`,
    "i",
  );
  // `app[81]` is a process, and `rx [81]` may be a message.
  return label && !hasBytes.test(label) && !mayHoldBytes(label.replace(/(?<=\w)\[\d*\]|\[\d+\](?=:)/g, ""))
    ? label
    : undefined;
}

/** Free words are passed over only where what follows them is plainly bytes. `moved to 10 20` is not. */
function wordsOf(text: string, isStamped: boolean): string | undefined {
  const words = /^(?:(?![\da-f]+\b)[\p{L}_][\p{L}\w.:]*\s+)+/iu.exec(text)?.[0] ?? "";
  const rest = text.slice(words.length);
  const isHex =
    /^([\da-f]{1,2}\s+)+[\da-f]{1,2}$|^([\da-f]{2}){3,}$/i.test(rest) && /\b0\w|\d[a-f]|[a-f]\d/i.test(rest);
  const isAnnounced = announcesBytes(words) && /^([\da-f]{1,2}\s+)*([\da-f]{2})+$/i.test(rest);
  return /^(\[|b['"]|<Buffer|\\x)/.test(rest) || (isStamped && (isHex || isAnnounced)) ? words : undefined;
}
