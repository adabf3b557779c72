// Ties the forms to the views.

import { textOf } from "../input/text.js";
import { jsonPlan } from "../json/plans.js";
import { Capture } from "./capture.js";
import { byId, report } from "./dom.js";
import { saveCapture, saveCsv, saveJsonLines } from "./downloads.js";
import { framingForm } from "./framing-form.js";
import { Offer } from "./offer.js";
import { type Chosen, schemaForm } from "./schema-form.js";
import { sendForm } from "./send-form.js";
import { SerialSource } from "./serial.js";
import { codecOptionsOf, NO_FRAMING, NO_TYPES } from "./settings.js";
import { fixedSource, type Source } from "./source.js";
import { sourceForm } from "./source-form.js";
import { change, isFirstVisit, settings, start } from "./store.js";
import { withFiles } from "./type-files.js";
import { views } from "./views.js";

const SAMPLE_TYPES = new URL("../../examples/capture/firmware.rs", import.meta.url);
const SAMPLE_BYTES = new URL("../../examples/capture/readings.bin", import.meta.url);

let source: Source = fixedSource("No input", new Uint8Array(0));
let chosen: Chosen | undefined;
let capture: Capture | undefined;

const offer = new Offer((found) => {
  change(found);
  showTypes();
});
const shown = views(source, () => offer.consider(source, chosen, capture));
const offerTypesToSend = sendForm(async (bytes) => {
  if (source instanceof SerialSource) await source.write(bytes);
});
const showTypes = schemaForm((choice) => {
  chosen = choice;
  offerTypesToSend(chosen);
  restart();
});
const inputs = sourceForm({
  source(newSource) {
    source = newSource;
    restart();
  },
  change: shown.wake,
  types(files) {
    change(withFiles(settings, files));
    showTypes();
  },
});
framingForm(restart);

function restart(): void {
  capture = undefined;
  try {
    if (chosen?.isRead) {
      const plan = jsonPlan(chosen.catalogue.get(chosen.type), codecOptionsOf(settings, !!source.lines));
      capture = new Capture(plan, source, settings.prefix && !source.lines ? settings.start : 0);
      report("schema-error");
    }
  } catch (error) {
    report("schema-error", error);
  }
  for (const id of ["csv", "jsonl"]) byId<HTMLButtonElement>(id).disabled = !capture;
  offer.withdraw();
  shown.show(source, capture, chosen?.type ?? "");
}

async function fetched(address: URL | string): Promise<Uint8Array> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(response.statusText);
  return new Uint8Array(await response.arrayBuffer());
}

async function loadSample(): Promise<void> {
  const [rust, bytes] = await Promise.all([fetched(SAMPLE_TYPES), fetched(SAMPLE_BYTES)]);
  change({ ...NO_TYPES, files: { "firmware.rs": textOf(rust) }, type: "Reading", field: "celsius" });
  change({ ...NO_FRAMING, cobs: true, crc: "CRC_32_ISCSI" });
  showTypes();
  inputs.use(fixedSource("Sample", bytes), "sample");
}

/** Goes on from the settings that were stored or given. */
async function resume(): Promise<void> {
  const first = settings.start;
  showTypes();
  await loadLastInput();
  if (!first || !source.bytes.length) return;
  change({ start: first });
  restart();
}

async function loadLastInput(): Promise<void> {
  const given = start?.capture;
  if (settings.input === "hex") inputs.usePasted();
  else if (settings.input === "sample") inputs.use(fixedSource("Sample", await fetched(SAMPLE_BYTES)), "sample");
  else if (settings.input === "given" && given) {
    const bytes = await fetched("capture");
    if (given.isText) inputs.useText(given.name, textOf(bytes), "given");
    else inputs.use(fixedSource(given.name, bytes), "given");
  }
}

function load(step: () => Promise<void>): void {
  step().catch((error: Error) => report("source-error", `The input did not load: ${error.message}`));
}

function onClick(id: string, act: () => unknown): void {
  byId(id).addEventListener("click", act);
}

onClick("sample", () => load(loadSample));
onClick("detect", () => offer.show(source, chosen, true));
onClick("save", () => {
  saveCapture(source);
  if (source instanceof SerialSource) source.savedLength = source.bytes.length;
});
onClick("csv", () => capture && saveCsv(capture, shown.variant()));
onClick("jsonl", () => capture && saveJsonLines(capture, shown.variant()));
load(isFirstVisit ? loadSample : resume);
