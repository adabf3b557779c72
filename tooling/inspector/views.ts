// The tables, the plot and the panel of one message, which fill as a capture is decoded.

import type { Capture } from "./capture.js";
import { clearDetail, showDetail } from "./detail.js";
import { byId } from "./dom.js";
import { type Field, fieldsOf } from "./fields.js";
import { Plot } from "./plot.js";
import { badRows, type Listed, messageRows } from "./rows.js";
import { Series } from "./series.js";
import { inSlices } from "./slices.js";
import type { Source } from "./source.js";
import { showStatus } from "./status.js";
import { change, settings } from "./store.js";
import { Table } from "./table.js";
import { shown } from "./wording.js";

/** Drawing the plot reads the whole series, so while that grows it is drawn only this often. */
const PLOT_MS = 200;

export interface Views {
  show(source: Source, capture: Capture | undefined, type: string): void;
  /** Says that the source has grown or ended. */
  wake(): void;
  /** The variant that the table is limited to. */
  variant(): number | undefined;
}

/** `onProgress` is called whenever more has been decoded. */
export function views(first: Source, onProgress: () => void): Views {
  let [source, type] = [first, ""];
  let capture: Capture | undefined;
  let series: Series | undefined;
  let listed: { good: Listed; bad: Listed } | undefined;
  let fields: Field[] = [];
  let hasSelection = false;
  let isDrawDue = false;
  let plottedAt = 0;

  const fieldMenu = byId<HTMLSelectElement>("field");
  const variantMenu = byId<HTMLSelectElement>("variant");
  const itemInput = byId<HTMLInputElement>("item");
  const messages = new Table(byId("messages"), (index) => listed && select(listed.good.rowAt(index)));
  const bad = new Table(byId("bad"), (index) => listed && select(listed.bad.rowAt(index)));
  const plot = new Plot(byId("plot"), byId("plot-summary"), select);
  const wake = inSlices(step, requestDraw);
  const variant = (): number | undefined => (variantMenu.selectedIndex > 0 ? variantMenu.selectedIndex - 1 : undefined);

  function select(row: number): void {
    if (!capture || !listed || row >= capture.starts.length) return;
    hasSelection = true;
    messages.select(listed.good.indexOf(row));
    bad.select(listed.bad.indexOf(row));
    showDetail(capture, row, type);
  }

  /** The series keeps behind the capture, so that each of its points has a row. */
  function step(): boolean {
    if (series?.pass.hasWork && (!capture?.pass.hasWork || series.pass.position < capture.pass.position)) series.step();
    else if (capture?.pass.hasWork) capture.step();
    else return false;
    return true;
  }

  function requestDraw(): void {
    if (!isDrawDue) requestAnimationFrame(draw);
    isDrawDue = true;
    onProgress();
  }

  function draw(): void {
    isDrawDue = false;
    if (!hasSelection && listed?.good.count()) select(listed.good.rowAt(0));
    messages.draw(source.isLive);
    bad.draw(source.isLive);
    showStatus(source, capture, series);
    if (source.isLive && performance.now() - plottedAt < PLOT_MS) requestDraw();
    else if (!series?.pass.hasWork || performance.now() - plottedAt >= PLOT_MS) {
      plot.draw();
      plottedAt = performance.now();
    }
  }

  function restartTables(): void {
    listed = capture && { good: messageRows(capture, variant()), bad: badRows(capture) };
    hasSelection = false;
    messages.show(listed?.good);
    bad.show(listed?.bad);
    clearDetail();
    wake();
  }

  function restartPlot(): void {
    const field: Field | undefined = fields[fieldMenu.selectedIndex];
    byId("item-label").hidden = !field?.hasItems;
    series = capture && field && new Series(capture, field, itemInput.valueAsNumber || 0);
    plot.show(series);
    showStatus(source, capture, series);
    wake();
  }

  function fillMenus(): void {
    const shape = capture?.plan.shape;
    const optionsOf = (names: readonly string[], wanted: string): HTMLOptionElement[] =>
      names.map((name) => new Option(shown(name, 80), name, false, name === wanted));
    fields = shape ? fieldsOf(shape) : [];
    const names = fields.map(({ name }) => name);
    fieldMenu.replaceChildren(...optionsOf(names, settings.field));
    const variants = shape?.kind === "enum" ? shape.names : [];
    variantMenu.replaceChildren(new Option("All variants", ""), ...optionsOf(variants, settings.variant));
    variantMenu.hidden = !variants.length;
  }

  fieldMenu.addEventListener("change", () => {
    change({ field: fieldMenu.value });
    restartPlot();
  });
  variantMenu.addEventListener("change", () => {
    change({ variant: variantMenu.value });
    restartTables();
  });
  itemInput.addEventListener("input", restartPlot);

  return {
    show(...all) {
      [source, capture, type] = all;
      fillMenus();
      restartTables();
      restartPlot();
    },
    wake,
    variant,
  };
}
