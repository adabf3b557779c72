// Turns examples from the Rust crate into a C program, and says what that must print. Values are in the
// terms of ../../random/model.ts, and C reaches their parts as docs/reference/c.md says.

import * as p from "postcard-wasm";
import { schemaFromJson } from "../../../bindings/index.js";
import { generateC } from "../../../tooling/generate/c/index.js";
import { memberNames } from "../../../tooling/generate/c/names.js";
import { STATUS } from "../../device/driver.js";
import { bytes as bytesOf } from "../../hex.js";
import { expectedCode, outcomeOf } from "../../random/compare.js";
import { bitsOf, membersOf, optionsOf } from "../../random/model.js";
import { prefixed } from "../../random/prefixes.js";
import { ask, rustProgram } from "../peer.js";

const typeOf = (of) => (typeof of === "string" ? { kind: of } : of);
const hexOf = (bytes) => Buffer.from(bytes).toString("hex");
const word = (number) => number.toString(16);
const status = (code) => word(STATUS.indexOf(code));
const entryOf = (map) => ({ kind: "struct", fields: ["key", "value"].map((name) => ({ name, type: map[name] })) });
const itemOf = (type) => (type.kind === "map" ? entryOf(type) : type.item);

function isEmpty(of) {
  const type = typeOf(of);
  if (type.kind === "array") return !type.length || isEmpty(type.item);
  return type.kind === "unit" || (["tuple", "struct"].includes(type.kind) && membersOf(type).every(isEmpty));
}

/** The type with the least bounds that hold these values. */
function boundedBy(of, values) {
  const type = typeOf(of);
  const longest = (measure) => Math.max(0, ...values.map(measure));
  const body = (form, rows) => {
    const members = membersOf(form).map((member, i) =>
      boundedBy(
        member,
        rows.map((row) => row[i]),
      ),
    );
    if (form.fields) return { ...form, fields: form.fields.map(({ name }, i) => ({ name, type: members[i] })) };
    return { ...form, ...(form.items && { items: members }), ...(form.inner && { inner: members[0] }) };
  };
  switch (type.kind) {
    case "string":
    case "bytes":
      return { ...type, max: longest((text) => Buffer.byteLength(text, type.kind === "bytes" ? "hex" : "utf8")) };
    case "option":
      return { ...type, inner: boundedBy(type.inner, values.flat()) };
    case "array":
      return { ...type, item: boundedBy(type.item, values.flat()) };
    case "seq":
      return { ...type, item: boundedBy(type.item, values.flat()), max: longest((items) => items.length) };
    case "map": {
      const [key, value] = body({ items: [type.key, type.value] }, values.flat()).items;
      return { ...type, key, value, max: longest((items) => items.length) };
    }
    case "tuple":
    case "struct":
      return body(type, values);
    case "enum":
      return {
        ...type,
        variants: type.variants.map((variant, i) =>
          body(
            variant,
            values.filter(([index]) => index === i).map(([, row]) => row),
          ),
        ),
      };
    default:
      return of;
  }
}

/** Each member's type, and the way to it. */
function placesIn(body, at) {
  const names = body.fields
    ? memberNames(body.fields)
    : body.inner
      ? ["value"]
      : (body.items ?? []).map((_, i) => `_${i}`);
  return membersOf(body).map((member, i) => [member, `${at}.${names[i]}`]);
}

/** Statements that print a value, or with `isPreparing` give each seq and map the room that its `max` says. */
function walk(of, at, isPreparing, depth = 0) {
  const type = typeOf(of);
  if (isEmpty(type)) return "";
  const all = (places) => places.map(([member, place]) => walk(member, place, isPreparing, depth)).join("");
  const each = (limit, items) =>
    `for (size_t i${depth} = 0, n${depth} = ${limit}; i${depth} < n${depth}; i${depth}++) {${walk(itemOf(type), `${items}[i${depth}]`, isPreparing, depth + 1)}}\n`;
  const shown = (code) => (isPreparing ? "" : `${code}\n`);
  switch (type.kind) {
    case "string":
    case "bytes":
      return shown(`show_bytes(${at}.data, ${at}.length);`);
    case "option":
      return `${shown(`show(${at}.some); if (${at}.some)`)}{${all([[type.inner, `${at}.value`]])}}`;
    case "array":
      return each(type.length, at);
    case "seq":
    case "map": {
      if (isEmpty(itemOf(type)) || !type.max) return shown(`show(${at}.length);`);
      if (!isPreparing) return `show(${at}.length);\n${each(`${at}.length`, `${at}.items`)}`;
      const room = `board_allocate(${type.max} * sizeof *${at}.items)`;
      return `${at}.items = (__typeof__(${at}.items))${room}; ${at}.capacity = ${type.max};\n${each(type.max, `${at}.items`)}`;
    }
    case "tuple":
    case "struct":
      return all(placesIn(type, at));
    case "enum": {
      const names = memberNames(type.variants);
      const cases = type.variants.map((variant, i) => {
        const place = `${at}.as.${names[i]}`;
        const code = all(variant.inner ? [[variant.inner, place]] : placesIn(variant, place));
        return code && `${shown(`if ((int)${at}.tag == ${i})`)}{${code}}`;
      });
      return `${shown(`show((uint64_t)${at}.tag);`)}${cases.join("")}`;
    }
    case "f32":
    case "f64":
      return shown(`show_float(&${at}, sizeof ${at});`);
    default:
      return shown(
        (type.kind.endsWith("128") ? [`${at}.low`, `${at}.high`] : [at])
          .map((half) => `show((uint64_t)${half});`)
          .join(" "),
      );
  }
}

