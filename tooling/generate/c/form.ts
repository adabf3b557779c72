// A form is all that C needs of a layout: how to declare it, write it and read it.

export interface Form {
  /** The lines that declare it under a name, which may be as much as `*items` or `items[4]`. None if it holds nothing. */
  declare(declarator: string): string[];
  /** The statements that write the value of an expression. `depth` is the number of loops around them. */
  put(value: string, depth: number): string[];
  get(value: string, depth: number): string[];
  /** The least number of bytes that it takes in memory. */
  size: number;
  /** Whether it holds `items` that the caller supplies, and that nothing else may overwrite. */
  hasStorage: boolean;
  /** How many structs without a name lie inside each other here, and how many lines they come to. */
  nesting: number;
  weight: number;
}

/** What goes inside a struct, which may yet get a name or not. */
export interface Body extends Omit<Form, "declare"> {
  members: string[];
}

export const NOTHING: Form = {
  declare: () => [],
  put: () => [],
  get: () => [],
  size: 0,
  hasStorage: false,
  nesting: 0,
  weight: 0,
};

/** A form whose type has a name. */
export function typed(type: string, size: number, put: Statements, get: Statements): Form {
  return {
    ...NOTHING,
    size,
    weight: 1,
    declare: (declarator) => [`${type} ${declarator};`],
    put: (value) => [put(value)].flat(),
    get: (value) => [get(value)].flat(),
  };
}

type Statements = (value: string) => string | string[];

/** What a function's parameter points at. */
export const SELF = "(*value)";

export function member(value: string, name: string): string {
  return value === SELF ? `value->${name}` : `${value}.${name}`;
}

/** A loop's variable. */
export function counter(depth: number): string {
  return "ijk"[depth] ?? `i${depth}`;
}
