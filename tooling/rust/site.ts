import type { Condition } from "./cfg.js";
import type { Item, Module } from "./crate.js";
import type { Budget } from "./macros/rules.js";
import type { Group } from "./macros/tokens.js";

/** Where a list of items stands, while its crate is being loaded. */
export interface Site {
  module: Module;
  /** The file's own folder, which `include!` counts from. */
  home: string;
  /** What `#[path]` counts from. */
  base: string;
  /** Where a module's own file is looked for. */
  folders: string[];
  /** The files on the way here. One that includes itself ends there. */
  open: string[];
  /** The `macro_rules!` above this place, by name. Several of one name stand under unknown conditions. */
  macros: Map<string, Item[]>;
  /** That of the macro call which wrote the items. */
  condition: Condition;
  /** If a macro wrote them: its groups of tokens, and how far it may still go. */
  expansion?: { groups: Map<number, Group>; depth: number; budget: Budget } | undefined;
}