/** The words that those statements print. */
function wordsOf(of, value) {
  const type = typeOf(of);
  const all = (body, values) => membersOf(body).flatMap((member, i) => wordsOf(member, values[i]));
  switch (type.kind) {
    case "unit":
      return [];
    case "bool":
      return [word(Number(value))];
    case "char":
      return [word(value.codePointAt(0))];
    case "string":
    case "bytes":
      return [`${type.kind === "bytes" ? value : hexOf(value)}.`];
    case "array":
      return value.flatMap((item) => wordsOf(type.item, item));
    case "option":
    case "seq":
    case "map":
      return [word(value.length), ...value.flatMap((item) => wordsOf(type.inner ?? itemOf(type), item))];
    case "tuple":
    case "struct":
      return all(type, value);
    case "enum":
      return [word(value[0]), ...all(type.variants[value[0]], value[1])];
    default:
      return [0n, 64n]
        .slice(0, bitsOf(type.kind) > 64 ? 2 : 1)
        .map((shift) => word(BigInt.asUintN(64, BigInt(value) >> shift)));
  }
}

/**
 * One type's part of the program. With `isBounded` it has bounds, and otherwise the program supplies as much room.
 * The Rust crate has no `prefix`, so that is put before its bytes here.
 */
export function trialOf(example, name, { isBounded, prefix }) {
  const { schema, options } = example;
  const damaged = example.decoded
    .map((rust, i) => ({ hex: example.inputs[i], rust }))
    .filter(({ rust }) => rust.error !== "GaveUp");
  const cases = [
    ...example.encoded.map((hex, i) => ({ hex, rust: { value: example.values[i], rest: 0 } })),
    ...damaged,
  ];
  const values = cases.filter(({ rust }) => !rust.error).map(({ rust }) => rust.value);
  const echoes = ask(rustProgram("codec"), [{ schema, options, values }])[0].encoded;
  const bounded = boundedBy(schema.root, values);
  const framing = { ...optionsOf(options), prefix };
  const framed = (hex) => (prefix ? hexOf(prefixed(prefix, bytesOf(hex))) : hex);

  // Rust's side has no bounds and no prefix, so Node's codec says where those make a difference.
  const withoutStringBounds = (_, part) =>
    ["string", "bytes"].includes(part?.kind) ? { ...part, max: undefined } : part;
  const asInC = p.schemaFromJson(
    JSON.parse(JSON.stringify({ ...schema, root: bounded }, isBounded ? undefined : withoutStringBounds)),
  );
  const lines = cases.map(({ hex, rust }) => {
    const input = framed(hex);
    if (rust.error) {
      const { code } = outcomeOf(() => p.codec(asInC, framing).take(bytesOf(input))).error;
      return code === "TooLong" || prefix ? [status(code), status(expectedCode(rust))] : [status(expectedCode(rust))];
    }
    const echo = framed(echoes.shift());
    const used = input.length / 2 - (prefix ? 0 : rust.rest);
    const full = echo ? [status("BufferFull"), status("BufferFull")] : [];
    return [["0", word(used), ...wordsOf(schema.root, rust.value), `${echo}.`, "0", ...full].join(" ")];
  });

  const inputs = cases.map(({ hex }) => framed(hex));
  const hasFeed = framing.cobs || framing.crc || prefix;
  const good = inputs.slice(0, example.values.length);
  if (hasFeed) lines.push([example.values.flatMap((value) => ["0", ...wordsOf(schema.root, value)]).join(" ")]);

  const { kind } = typeOf(bounded);
  const root = ["option", "seq", "map", "tuple", "struct", "enum"].includes(kind) ? "(*value)" : "value->value";
  const literal = (hex) => `{(const uint8_t *)"${hex.replace(/../g, "\\x$&")}", ${hex.length / 2}}`;
  return {
    header: generateC([{ name, node: schemaFromJson(isBounded ? { ...schema, root: bounded } : schema) }], framing),
    code: `#include "${name}.h"
      static void prepare_${name}(${name} *value) { (void)value; ${isBounded ? "" : walk(bounded, root, true)} }
      static void show_${name}(const ${name} *value) { (void)value; ${walk(bounded, root, false)} }
      static __attribute__((noinline)) void try_${name}(void) {
        static const input inputs[] = {${[...inputs, good.join("")].map(literal).join(",\n")}};
        TRY(${name}, inputs, ${inputs.length})
        ${hasFeed ? `FEED(${name}, inputs[${inputs.length}], ${Math.max(...good.map((hex) => hex.length / 2))})` : ""}
      }`,
    name,
    /** For each line, what it may be. */
    lines,
    labels: [...inputs, "the stream"].map((input) => `${name}, seed ${example.seed}: ${input}`),
  };
}

export function filesOf(trials) {
  return {
    ...Object.fromEntries(trials.map(({ name, header }) => [`${name}.h`, header])),
    "main.c": `#include <stdbool.h>
      #include "trial.h"
      ${trials.map(({ code }) => code).join("\n")}
      int main(void) { ${trials.map(({ name }) => `try_${name}();`).join(" ")} return 0; }\n`,
  };
}

/** The lines of a program's output that are not as they must be. */
export function faultsIn(output, trials) {
  const printed = output.split("\n").map((line) => line.trim());
  const wanted = trials.flatMap(({ lines, labels }) => lines.map((choices, i) => ({ choices, label: labels[i] })));
  return wanted
    .map((line, i) => ({ ...line, printed: printed[i] }))
    .filter(({ choices, printed }) => !choices.includes(printed));
}
