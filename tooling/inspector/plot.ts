import uPlot from "uplot";
import type { Series } from "./series.js";
import { grouped } from "./wording.js";

/** A series against message numbers. uPlot gets only as many points as there are pixels for. */
export class Plot {
  #series: Series | undefined;
  /** The rows in view, or all of them. */
  #zoom: [from: number, to: number] | undefined;
  #range: [number, number] = [1, 2];
  readonly #chart: uPlot;

  constructor(
    readonly root: HTMLElement,
    readonly summary: HTMLElement,
    onSelect: (row: number) => void,
  ) {
    const colour = (name: string) => (): string => getComputedStyle(root).getPropertyValue(name);
    const lines = { stroke: colour("--line"), width: 1 };
    const axis: uPlot.Axis = { stroke: colour("--muted"), grid: lines, ticks: lines, font: "11px system-ui" };
    const incrs = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((power) => [power, 2 * power, 5 * power]);
    const options: uPlot.Options = {
      width: 0,
      height: 0,
      legend: { show: false },
      padding: [6, 38, 6, 0],
      cursor: { y: false, drag: { setScale: false, dist: 4 } },
      scales: { x: { time: false, range: () => this.#range } },
      axes: [
        { ...axis, size: 28, space: 80, incrs },
        { ...axis, size: 68, values: (_, ticks) => ticks.map(tickOf) },
      ],
      series: [{}, { stroke: colour("--accent"), width: 1.25 }],
      hooks: { setSelect: [(chart) => this.#zoomTo(chart)] },
    };
    const chart = new uPlot(options, [[], []], root);
    this.#chart = chart;
    chart.over.addEventListener("click", () => {
      if (typeof chart.cursor.idx === "number" && chart.data[0].length) onSelect(chart.data[0][chart.cursor.idx] - 1);
    });
    chart.over.addEventListener("dblclick", () => this.show(this.#series));
    root.addEventListener("keydown", (event) => this.#press(event));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    new ResizeObserver(() => {
      chart.setSize({ width: root.clientWidth, height: root.clientHeight });
      this.draw();
    }).observe(root);
  }

  show(series: Series | undefined): void {
    this.#series = series;
    this.#zoom = undefined;
    this.draw();
  }

  draw(): void {
    const series = this.#series;
    const [from, to] = this.#zoom ?? [0, series?.values.length ?? 0];
    const rows = series?.outline(from, to, Math.max(1, this.root.clientWidth >> 1)) ?? [];
    const values = rows.map((row) => series?.values.at(row) as number);
    this.#range = [from + 1, Math.max(to, from + 2)];
    this.#chart.setData([rows.map((row) => row + 1), values]);
    const extent = `${tickOf(Math.min(...values))} to ${tickOf(Math.max(...values))}`;
    this.summary.textContent = rows.length
      ? `${extent} in messages ${grouped(from + 1)} to ${grouped(to)}`
      : "No numbers to plot";
  }

  #zoomTo(chart: uPlot): void {
    const { left, width } = chart.select;
    if (!width) return;
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    const [from, to] = [left, left + width].map((position) => chart.posToVal(position, "x"));
    this.#view(from - 1, to - from + 1);
  }

  #press(event: KeyboardEvent): void {
    const [from, to] = this.#zoom ?? [0, this.#series?.values.length ?? 0];
    const size = to - from;
    const stride = Math.ceil(size / 4);
    const views: Record<string, [number, number]> = {
      "+": [from + size / 4, size / 2],
      "-": [from - size / 2, 2 * size],
      ArrowLeft: [from - stride, size],
      ArrowRight: [from + stride, size],
      Escape: [0, Infinity],
    };
    if (!(event.key in views) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.#view(...views[event.key]);
  }

  #view(from: number, size: number): void {
    const count = this.#series?.values.length ?? 0;
    const rows = Math.max(2, Math.round(size));
    const start = Math.max(0, Math.min(Math.round(from), count - rows));
    this.#zoom = rows < count ? [start, start + rows] : undefined;
    this.draw();
  }
}

function tickOf(value: number): string {
  return Math.abs(value) >= 1e8 ? value.toExponential(2) : String(Number(value.toPrecision(8)));
}
