// How a value lies in memory, and the code that moves it to and from the wire.

import { badSchema } from "../../../bindings/errors.js";
import type { NumberType } from "../../../bindings/schema/numbers.js";
import type { Leaf, Order } from "../layout.js";

export interface Storage {
  /** Its AssemblyScript type. Empty for a unit, which has no value. */
  type: string;
  /** A scalar is loaded and stored. Anything else is a view: a class that is only an address. */
  isScalar: boolean;
  size: number;
  /** Whether it holds a pointer to the heap. */
  allocates: boolean;
  /** A statement that writes the value at an address. */
  write(at: string): string;
  /** A statement that reads a value to an address. */
  read(at: string): string;
  /** An expression for the value at an address, where that takes more than a load or a cast. */
  get?(at: string): string;
}

const UNIT: Storage = { type: "", isScalar: true, size: 0, allocates: false, write: () => "", read: () => "" };

export function storageOfLeaf(leaf: Leaf): Storage {
  switch (leaf.kind) {
    case "unit":
      return UNIT;
    case "bool":
      return scalar("bool", 1, "bool");
    case "char":
      return scalar("u32", 4, "char");
    case "number":
      return number(leaf.type, leaf.order);
    case "string":
    case "bytes":
      return span(leaf.kind, leaf.max);
    case "rest":
      throw badSchema("generated AssemblyScript has no p.rest; use p.bytes, or --target ts");
    case "recur":
      return boxed(leaf.name);
  }
}

/** `method` is its name on `Writer` and `Reader`. */
function scalar(type: string, size: number, method: string): Storage {
  const write = (at: string): string => `writer.${method}(load<${type}>(${at}));`;
  return { ...UNIT, type, size, write, read: (at) => `store<${type}>(${at}, reader.${method}());` };
}

/** A number of up to 64 bits. */
function number({ name, size }: NumberType, order: Order): Storage {
  const type = name.replace("size", "64");
  if (!order) return scalar(type, size, type);
  return {
    ...scalar(type, size, type),
    write: (at) => `writer.fixint(u64(load<${type}>(${at})), ${size}, ${order === "be"});`,
    read: (at) => `store<${type}>(${at}, ${type}(reader.fixint(${size}, ${order === "be"})));`,
  };
}

/** A class of the generated module, which has `write` and `read` methods. */
export function view(type: string, size: number, allocates: boolean): Storage {
  const self = (at: string): string => `changetype<${type}>(${at})`;
  return {
    type,
    isScalar: false,
    size,
    allocates,
    write: (at) => `${self(at)}.write<Flavor>(writer);`,
    read: (at) => `${self(at)}.read(reader);`,
  };
}

/** A string or bytes. They stay where they are, so neither needs a heap, bounded or not. */
function span(method: "string" | "bytes", max: number | undefined): Storage {
  const bound = max ?? "u32.MAX_VALUE";
  const self = (at: string): string => `changetype<Span>(${at})`;
  const isText = method === "string";
  return {
    ...view("Span", 8, false),
    write: (at) => `${self(at)}.write<Flavor>(writer, ${bound}, ${isText});`,
    read: (at) => `${self(at)}.read(reader, ${bound}, ${isText});`,
  };
}

/** A type inside itself lies on the heap, behind a pointer. */
function boxed(type: string): Storage {
  const self = (at: string): string => `changetype<${type}>(unbox(${at}, ${type}.BYTES))`;
  const nested = (party: string, call: string): string =>
    `if (++depth >= MAX_DEPTH) ${party}.fail(Status.TooDeep); if (${party}.status === Status.Ok) ${call}; depth--;`;
  return {
    ...view(type, 4, true),
    write: (at) => nested("writer", `${self(at)}.write<Flavor>(writer)`),
    read: (at) => nested("reader", `${self(at)}.read(reader)`),
    get: self,
  };
}

export function valueAt(storage: Storage, at: string): string {
  return storage.get?.(at) ?? `${storage.isScalar ? "load" : "changetype"}<${storage.type}>(${at})`;
}

/** Where the next member goes. Small processors are slow at a load that is not aligned. */
export function aligned(offset: number, { size, isScalar }: Storage): number {
  const unit = (isScalar ? Math.min(size, 4) : 4) || 1;
  return Math.ceil(offset / unit) * unit;
}
