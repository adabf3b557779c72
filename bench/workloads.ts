import * as p from "postcard-wasm";
import { Random } from "./random.js";

export interface Workload<T = unknown> {
  name: string;
  schema: p.Schema<T>;
  make(random: Random, index: number): T;
}

/** Messages of one type. A timed loop cycles through them. */
export interface Cell {
  name: string;
  schema: p.Schema;
  values: unknown[];
}

function workload<T>(name: string, schema: p.Schema<T>, make: Workload<NoInfer<T>>["make"]): Workload<T> {
  return { name, schema, make };
}

function float(random: Random, range: number): number {
  return Math.fround((random.word() / 2 ** 31 - 1) * range);
}

/** `least` and `most` are sizes in bytes. One text in ten is not ASCII. */
function text(random: Random, least = 5, most = 40): string {
  const accents = random.oneIn(10) ? random.pick(["é", "ü", "日", "ж"]) : "";
  const size = random.between(least, most) - new TextEncoder().encode(accents).length;
  const letters = random.list(size, () => random.pick("abcdefghijklmnopqrstuvwxyz0123456789/-_. "));
  letters.splice(random.between(0, size), 0, accents);
  return letters.join("");
}

export const Telemetry = p.struct({
  id: p.u32,
  time: p.u32,
  x: p.f32,
  y: p.f32,
  z: p.f32,
  temperature: p.i16,
  battery: p.u8,
  charging: p.bool,
  fault: p.option(p.u16),
});

export const telemetry = workload("telemetry", Telemetry, (random, index) => ({
  id: random.between(0, 100_000),
  time: 1_700_000_000 + index,
  x: float(random, 20),
  y: float(random, 20),
  z: float(random, 20),
  temperature: random.between(-4000, 8500),
  battery: random.between(0, 100),
  charging: random.oneIn(2),
  fault: random.oneIn(4) ? random.between(0, 65_535) : null,
}));

const Log = p.struct({
  address: p.array(p.u8, 4),
  identity: p.string,
  user: p.string,
  date: p.string,
  request: p.string,
  code: p.u16,
  size: p.u32,
});

const log = workload("log", Log, (random) => ({
  address: random.list(4, () => random.between(0, 255)),
  identity: text(random),
  user: text(random),
  date: text(random),
  request: text(random),
  code: random.pick([200, 204, 301, 404, 500]),
  size: random.between(0, 10_000_000),
}));

const Vector = p.struct({ x: p.i16, y: p.i16, z: p.i16 });
const Event = p.enum({
  Idle: null,
  Button: p.u8,
  Boot: { version: p.struct({ major: p.u8, minor: p.u8, patch: p.u16 }), reason: p.option(p.u8) },
  Motion: { accel: Vector, gyro: p.option(Vector) },
  Levels: p.seq(p.u16),
  Fault: { code: p.u32, retry: p.option(p.u16), trace: p.seq(p.u32) },
});

const events = workload("events", Event, (random) => {
  const byte = (): number => random.between(0, 255);
  const axis = (): number => random.between(-20_000, 20_000);
  const vector = (): p.Infer<typeof Vector> => ({ x: axis(), y: axis(), z: axis() });
  const maybe = <T>(make: () => T): T | null => (random.oneIn(2) ? make() : null);
  const few = (most: number): number[] => random.list(random.between(0, 6), () => random.between(0, most));
  return random.pick<() => p.Infer<typeof Event>>([
    () => ({ tag: "Idle" }),
    () => ({ tag: "Button", value: byte() }),
    () => ({ tag: "Boot", value: { version: { major: byte(), minor: byte(), patch: byte() }, reason: maybe(byte) } }),
    () => ({ tag: "Motion", value: { accel: vector(), gyro: maybe(vector) } }),
    () => ({ tag: "Levels", value: few(4095) }),
    () => ({ tag: "Fault", value: { code: random.between(0, 99_999), retry: maybe(byte), trace: few(0x08ff_ffff) } }),
  ])();
});

/** A zigzag varint of one to five bytes, each as likely as the others. */
export const sample = workload("samples", p.i32, (random) => {
  const bytes = random.between(1, 5);
  const folded = random.between(bytes === 1 ? 0 : 2 ** (7 * bytes - 7), 2 ** Math.min(7 * bytes, 32) - 1);
  return (folded >>> 1) ^ -(folded & 1);
});

