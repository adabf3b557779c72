// The ops of each kind in a self-describing format. `assembly/engine/self-describing/abi.ts` describes them.

import { Op } from "../../assembly/engine/abi.js";
import { FormatFlag, FormatOp, Order, Rule } from "../../assembly/engine/self-describing/abi.js";
import type { Assembler, Dialect } from "../engine/assembler.js";
import { readKeys } from "../schema/attributes.js";
import type { ShapeOf } from "../schema/shape.js";
import { isLayout, type Layout, type Layouts } from "./layout.js";
import { addMembers, addName } from "./names.js";

/** As `emit`, for an op that starts by reading a head. */
type Head = Assembler["emit"];
type WriteStruct = (layout: Layout, before?: (index: number) => void) => void;

export function dialectFor(layouts: Layouts, flags: number): Dialect {
  const [sortKeys, zeroValues] = [flags & FormatFlag.SortKeys, flags & FormatFlag.ZeroValues];
  const hasHeadOps = flags & (FormatFlag.ZeroValues | FormatFlag.Interned);
  const isDeterministic = flags & FormatFlag.Deterministic;
  const endArray = (out: Assembler): unknown => zeroValues && out.emit(FormatOp.EndArray);

  return (out, shape, before) => {
    const head: Head = (...words) => {
      if (hasHeadOps) out.emit(FormatOp.Head);
      return out.emit(...words);
    };
    const write: WriteStruct = (layout, beforeField) => {
      const isSorted = isDeterministic && layout.rules & Rule.WritesMap;
      if (isSorted) out.emit(FormatOp.StartSorted);
      struct(out, head, layout, beforeField);
      if (isSorted) out.emit(FormatOp.EndSorted);
    };
    switch (shape.kind) {
      case "unit":
        if (layouts.tagsBeside(shape).length) write(layouts.ofStruct(shape));
        else head(FormatOp.Unit, Number(!!(shape.isStruct || flags & FormatFlag.EitherForm)));
        break;
      case "bool":
        head(FormatOp.Bool);
        break;
      case "char":
        head(FormatOp.Char);
        break;
      case "number":
        number(out, head, shape);
        break;
      case "string":
        head(FormatOp.String, shape.max);
        break;
      case "bytes":
        head(FormatOp.Bytes, shape.max, Number(!!(shape.isSeq && flags & FormatFlag.ByteSeqs)));
        break;
      case "any":
        out.emit(FormatOp.Any, Number(out.traced), Number(shape.isTime));
        break;
      case "option": {
        const exit = out.emit(FormatOp.Option, 0);
        out.item(shape.inner);
        out.code[exit] = out.label();
        break;
      }
      case "list": {
        const { item, length, max } = shape;
        if (length === undefined) out.emit(Op.Count, max);
        else head(FormatOp.Array, length);
        if (out.traced || hasHeadOps || item.kind !== "number" || item.safe) {
          out.repeat([item]);
        } else {
          out.emit(FormatOp.Run);
          number(out, head, item);
        }
        if (length !== undefined) endArray(out);
        break;
      }
      case "tuple":
        if (shape.attributes) {
          write(layouts.ofStruct(shape));
          break;
        }
        head(FormatOp.Array, shape.items.length);
        for (const item of shape.items) out.item(item);
        endArray(out);
        break;
      case "record":
        write(layouts.ofStruct(shape), before);
        break;
      case "map":
        if (sortKeys) out.emit(FormatOp.StartSorted);
        head(FormatOp.Map, shape.max);
        out.repeat([shape.key, shape.value]);
        if (sortKeys) out.emit(FormatOp.EndSorted);
        break;
      case "enum":
        enumeration(out, head, shape, layouts, write);
        break;
      default:
        shape satisfies never;
    }
  };
}

function number(out: Assembler, head: Head, { type, order, safe }: ShapeOf<"number">): void {
  const signed = Number(type.signed);
  if (type.float) head(FormatOp.Float, type.size);
  else head(FormatOp.Integer, type.size, signed, !order ? Order.None : order === "le" ? Order.Little : Order.Big);
  if (safe) out.emit(Op.Safe, type.size, signed);
}

function struct(out: Assembler, head: Head, { entries, rules, limit }: Layout, before?: (index: number) => void): void {
  const keys = readKeys(
    entries.map(({ name }) => name),
    entries,
  );
  const start = head(FormatOp.Struct, 0);
  const members = out.label();
  const names = addMembers(out, {
    count: entries.length,
    rules,
    limit,
    keys: Array.from(keys, ([key, index]) => ({ key, index })),
  });
  const addBytes = (bytes: Uint8Array): number => {
    const offset = out.label();
    out.addBytes(bytes);
    return offset;
  };
  const data = entries.map(({ value, missing, omitted }) => ({
    tag: typeof value === "string" || typeof value === "number" ? addName(out, value) : 0,
    missing: typeof missing === "number" ? missing : addBytes(missing),
    omitted: omitted ? addBytes(omitted) : 0,
  }));
  out.code[start] = out.label();

  const isMap = !!(rules & Rule.WritesMap);
  const lastKept = data.findLastIndex(({ omitted }) => !omitted);
  for (const [index, { name, key = name, value }] of entries.entries()) {
    const { tag, missing, omitted } = data[index];
    before?.(index);
    const exit = omitted && isMap ? out.emit(FormatOp.Omit, omitted, 0) + 1 : 0;
    if (!isMap && index > lastKept) out.emit(FormatOp.Trim, omitted, index, members);
    // An integer key is what others write too. A name in its place is only what they read.
    const expected = typeof key === "number" ? key : name;
    const [written, read] = [isMap ? names.get(key) : 0, names.get(expected)] as number[];
    out.emit(FormatOp.Field, index, written, read, members, missing);
    if (typeof value === "object") out.item(value);
    else if (tag) out.emit(FormatOp.TagValue, tag);
    else head(FormatOp.Unit, 0);
    if (exit) out.code[exit] = out.label();
  }
  out.emit(FormatOp.EndStruct, members);
}

function enumeration(out: Assembler, head: Head, shape: ShapeOf<"enum">, layouts: Layouts, write: WriteStruct): void {
  const { names, namings, bodies, tag, other = names.length } = shape;
  const first =
    tag === undefined ? head(FormatOp.Variant, 0) : out.emit(FormatOp.FindTag, 0, 0, layouts.tagsBeside(shape).length);
  const targets = out.code.length;
  out.code.length += names.length;

  const keys = readKeys(names, namings);
  const written = names.map((_, index) => {
    const key = layouts.keyOf(shape, index);
    return { key, index: keys.get(key) as number, hasBody: !!bodies[index] };
  });
  for (const { key } of written) keys.delete(key);
  out.code[first] = out.label();
  addMembers(out, {
    count: names.length,
    rules: namings.some(({ key }) => typeof key === "number") ? 0 : Rule.ByIndex,
    limit: other,
    keys: [...written, ...Array.from(keys, ([key, index]) => ({ key, index }))],
  });
  if (tag === undefined) {
    out.branches(bodies, targets);
    return;
  }

  out.code[first + 1] = addName(out, tag);
  const exits = names.map((_, index) => {
    const variant = layouts.ofVariant(shape, index);
    out.code[targets + index] = out.label();
    if (isLayout(variant)) write(variant);
    else out.item(variant);
    return out.emit(Op.Jump, 0);
  });
  for (const exit of exits) out.code[exit] = out.label();
}
