// A table that has elements only for the rows in view.

import { element } from "./dom.js";

export interface Rows {
  headings: string[];
  /** A `grid-template-columns`. */
  widths: string;
  count(): number;
  cells(index: number): HTMLElement[];
}

/** As `--row` in the stylesheet. */
const ROW_HEIGHT = 26;

/** Browsers cap an element's height. Past this, a pixel of scrolling moves the rows by more than a pixel. */
const MAX_HEIGHT = 8_000_000;

export class Table {
  #rows: Rows | undefined;
  #first = 0;
  #selected = -1;
  /** The scroll position that stands for `#first`. Any other one is the user's doing. */
  #top = 0;
  #count = 0;
  #follows = false;
  /** Whether the last row was in view after the last move. A resize or new rows do not change that. */
  #isAtEnd = true;
  /** Which rows the page shows. They are not redrawn until this changes, so that a click or a copy can finish. */
  #drawn = "";
  readonly #view = element("div", "view");
  readonly #track = element("div", "track", this.#view);

  constructor(
    readonly root: HTMLElement,
    readonly onSelect: (index: number) => void,
  ) {
    root.append(this.#track);
    root.addEventListener("scroll", () => this.draw());
    root.addEventListener("keydown", (event) => this.#press(event));
    root.addEventListener("click", ({ target }) => {
      const index = (target as HTMLElement).closest<HTMLElement>("[data-index]")?.dataset.index;
      if (index) onSelect(Number(index));
    });
    new ResizeObserver(() => this.draw()).observe(root);
  }

  show(rows: Rows | undefined): void {
    this.#rows = rows;
    this.#selected = -1;
    this.#drawn = "";
    this.root.style.setProperty("--widths", rows?.widths ?? "none");
    this.#layOut(0);
  }

  /** Marks a row, and brings it into view. */
  select(index: number): void {
    this.#selected = index;
    this.#layOut(index < 0 ? this.#first : Math.min(index, Math.max(this.#first, index - this.#page + 1)));
  }

  /** With `follow`, a table that shows its last row goes on showing the last. It holds until it is given again. */
  draw(follow: boolean = this.#follows): void {
    this.#follows = follow;
    const { scrollTop, scrollHeight, clientHeight } = this.root;
    const last = Math.max(0, this.#count - this.#page);
    if (scrollTop !== this.#top) {
      const range = scrollHeight - clientHeight;
      this.#isAtEnd = range - scrollTop < 1;
      this.#first = this.#isAtEnd ? last : Math.round((scrollTop / range) * last);
      this.#top = scrollTop;
    }
    if (follow && this.#isAtEnd) this.#layOut(Infinity);
    else if (this.#count === (this.#rows?.count() ?? 0) && this.#first <= last) this.#fill();
    else this.#layOut(this.#first);
  }

  get #page(): number {
    return Math.max(1, Math.floor(this.root.clientHeight / ROW_HEIGHT) - 1);
  }

  #layOut(first: number): void {
    const { root } = this;
    this.#count = this.#rows?.count() ?? 0;
    const last = Math.max(0, this.#count - this.#page);
    const range = Math.min(last * ROW_HEIGHT, MAX_HEIGHT);
    this.#first = Math.min(first, last);
    this.#isAtEnd = first >= last;
    this.#track.style.height = `calc(100% + ${range}px)`;
    root.scrollTop = last && (this.#first / last) * range;
    this.#top = root.scrollTop;
    root.ariaRowCount = String(this.#count + 1);
    this.#fill();
  }

  #fill(): void {
    const end = Math.min(this.#count, this.#first + this.#page);
    const drawn = `${this.#first} ${end} ${this.#selected}`;
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    const headings = this.#rows?.headings.map((text) => element("span", "", text)) ?? [];
    const lines = [lineOf(headings, "columnheader", 1)];
    this.root.removeAttribute("aria-activedescendant");
    for (let index = this.#first; index < end; index++) {
      const line = lineOf(this.#rows?.cells(index) ?? [], "gridcell", index + 2);
      line.id = `${this.root.id}-${index}`;
      line.dataset.index = String(index);
      line.ariaSelected = String(index === this.#selected);
      if (index === this.#selected) this.root.setAttribute("aria-activedescendant", line.id);
      lines.push(line);
    }
    this.#view.replaceChildren(...lines);
  }

  #press(event: KeyboardEvent): void {
    const page = this.#page;
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (!step || !this.#count) return;
    event.preventDefault();
    this.onSelect(Math.max(0, Math.min(this.#selected + step, this.#count - 1)));
  }
}

function lineOf(cells: HTMLElement[], role: string, position: number): HTMLElement {
  for (const cell of cells) cell.role = role;
  return Object.assign(element("div", "row", ...cells), { role: "row", ariaRowIndex: String(position) });
}