export function records<T>({ make }: Workload<T>, count: number): T[] {
  const random = new Random(0x2545f491);
  return random.list(count, (index) => make(random, index));
}

function one(of: Workload): Cell {
  return { name: `${of.name}, one`, schema: of.schema, values: records(of, 256) };
}

export function many(of: Workload, count: number): Cell {
  return { name: `${of.name}, ${count.toLocaleString("en")}`, schema: p.seq(of.schema), values: [records(of, count)] };
}

// Shapes that nothing was tuned on, to check that gains are general.

const SCALARS: Workload[] = [
  workload("bool", p.bool, (random) => random.oneIn(2)),
  workload("u8", p.u8, (random) => random.between(0, 255)),
  workload("i16", p.i16, (random) => random.between(-999, 999)),
  workload("u32", p.u32, (random) => random.between(0, 999_999)),
  workload("f32", p.f32, (random) => float(random, 1)),
  workload("f64", p.f64, (random) => random.word() / 7),
  workload("string", p.string, (random) => text(random, 3, 12)),
];

/** A struct of scalars in a seeded order. */
function mixed(name: string, width: number, seed: number): Workload {
  const order = new Random(seed);
  const fields = order.list(width, (index) => ({ key: `${name}${index}`, of: order.pick(SCALARS) }));
  const schema = p.struct(Object.fromEntries(fields.map(({ key, of }) => [key, of.schema])));
  // Parsing leaves each object as V8 would lay out a literal.
  return workload<unknown>(name, schema, (random) =>
    JSON.parse(JSON.stringify(Object.fromEntries(fields.map(({ key, of }) => [key, of.make(random, 0)])))),
  );
}

const track = workload(
  "track",
  p.struct({ name: p.string, points: p.seq(p.struct({ lat: p.f64, lon: p.f64, height: p.option(p.i16) })) }),
  (random) => ({
    name: text(random),
    points: random.list(random.between(20, 60), () => ({
      lat: random.word() / 5e7,
      lon: random.word() / 3e7,
      height: random.oneIn(3) ? null : random.between(0, 4000),
    })),
  }),
);

const note = workload("note", p.struct({ id: p.u32, body: p.string }), (random, id) => ({
  id,
  body: text(random, 200, 2000),
}));

const Command = p.enum({ Stop: null, Reset: null, SetSpeed: p.u16, Turn: p.i16, SetGain: p.f32, Rename: p.string });

/** A few bytes each, so that the fixed cost of a call is nearly all of the time. */
const command = workload("command", Command, (random) =>
  random.pick<() => p.Infer<typeof Command>>([
    () => ({ tag: "Stop" }),
    () => ({ tag: "Reset" }),
    () => ({ tag: "SetSpeed", value: random.between(0, 6000) }),
    () => ({ tag: "Turn", value: random.between(-180, 180) }),
    () => ({ tag: "SetGain", value: float(random, 4) }),
    () => ({ tag: "Rename", value: text(random, 4, 12) }),
  ])(),
);

export const word = workload("words", p.string, (random) => text(random, 4, 12));

/** Fifty more types. A process keeps their codecs while it is timed, as a real program has many. */
export function backgroundCells(): Cell[] {
  return Array.from({ length: 50 }, (_, index) => {
    const of = mixed(`type${index}x`, 2 + (index % 9), 0x9e3779b9 * (index + 1));
    return { ...of, values: records(of, 32) };
  });
}

const SETS = {
  standard: (): Cell[] => [
    ...[telemetry, log, events].flatMap((of) => [one(of), many(of, 10_000)]),
    many(sample, 100_000),
  ],
  views: (): Cell[] => [many(sample, 100_000), many(telemetry, 10_000)],
  others: (): Cell[] => [...[mixed("settings", 30, 0x51ed270b), track, note, command].map(one), many(word, 10_000)],
};

export type CellSet = keyof typeof SETS;

const made: Partial<Record<CellSet, Cell[]>> = {};

export function cellsOf(set: CellSet): Cell[] {
  made[set] ??= SETS[set]();
  return made[set];
}
