// The members of the class for each kind of container.

import type { Compound, Layout, Order } from "../layout.js";
import { docComment, Identifiers, withoutKeywords } from "../names.js";
import { aligned, type Storage, valueAt } from "./storage.js";
import { isKeywordOfField } from "./words.js";

export interface Body {
  size: number;
  allocates: boolean;
  members: string[];
  write: string[];
  read: string[];
}

interface Member {
  name: string;
  storage: Storage;
  doc: string | undefined;
}

const RESERVED = "constructor write read encode decode size send create BYTES MAX_SIZE";
const MAX_EMPTY_ITEMS = 2 ** 20;

export function bodyOf(compound: Compound, storageOf: (layout: Layout) => Storage): Body {
  switch (compound.kind) {
    case "wide":
      return wideInteger(compound.type.signed, compound.order);
    case "option":
      return option(storageOf(compound.inner));
    case "list":
      return list(storageOf(compound.item), compound.length, compound.max);
    case "record": {
      const names = withoutKeywords(compound.members, isKeywordOfField);
      return record(
        compound.members.map(({ layout, doc }, i) => ({ name: names[i], storage: storageOf(layout), doc })),
      );
    }
    case "enum": {
      const variants = compound.members.map(({ name, layout, doc }) => ({ name, storage: storageOf(layout), doc }));
      return enumeration(compound.name, variants, compound.other);
    }
  }
}

function at(offset: number): string {
  return `changetype<usize>(this)${offset ? ` + ${offset}` : ""}`;
}

function accessors(name: string, storage: Storage, offset: number, doc?: string): string[] {
  if (!storage.type) return [];
  const getter = `get ${name}(): ${storage.type} { return ${valueAt(storage, at(offset))}; }`;
  const setter = `set ${name}(value: ${storage.type}) { store<${storage.type}>(${at(offset)}, value); }`;
  return [...docComment(doc), getter, ...(storage.isScalar ? [setter] : [])];
}

/** A struct, a tuple, or a map's entry. */
function record(fields: Member[]): Body {
  const names = new Identifiers(RESERVED);
  const body: Body = {
    size: 0,
    allocates: fields.some(({ storage }) => storage.allocates),
    members: [],
    write: [],
    read: [],
  };
  for (const { name, storage, doc } of fields) {
    const offset = aligned(body.size, storage);
    body.members.push(...accessors(names.claim(name), storage, offset, doc));
    body.write.push(storage.write(at(offset)));
    body.read.push(storage.read(at(offset)));
    body.size = offset + storage.size;
  }
  return body;
}

function wideInteger(signed: boolean, order: Order): Body {
  const high = signed ? "i64" : "u64";
  const halves = order === "be" ? ["high", "low"] : ["low", "high"];
  const method = signed ? "i128" : "u128";
  return {
    size: 16,
    allocates: false,
    members: ["low: u64;", `high: ${high};`],
    write: order
      ? halves.map((half) => `writer.fixint(this.${half}, 8, ${order === "be"});`)
      : [`writer.${method}(this.low, this.high);`],
    read: order
      ? halves.map((half) => `this.${half} = reader.fixint(8, ${order === "be"});`)
      : [`this.low = reader.${method}();`, "this.high = reader.high;"],
  };
}

function option(inner: Storage): Body {
  const offset = aligned(1, inner);
  return {
    size: offset + inner.size,
    allocates: inner.allocates,
    members: ["some: bool;", ...accessors("value", inner, offset)],
    write: ["writer.option(this.some);", inner.type && `if (this.some) { ${inner.write(at(offset))} }`],
    read: ["this.some = reader.option();", inner.type && `if (this.some) { ${inner.read(at(offset))} }`],
  };
}

/** Variants share their memory, unless one holds a pointer that the others would overwrite. */
function enumeration(self: string, variants: Member[], other: number | undefined): Body {
  const names = new Identifiers(`${RESERVED} tag`);
  const allocates = variants.some(({ storage }) => storage.allocates);
  const members = ["tag: u32;"];
  const [write, read]: string[][] = [[], []];
  let size = 4;
  for (const [index, { name, storage, doc }] of variants.entries()) {
    const offset = allocates ? aligned(size, storage) : 4;
    const tag = names.claim(name);
    members.push(...docComment(doc), `static readonly ${tag}: u32 = ${index};`);
    members.push(...accessors(names.claim(`as${tag}`), storage, offset));
    if (storage.type) {
      write.push(`if (this.tag === ${self}.${tag}) { ${storage.write(at(offset))} }`);
      read.push(`if (this.tag === ${self}.${tag}) { ${storage.read(at(offset))} }`);
    }
    size = Math.max(size, offset + storage.size);
  }
  return {
    size,
    allocates,
    members,
    write: [`if (this.tag >= ${variants.length}) writer.fail(Status.BadValue);`, "writer.variant(this.tag);", ...write],
    read: [
      ...(other === undefined
        ? [`this.tag = reader.variant(${variants.length});`]
        : ["this.tag = reader.u32();", `if (this.tag >= ${variants.length}) this.tag = ${other};`]),
      ...read,
    ],
  };
}

/** An array has a `length`, and a bounded seq a `max`: their items lie inside them. Any other seq grows on the heap. */
function list(item: Storage, length: number | undefined, max: number | undefined): Body {
  const stride = aligned(item.size, item);
  const room = length ?? max;
  const grows = room === undefined && stride > 0;
  const start = length === undefined ? 4 : 0;
  const address = grows ? `itemAt(${at(4)}, index, ${stride})` : `${at(start)} + index * ${stride}`;
  const guard = room === undefined ? "" : `if (index >= ${room}) unreachable(); `;
  const count = length ?? "this.length";
  const each = (party: string, statement: string): string =>
    stride
      ? `for (let index: u32 = 0; index < ${count} && ${party}.status === Status.Ok; index++) { ${statement} }`
      : "";
  const check = (party: string): string => {
    if (max !== undefined) return `if (this.length > ${max}) ${party}.fail(Status.TooLong);`;
    return stride ? "" : `if (this.length > ${MAX_EMPTY_ITEMS}) ${party}.fail(Status.TooLarge);`;
  };
  const getter = `at(index: u32): ${item.type} { ${guard}return ${valueAt(item, address)}; }`;
  const setter = `set(index: u32, value: ${item.type}): void { ${guard}store<${item.type}>(${address}, value); }`;
  return {
    size: start + (grows ? 8 : (room ?? 0) * stride),
    allocates: grows || item.allocates,
    members: [
      length === undefined ? "length: u32;" : `get length(): u32 { return ${length}; }`,
      ...(item.type ? [getter, item.isScalar ? setter : ""] : []),
    ],
    write: [
      ...(length === undefined ? [check("writer"), "writer.length(this.length);"] : []),
      each("writer", item.write(address)),
    ],
    read: [
      ...(length === undefined ? ["this.length = reader.length();", check("reader")] : []),
      each("reader", item.read(address)),
    ],
  };
}
