// CBOR's two forms of a time: RFC 3339 text under tag 0, and seconds since 1970 under tag 1.

import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";

const DAY: i64 = 86_400;
const SECOND: u32 = 1_000_000_000;
/** From March of the year 0 to 1970. Counting years from March puts each leap day last. */
const DAYS_BEFORE_1970: i64 = 719_468;
const DAYS_IN_400_YEARS: i64 = 146_097;
/** What four digits of a year hold. */
const FIRST_SECOND: i64 = -62_167_219_200;
const LAST_SECOND: i64 = 253_402_300_799;

const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;
const POINT: u8 = 0x2e;
const COLON: u8 = 0x3a;
const T: u8 = 0x54;
const Z: u8 = 0x5a;
const ZERO: u8 = 0x30;

/** A time in static memory. The next one overwrites it. */
@unmanaged
export class Time {
  seconds: i64;
  nanoseconds: u32;
  isValid: bool;
}

function timeOf(seconds: i64, nanoseconds: u32, isValid: bool): Time {
  const time = changetype<Time>(memory.data(offsetof<Time>(), 8));
  time.seconds = seconds + nanoseconds / SECOND;
  time.nanoseconds = nanoseconds % SECOND;
  time.isValid = isValid;
  return time;
}

/** The whole milliseconds or microseconds that give this very float, as its writer most likely had. Else the nearest nanosecond. */
export function fromFloat(value: f64): Time {
  const whole = floor(value);
  const isValid = abs(whole) < f64(i64.MAX_VALUE);
  let parts: f64 = 1000;
  while (parts < f64(SECOND) && toFloat(whole, nearest((value - whole) * parts), parts) !== value) parts *= 1000;
  return timeOf(isValid ? i64(whole) : 0, u32(nearest((value - whole) * parts) * (f64(SECOND) / parts)), isValid);
}

/** The float that `fromFloat` reads as this time, or NaN if there is none. */
export function asFloat(seconds: i64, nanoseconds: u32): f64 {
  const unit: u32 = nanoseconds % 1_000_000 === 0 ? 1_000_000 : nanoseconds % 1000 === 0 ? 1000 : 1;
  const value = toFloat(f64(seconds), nanoseconds / unit, SECOND / unit);
  const time = fromFloat(value);
  return time.isValid && time.seconds === seconds && time.nanoseconds === nanoseconds ? value : f64.NaN;
}

/** With one rounding, wherever the count of parts is a safe integer. */
function toFloat(seconds: f64, count: f64, parts: f64): f64 {
  return abs(seconds * parts) < f64.MAX_SAFE_INTEGER - parts
    ? (seconds * parts + count) / parts
    : seconds + count / parts;
}

/** Digits past the nanoseconds are dropped, and a leap second is the second after it. */
export function fromText(start: usize, length: usize): Time {
  const input = Reader.over(start, length);
  const year = takeField(input, 4, 9999, MINUS);
  const month = takeField(input, 2, 12, MINUS);
  const day = takeField(input, 2, 31, T);
  const clock = 60 * takeMinutes(input, COLON) + takeField(input, 2, 60, 0);
  let nanoseconds: u32 = 0;
  let sign = input.u8();
  if (sign === POINT) {
    let unit = SECOND;
    do {
      unit /= 10;
      nanoseconds += unit * takeField(input, 1, 9, 0);
    } while (input.remaining && isDigit(load<u8>(input.cursor)));
    sign = input.u8();
  }
  const east = sign === Z ? 0 : takeMinutes(input, 0) * (sign === PLUS ? 1 : -1);
  const days = daysOf(year, month, day);
  const isDate = month > 0 && day > 0 && days < daysOf(year, month + 1, 1);
  const isValid =
    isDate && (sign === Z || sign === PLUS || sign === MINUS) && input.status === Status.Ok && !input.remaining;
  return timeOf(days * DAY + clock - 60 * east, nanoseconds, isValid);
}

export const TEXT_SIZE: u32 = 30;

/** Writes `TEXT_SIZE` bytes, with nine digits after the point. Returns false if the year does not fit. */
export function putText(at: usize, seconds: i64, nanoseconds: u32): bool {
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND) return false;
  const clock = u32((seconds - FIRST_SECOND) % DAY);
  const days = (seconds - clock) / DAY;
  // A guess that is never too late.
  let year = i32((seconds - FIRST_SECOND) / DAY / 366);
  while (daysOf(year + 1, 1, 1) <= days) year++;
  let month = 1;
  while (daysOf(year, month + 1, 1) <= days) month++;
  let to = putField(at, year, 4, MINUS);
  to = putField(to, month, 2, MINUS);
  to = putField(to, u32(days - daysOf(year, month, 1)) + 1, 2, T);
  to = putField(to, clock / 3600, 2, COLON);
  to = putField(to, (clock / 60) % 60, 2, COLON);
  to = putField(to, clock % 60, 2, POINT);
  putField(to, nanoseconds, 9, Z);
  return true;
}

/** Since 1970. The month may be 13. */
function daysOf(year: i32, month: i32, day: i32): i64 {
  // Four hundred years later the calendar is the same, and no year is negative.
  const years = 400 + year - i32(month < 3);
  const months = month < 3 ? month + 9 : month - 3;
  const days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1;
  return i64(days) - DAYS_IN_400_YEARS - DAYS_BEFORE_1970;
}

function isDigit(byte: u8): bool {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Hours and minutes. */
function takeMinutes(input: Reader, after: u8): i32 {
  return 60 * takeField(input, 2, 23, COLON) + takeField(input, 2, 59, after);
}

/** `after` is the byte that must follow, or zero. */
function takeField(input: Reader, digits: u32, most: i32, after: u8): i32 {
  let value = 0;
  for (let left = digits; left; left--) {
    const byte = input.u8();
    value = 10 * value + (isDigit(byte) ? byte - ZERO : input.fail(Status.BadValue));
  }
  return value > most || (after && input.u8() !== after) ? input.fail(Status.BadValue) : value;
}

function putField(at: usize, value: u32, digits: u32, after: u8): usize {
  for (let index = digits, rest = value; index--; rest /= 10) store<u8>(at + index, ZERO + (rest % 10));
  store<u8>(at + digits, after);
  return at + digits + 1;
}
