// Ties the forms to the views.

import type { Plan } from "../../bindings/engine/plan.js";
import { Capture } from "./capture.js";
import { clearDetail, showDetail } from "./detail.js";
import { byId, report } from "./dom.js";
import { type Field, fieldsOf } from "./fields.js";
import { Plot } from "./plot.js";
import { badRows, messageRows } from "./rows.js";
import { schemaForm } from "./schema-form.js";
import { Series } from "./series.js";
import { inSlices } from "./slices.js";
import { fixedSource, type Source } from "./source.js";
import { sourceForm } from "./source-form.js";
import { showStatus } from "./status.js";
import { Table } from "./table.js";
import { shown } from "./wording.js";

/** Drawing the plot reads the whole series, so while that grows it is drawn only this often. */
const PLOT_MS = 200;

let plan: Plan | undefined;
let type = "";
let source: Source = fixedSource("No input", new Uint8Array(0));
let capture: Capture | undefined;
let series: Series | undefined;
let fields: Field[] = [];
/** It outlasts an edit during which the types cannot be read. */
let wantedField = "";
let hasSelection = false;
let isDrawDue = false;
let plottedAt = 0;

const fieldMenu = byId<HTMLSelectElement>("field");
const itemInput = byId<HTMLInputElement>("item");
const messages = new Table(byId("messages"), select);
const bad = new Table(byId("bad"), (index) => capture && select(capture.badRows.at(index), index));
const plot = new Plot(byId("plot"), byId("plot-summary"), select);
const wake = inSlices(step, requestDraw);

function select(row: number, badIndex = -1): void {
  if (!capture || row >= capture.starts.length) return;
  hasSelection = true;
  messages.select(row);
  bad.select(badIndex);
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
}

function draw(): void {
  isDrawDue = false;
  if (!hasSelection) select(0);
  messages.draw(source.isLive);
  bad.draw(source.isLive);
  showStatus(source, capture, series);
  if (source.isLive && performance.now() - plottedAt < PLOT_MS) requestDraw();
  else if (!series?.pass.hasWork || performance.now() - plottedAt >= PLOT_MS) {
    plot.draw();
    plottedAt = performance.now();
  }
}

function restart(): void {
  capture = plan && new Capture(plan, source);
  hasSelection = false;
  messages.show(capture && messageRows(capture));
  bad.show(capture && badRows(capture));
  clearDetail();
  restartPlot();
}

function restartPlot(): void {
  const field: Field | undefined = fields[fieldMenu.selectedIndex];
  byId("item-label").hidden = !field?.hasItems;
  series = capture && field && new Series(capture, field, itemInput.valueAsNumber || 0);
  plot.show(series);
  showStatus(source, capture, series);
  wake();
}

function listFields(wanted: string): void {
  wantedField = wanted;
  fields = plan ? fieldsOf(plan.shape) : [];
  fieldMenu.replaceChildren(...fields.map(({ name }) => new Option(shown(name, 80), name)));
  if (fields.some(({ name }) => name === wanted)) fieldMenu.value = wanted;
}

const fillSchema = schemaForm((newPlan, newType) => {
  [plan, type] = [newPlan, newType];
  listFields(fieldMenu.value || wantedField);
  restart();
});

const useSource = sourceForm({
  source(newSource) {
    source = newSource;
    restart();
  },
  change: wake,
  rust: (rust) => fillSchema({ rust }),
});

async function loadSample(): Promise<void> {
  try {
    const [rust, bytes] = await Promise.all([
      fetch(new URL("../../examples/capture/firmware.rs", import.meta.url)).then((response) => response.text()),
      fetch(new URL("../../examples/capture/readings.bin", import.meta.url)).then((response) => response.arrayBuffer()),
    ]);
    fillSchema({ rust, type: "Reading", cobs: true, crc: "CRC_32_ISCSI" });
    listFields("celsius");
    useSource(fixedSource("Sample", new Uint8Array(bytes)));
  } catch (error) {
    report("source-error", `The sample did not load: ${(error as Error).message}`);
  }
}

fieldMenu.addEventListener("change", restartPlot);
itemInput.addEventListener("input", restartPlot);
byId("sample").addEventListener("click", loadSample);
void loadSample();
