// Floats as serde_json writes them: the fewest digits that read back, with its choice of notation.
// JSON has no NaN or infinity, so those are strings, and a NaN keeps its bits.

import { digitsIn, type Output } from "./output.js";

const USUAL_NAN: Record<number, bigint> = { 4: 0x7fc00000n, 8: 0x7ff8000000000000n };

/** 10^-45 to 10^45, each correctly rounded. */
const POWERS = /* @__PURE__ */ Array.from({ length: 91 }, (_, index) => Number(`1e${index - 45}`));

/** 2^-151 to 2^102. */
const TWOS = /* @__PURE__ */ Array.from({ length: 254 }, (_, index) => 2 ** (index - 151));

const LOG2_3 = 1.584962500721156;
const LOG10_2 = Math.LN2 / Math.LN10;

/** Far more than the error of scaling in doubles, which is below 2^-23. */
const TOO_CLOSE = 1e-6;

/** The float of `size` bytes at an address. */
export function printFloat(out: Output, view: DataView, at: number, size: number): void {
  const value = size === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
  if (Number.isNaN(value)) {
    const bits = size === 4 ? BigInt(view.getUint32(at, true)) : view.getBigUint64(at, true);
    out.text(bits === USUAL_NAN[size] ? '"NaN"' : `"NaN:0x${bits.toString(16)}"`);
  } else if (!Number.isFinite(value)) {
    out.text(`"${value}"`);
  } else {
    if (view.getInt8(at + size - 1) < 0) out.text("-");
    if (value === 0) out.text("0.0");
    else if (size === 4) printSingle(out, view.getInt32(at, true) & 0x7fffffff);
    else out.text(printDouble(Math.abs(value)));
  }
}

/** Stores a float's text at an address. False if it is no such float. A `quoted` one is a special value's name. */
export function storeFloat(view: DataView, at: number, size: number, text: string, quoted: boolean): boolean {
  const nan = quoted && /^NaN(?::(0x[0-9a-f]+))?$/.exec(text);
  if (nan) {
    const bits = nan[1] ? BigInt(nan[1]) : USUAL_NAN[size];
    view.setBigUint64(at, bits, true);
    return (
      bits >> BigInt(8 * size) === 0n &&
      Number.isNaN(size === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true))
    );
  }
  const value = size === 4 ? nearestSingle(text) : Number(text);
  if (size === 4) view.setFloat32(at, value, true);
  else view.setFloat64(at, value, true);
  return quoted ? /^-?Infinity$/.test(text) : Number.isFinite(value);
}

function printDouble(value: number): string {
  const [digits, exponent] = value.toExponential().split("e");
  return layOut(digits.replace(".", ""), Number(exponent), -5, 15);
}

/**
 * Every number between a float's midpoints with its neighbours reads back as that float. Scaled so
 * that this interval is from 1 to 10 wide, it holds an integer, and at most one multiple of ten.
 */
function printSingle(out: Output, bits: number): void {
  const biased = bits >>> 23;
  const mantissa = biased ? (bits & 0x7fffff) | 0x800000 : bits;
  // In quarters of the last place. At a power of two, the neighbour below is half as far away.
  const quarter = Math.max(biased, 1) - 152;
  const below = mantissa === 0x800000 && biased > 1 ? 1 : 2;
  let exponent = Math.floor((quarter + (below === 1 ? LOG2_3 : 2)) * LOG10_2 + 1e-9);

  const scale = TWOS[quarter + 151] * POWERS[45 - exponent];
  const low = (4 * mantissa - below) * scale;
  const middle = 4 * mantissa * scale + 0.5;
  const high = (4 * mantissa + 2) * scale;
  const exact =
    (isNearInteger(low) || isNearInteger(middle) || isNearInteger(high)) &&
    scaleExactly(mantissa, below, quarter, exponent);
  const least = (exact ? exact[0] : Math.ceil(low)) | 0;
  const nearest = (exact ? exact[1] : middle) | 0;
  const most = (exact ? exact[2] : high) | 0;

  let digits = most - (most % 10);
  if (digits < least) digits = Math.min(Math.max(nearest, least), most);
  for (; digits % 10 === 0; exponent++) digits = (digits / 10) | 0;
  const count = digitsIn(digits);
  // Most readings have a point among their digits or just before them, and need no string.
  if (exponent < 0 && exponent + count > -6) out.digits(digits, Math.max(count, 1 - exponent), -exponent);
  else out.text(layOut(`${digits}`, exponent + count - 1, -6, 12));
}

function isNearInteger(value: number): boolean {
  const fraction = value - Math.floor(value);
  return fraction < TOO_CLOSE || fraction > 1 - TOO_CLOSE;
}

/** The least, nearest and greatest integers of the interval. A tie goes to the even side, as it does in reading. */
function scaleExactly(mantissa: number, below: number, quarter: number, exponent: number): number[] {
  const [over, under] = ratio(quarter, -exponent);
  const open = BigInt(mantissa & 1);
  const scaled = (quarters: number): bigint => BigInt(4 * mantissa + quarters) * over;
  const twice = 2n * scaled(0) + under;
  const nearest = twice / (2n * under);
  return [
    (scaled(-below) + under - 1n + open) / under,
    twice % (2n * under) ? nearest : nearest & ~1n,
    (scaled(2) - open) / under,
  ].map(Number);
}

/** 2^twos × 10^tens, as a numerator and a denominator. */
function ratio(twos: number, tens: number): bigint[] {
  return [1, -1].map((sign) => 2n ** BigInt(Math.max(sign * twos, 0)) * 10n ** BigInt(Math.max(sign * tens, 0)));
}

/** `exponent` is the first digit's. From `least` to `most`, it is written without one. */
function layOut(digits: string, exponent: number, least: number, most: number): string {
  if (exponent < least || exponent > most) {
    return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${exponent < 0 ? "" : "+"}${exponent}`;
  }
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${digits}`;
  if (digits.length <= exponent + 1) return `${digits.padEnd(exponent + 1, "0")}.0`;
  return `${digits.slice(0, exponent + 1)}.${digits.slice(exponent + 1)}`;
}

/** Rounding twice goes wrong where the first rounding lands just between two singles, as 7.038531e-26 does. */
function nearestSingle(text: string): number {
  const double = Number(text);
  const single = Math.fround(double);
  const other = 2 * double - single;
  const parts = /^-?(\d+)\.?(\d*)(?:e(.+))?$/i.exec(text);
  if (!parts || other === single || Math.fround(other) !== other || !Number.isFinite(other)) return single;
  const [over, under] = ratio(150, Number(parts[3] ?? 0) - parts[2].length);
  const excess = BigInt(parts[1] + parts[2]) * over - BigInt(Math.abs(double) * 2 ** 150) * under;
  return excess && excess > 0n === Math.abs(other) > Math.abs(single) ? other : single;
}
