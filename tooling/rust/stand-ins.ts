// A stand-in is what the user gave with `--assume` or in `types`, in place of a type, a constant or a module.

import type { Schema } from "../../bindings/schema/types.js";
import { splitAtCommas } from "./commas.js";
import { Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";
import { nameOf, type Type } from "./type.js";

/** A schema, a Rust type or a constant's value, by the name or the path of what it stands in for. */
export type Supplied = Readonly<Record<string, Schema | string | number>>;

export interface StandIn {
  /** As the user wrote it. */
  key: string;
  path: string[];
  /** What stands between `<` and `>`, without spaces. */
  args: string[] | undefined;
  value: Schema | string;
}

export interface Match extends StandIn {
  /** The types that the key's parameters stand for, as `T` does in `Vector3<T>`. */
  parameters: Map<string, Type>;
}

export class StandIns {
  readonly all: StandIn[];
  readonly used = new Set<string>();
  /** A stand-in is never applied inside itself. */
  readonly #replacing = new Set<string>();
  /** The arguments that each key without any was used for. */
  readonly #forms = new Map<string, string>();

  constructor(supplied: Supplied) {
    this.all = Object.entries(supplied).map(([key, value]) => {
      const [, path, args] = /^(?:::)?((?:<.*>::)?[^<]*)(?:<(.*)>)?/s.exec(key.replace(/'\w+\s*,?|r#|\s/g, "")) ?? [];
      return {
        key,
        path: path.split(/::(?![^<]*>)/),
        args: args ? splitAtCommas(args).filter(Boolean) : undefined,
        value: typeof value === "number" ? String(value) : value,
      };
    });
  }

  /** The stand-ins whose key is the end of one of the paths, the longest first. */
  named(paths: string[][]): StandIn[] {
    return this.all
      .filter(({ key, path }) => !this.#replacing.has(key) && paths.some((whole) => endsIn(whole, path)))
      .sort((one, other) => other.path.length - one.path.length);
  }

  /** Prefers a stand-in for exactly these arguments, then one with parameters, then one for the bare name. */
  choose(candidates: StandIn[], args: Type[], at: Syntax, isTypeName: (name: string) => boolean): Match | undefined {
    if (!candidates.length) return undefined;
    const names = args.map((arg) => nameOf(arg).replaceAll(" ", ""));
    const isParameter = (name: string): boolean =>
      /^([A-Z]\d*|_)$/.test(name) || (/^[A-Z]\w*$/.test(name) && !isTypeName(name));
    const fits = ({ args: written, value }: StandIn, isLoose: boolean): boolean =>
      written?.length === names.length &&
      written.every(
        (name, index) =>
          name === names[index] ||
          (isLoose &&
            isParameter(name) &&
            (name.length < 3 || new RegExp(`\\b${name}\\b`).test(String(value))) &&
            (name === "_" || names[written.indexOf(name)] === names[index])),
      );
    const chosen =
      candidates.find((each) => fits(each, false)) ??
      candidates.find((each) => fits(each, true)) ??
      candidates.find((each) => !each.args);
    if (!chosen) return undefined;
    const { key } = chosen;
    this.used.add(key);
    if (!chosen.args && (this.#forms.get(key) ?? names.join()) !== names.join()) {
      const pattern = `${key}<${args.map((_, index) => "TUVW"[index] ?? `T${index}`).join(", ")}>`;
      throw new Refusal(
        at,
        `one schema is supplied for several forms of \`${key}\``,
        `supply one for \`${key}<${names.join()}>\`, or for all as \`${pattern}\``,
      );
    }
    this.#forms.set(key, names.join());
    const parameters = (chosen.args ?? []).flatMap((name, index): [string, Type][] =>
      isParameter(name) ? [[name, args[index]]] : [],
    );
    return { ...chosen, parameters: new Map(parameters) };
  }

  /** Runs `go` without this stand-in, unless it has parameters: in `Wrap<Wrap<u8>>` it applies to its own argument too. */
  within<T>({ key, parameters }: Pick<Match, "key"> & Partial<Match>, go: () => T): T {
    if (parameters?.size) return go();
    this.#replacing.add(key);
    try {
      return go();
    } finally {
      this.#replacing.delete(key);
    }
  }
}

function endsIn(whole: string[], end: string[]): boolean {
  return (
    end.length <= whole.length &&
    end.every((name, index) => whole[whole.length - end.length + index].replaceAll(" ", "") === name)
  );
}
