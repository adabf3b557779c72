// The ways in for bytes: hex, a file and a serial port.

import { parseHex } from "../input/hex.js";
import { textOf } from "../input/text.js";
import { byId, report } from "./dom.js";
import { hasSerial, openSerial, SerialSource } from "./serial.js";
import { fixedSource, type Source } from "./source.js";

export interface SourceEvents {
  source(source: Source): void;
  /** The live source has grown or ended. */
  change(): void;
  rust(text: string): void;
}

/** Returns a function that puts another source in place of the form's own. */
export function sourceForm(on: SourceEvents): (source: Source) => void {
  const hex = byId<HTMLTextAreaElement>("hex");
  const picker = byId<HTMLInputElement>("file");
  const connect = byId<HTMLButtonElement>("connect");
  let live: SerialSource | undefined;

  function use(source: Source, isFromHex = false): void {
    void live?.stop();
    live = source instanceof SerialSource ? source : undefined;
    if (!isFromHex) hex.value = "";
    report("source-error");
    on.source(source);
  }

  async function openFiles(files: File[]): Promise<void> {
    for (const file of files) {
      try {
        const bytes = new Uint8Array(await file.arrayBuffer());
        if (/\.rs$/i.test(file.name)) on.rust(textOf(bytes));
        else use(fixedSource(file.name, /\.(hex|txt)$/i.test(file.name) ? parseHex(textOf(bytes)) : bytes));
      } catch (error) {
        report("source-error", `${file.name}: ${(error as Error).message}`);
      }
    }
  }

  async function toggleSerial(): Promise<void> {
    if (live?.isLive) return live.stop();
    const source = await openSerial(byId<HTMLInputElement>("baud").valueAsNumber);
    if (!source) return;
    use(source);
    connect.textContent = "Disconnect";
    await source.listen(on.change, (error) => report("source-error", `Serial port: ${error.message}`));
    if (!live?.isLive) connect.textContent = "Connect";
    on.change();
  }

  hex.addEventListener("input", () => {
    try {
      use(fixedSource("Pasted hex", parseHex(hex.value)), true);
    } catch (error) {
      report("source-error", `Hex, ${(error as Error).message}`);
    }
  });
  picker.addEventListener("change", () => {
    void openFiles([...(picker.files ?? [])]);
    // Otherwise choosing the same file again would do nothing.
    picker.value = "";
  });
  byId("pick").addEventListener("click", () => picker.click());
  connect.addEventListener("click", () => toggleSerial().catch((error: unknown) => report("source-error", error)));
  connect.disabled = !hasSerial;
  byId("no-serial").hidden = hasSerial;

  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") void openFiles([...event.dataTransfer.files]);
    });
  }
  return use;
}
