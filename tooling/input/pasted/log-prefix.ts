// What a logger or a terminal program puts before the bytes on a line: times, levels and labels.

const DATE =
  /\d{4}[-/.]\d\d[-/.]\d\d|\d\d[-/.]\d\d[-/.]\d{4}|\d\d[/.]\d\d[/.]\d\d|(\d\d? )?(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) +\d{1,4}\b,?( \d{4})?/;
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
  // A bare count of ticks is told from data only by what follows it.
  pattern("\\d{3,}\\s+(?=[[<]?", LEVEL, "|(?:->|[a-z]*[g-z]\\w*:)\\s)"),
  pattern("<?", LEVEL, "(?:>|:)?(?:\\s+|$)"),
  // ESP-IDF's `I (1234)`.
  pattern(/[EWIDV] \([\d:.]+\)\s*/),
  // Brackets that hold no list of bytes: a time, a word, or one number that the bytes then follow.
  pattern(/\[(?=[^\]]*(\d[.:]\d|\d-\d|(?<!\d)[g-z]|\dm?s))(?![^\]]*(\.\.\.|,\s*(0x)?[\da-f]{1,3}\s*,))[^[\]]*\]:?\s*/),
  pattern(/\[\s*\d+\]:?\s+(?=[^\s[{#/])|\[\s*\d{4,}\]:?\s*/),
];

const MARKS = [
  pattern(/(--?>|<--?|=>|>+|<+(?!Buffer)|[→←|]|-(?=\s))\s*/),
  pattern(/\(\d+( ?(bytes?|B))?\):?\s*|\d+ bytes?\b:?\s*/),
  // These labels are followed by a number of their own.
  pattern(/(len|length|size|count|n|seq|id|ch|port|t|ts|time|rssi)\s*[:=]\s*-?\w+[,:]?\s+(?=\S)/),
  pattern(/\w+=\S+\s+(?=[a-z]\w*\s*[:=])/),
];

/** Words that bytes may follow with no colon. */
const DIRECTION =
  /^(rx|tx|recv|received|send|sending|sent|read|write|wrote|in|out|got|data|bytes|frame|packet|payload|raw|msg|hex)\s+/i;

const BYTE = /(0x)?[\da-f]{1,2}/.source;

/** It ends at a colon or an equals sign. `buf[3]` and `a::b` are parts of one. */
const LABEL = /^(?:[^[\]{}<>'"\\:=]|::|\[\d*\]|: *&? *\[u8[^\]]*\](?=\s*=))+?(?::(?!:)(?! *&? *\[u8)|=>?|->)\s*/;

export interface Logged {
  /** What follows the prefix. */
  rest: string;
  /** Whether the prefix has a time or a level. */
  isStamped: boolean;
}

export function withoutPrefix(line: string): Logged {
  let [rest, isStamped] = [line.trim(), false];
  // `01:02:03` is bytes, and so is `01:02:03 04:05:06`.
  if (/^([\da-f]{2}([:-][\da-f]{2}){2}\s*)+$/i.test(rest)) return { rest, isStamped };
  for (;;) {
    const stamp = firstOf(STAMPS, rest);
    const prefix =
      stamp ?? firstOf(MARKS, rest) ?? labelOf(rest) ?? DIRECTION.exec(rest)?.[0] ?? wordsOf(rest, isStamped);
    if (!prefix) return { rest, isStamped };
    isStamped ||= !!stamp;
    rest = rest.slice(prefix.length);
  }
}

function firstOf(patterns: RegExp[], text: string): string | undefined {
  for (const each of patterns) {
    const found = each.exec(text)?.[0];
    if (found) return found;
  }
  return undefined;
}

/** A label has no bytes in it, or they would be lost. */
function labelOf(text: string): string | undefined {
  const label = /^[\p{L}_]/u.test(text) ? LABEL.exec(text.slice(0, 200))?.[0] : undefined;
  const hasBytes = new RegExp(
    `^([\\da-f]{2})+[\\s,;]|^${BYTE}([\\s,;:-]|$)|(^|\\s)${BYTE}[\\s,]+${BYTE}\\b|\\s${BYTE}:$|^[a-f]+\\d[\\da-f]*:`,
    "i",
  );
  return label && !hasBytes.test(label) && !/(^|\s)(#\s|\/\/)/.test(label) ? label : undefined;
}

/** Free words are passed over only where what follows them is plainly bytes. */
function wordsOf(text: string, isStamped: boolean): string | undefined {
  const words = /^(?:(?![\da-f]+\b)[\p{L}_][\p{L}\w.:]*\s+)+/iu.exec(text)?.[0];
  const rest = text.slice(words?.length);
  return /^(\[|b['"]|<Buffer)/.test(rest) || (isStamped && /^([\da-f]{2}\s+)+[\da-f]{2}$/i.test(rest))
    ? words
    : undefined;
}
