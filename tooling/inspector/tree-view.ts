// A tree beside its bytes. Choosing in either one marks the other.

import { showBytes } from "../../bindings/wording.js";
import { byId, element } from "./dom.js";
import type { Branch, Tree } from "./tree.js";
import { counted, shown } from "./wording.js";

/** As the columns of `#bytes` in the stylesheet. */
const BYTES_PER_LINE = 16;
const VALUE_LENGTH = 2000;

export function showTree({ branches, owners }: Tree, payload: Uint8Array): void {
  const [list, grid] = [byId("tree"), byId("bytes")];
  const closed = new Set<Branch>();
  const items = new Map(branches.map((branch, index) => [branch, itemOf(branch, index)]));
  const cells = owners.map((_, at) => {
    const cell = element("span", "", showBytes(payload.subarray(at, at + 1)));
    return Object.assign(cell, {
      id: `byte-${at}`,
      role: "option",
      title: `byte ${at}`,
      onclick: () => chooseByte(at),
    });
  });
  let current = branches[0];
  let cursor = 0;

  function draw(isMarked: boolean): void {
    for (const [branch, item] of items) {
      const { parent } = branch;
      item.hidden = !!parent && (closed.has(parent) || !!items.get(parent)?.hidden);
      item.ariaSelected = String(isMarked && branch === current);
      item.ariaExpanded = branch.hasParts ? String(!closed.has(branch)) : null;
    }
    for (const [at, cell] of cells.entries()) {
      cell.ariaSelected = String(isMarked && at >= current.start && at < current.end);
      cell.classList.toggle("cursor", at === cursor);
      cell.classList.toggle("first", owners[at] !== owners[at - 1]);
    }
    list.setAttribute("aria-activedescendant", items.get(current)?.id ?? "");
    grid.setAttribute("aria-activedescendant", cells[cursor]?.id ?? "");
  }

  function choose(branch: Branch | undefined, at = branch?.start ?? 0): void {
    if (!branch) return;
    [current, cursor] = [branch, at];
    for (let { parent } = branch; parent; parent = parent.parent) closed.delete(parent);
    draw(true);
    for (const chosen of [items.get(branch), cells[at]]) chosen?.scrollIntoView({ block: "nearest" });
  }

  function chooseByte(at: number): void {
    choose(owners[at], at);
  }

  for (const [branch, item] of items) {
    item.onclick = ({ target }): void => {
      if (target === item.firstChild && !closed.delete(branch)) closed.add(branch);
      choose(branch);
    };
  }
  list.onkeydown = (event): void => {
    const visible = branches.filter((branch) => !items.get(branch)?.hidden);
    const index = visible.indexOf(current);
    const isOpen = current?.hasParts && !closed.has(current);
    const targets: Record<string, Branch | undefined> = {
      ArrowUp: visible[index - 1],
      ArrowDown: visible[index + 1],
      ArrowLeft: isOpen ? current : current?.parent,
      ArrowRight: isOpen ? visible[index + 1] : current,
      Home: visible[0],
      End: visible.at(-1),
    };
    if (!(event.key in targets)) return;
    event.preventDefault();
    if (event.key === "ArrowLeft" && isOpen) closed.add(current);
    if (event.key === "ArrowRight") closed.delete(current);
    choose(targets[event.key]);
  };
  grid.onkeydown = (event): void => {
    const line = BYTES_PER_LINE;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -line, ArrowDown: line, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    chooseByte(Math.max(0, Math.min(cursor + step, cells.length - 1)));
  };

  list.replaceChildren();
  grid.replaceChildren();
  for (const item of items.values()) list.append(item);
  for (const cell of cells) grid.append(cell);
  draw(false);
}

function itemOf({ name, meanings, start, end, level }: Branch, index: number): HTMLElement {
  const item = element(
    "div",
    "",
    Object.assign(element("span", "twist"), { ariaHidden: "true" }),
    element("span", "name", shown(name, VALUE_LENGTH)),
    element("span", "value", shown(meanings.join(" "), VALUE_LENGTH)),
    element("span", "muted", counted(end - start, "byte")),
  );
  item.style.setProperty("--level", String(level));
  return Object.assign(item, { id: `branch-${index}`, role: "treeitem", ariaLevel: String(level + 1) });
}
