// The WebAssembly instructions that the emitter writes. Every value is an i32, unless it is only being copied.

/** Bytes of a module, nested as they were put together. An operand comes before its operator. */
export type Code = number | readonly Code[];

/** The index of one of a function's locals. */
export type Local = number;

export const I32 = 0x7f;
export const END = 0x0b;

const BLOCK = [0x02, 0x40];
const LOOP = [0x03, 0x40];
const IF = [0x04, 0x40];

/** The load and the store of each size in bytes. */
const MOVES: Record<number, [load: Code, store: Code]> = {
  1: [0x2d, 0x3a],
  2: [0x2f, 0x3b],
  4: [0x28, 0x36],
  8: [0x29, 0x37],
  16: [
    [0xfd, 0x00],
    [0xfd, 0x0b],
  ],
};

/** No promise of alignment, and no offset. */
const PLAIN_ADDRESS = [0, 0];

/** A number in a module. This signed form also serves for an index or a size, which it pads at worst. */
export function integer(value: number): Code {
  const low = value & 0x7f;
  return value >= -64 && value < 64 ? low : [low | 0x80, integer(value >> 7)];
}

export const constant = (value: number): Code => [0x41, integer(value | 0)];
export const get = (local: Local): Code => [0x20, integer(local)];
export const set = (local: Local, value: Code): Code => [value, 0x21, integer(local)];
export const tee = (local: Local, value: Code): Code => [value, 0x22, integer(local)];

export const add = (left: Code, right: Code): Code => [left, right, 0x6a];
export const multiply = (left: Code, right: Code): Code => [left, right, 0x6c];
export const isZero = (value: Code): Code => [value, 0x45];
/** Unsigned. */
export const isAbove = (left: Code, right: Code): Code => [left, right, 0x4b];
export const increase = (local: Local, by: number): Code => set(local, add(get(local), constant(by)));

export const load = (size: number, address: Code): Code => [address, MOVES[size][0], PLAIN_ADDRESS];
export const store = (size: number, address: Code, value: Code): Code => [
  address,
  value,
  MOVES[size][1],
  PLAIN_ADDRESS,
];

/** Copies up to sixteen bytes, and as many more as make a power of two. */
export function move(size: number, to: Code, from: Code): Code {
  const moved = 1 << (32 - Math.clz32(size - 1));
  return store(moved, to, load(moved, from));
}

export const call = (index: number, args: Code): Code => [args, 0x10, integer(index)];
export const leave = (result: Code): Code => [result, 0x0f];
export const when = (condition: Code, body: Code): Code => [condition, IF, body, END];

const jump = (levels: number): Code => [0x0c, integer(levels)];

/** Runs `body` until `count` has come down to zero. `before` runs before each test of it. */
export function countDown(count: Local, before: Code, body: Code): Code {
  return [LOOP, before, when(get(count), [body, increase(count, -1), jump(1)]), END];
}

/** Runs the case of an index. It is `undefined` for one with nothing to do. */
export function choose(index: Code, cases: (Code | undefined)[], otherwise: Code): Code {
  const bodies = [...cases.filter((body) => body !== undefined), otherwise];
  let next = 0;
  const targets = cases.map((body) => integer(body === undefined ? bodies.length : next++));
  // Each body follows the end of a block of its own, and one more block lies around them all.
  const table = [index, 0x0e, integer(cases.length), targets, integer(next)];
  return [BLOCK, bodies.map(() => BLOCK), table, bodies.map((body, at) => [END, body, jump(next - at)]), END];
}
