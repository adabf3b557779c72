// The ways in for bytes: pasted text, a file and a serial port.

import { textOf } from "../input/text.js";
import { byId, report } from "./dom.js";
import { hasSerial, openSerial, SerialSource } from "./serial.js";
import { type Settings, textOptionsOf } from "./settings.js";
import { fixedSource, type Source, textSource } from "./source.js";
import { bind, change, settings } from "./store.js";
import { isTypeFile } from "./type-files.js";
import { counted } from "./wording.js";

export interface SourceEvents {
  source(source: Source): void;
  /** The live source has grown or ended. */
  change(): void;
  types(files: Record<string, string>): void;
}

export interface Inputs {
  use(source: Source, input: Settings["input"]): void;
  useText(name: string, text: string, input: Settings["input"]): void;
  usePasted(): void;
}

const PASTED = "Pasted hex";

/** The reader's remedies name the command's flags. These are the controls that do the same. */
const CONTROLS: [RegExp, string][] = [
  [/(add|give) --radix( 16 or --radix 10)?(?! \d)/, "choose hex or decimal under Form"],
  [/add --radix 16/, "choose hex under Form"],
  [/add --radix 10/, "choose decimal under Form"],
  [/add --base64/, "choose base64 under Form"],
  [/add --lines/, "tick “One message a line”"],
];

export function sourceForm(on: SourceEvents): Inputs {
  const connect = byId<HTMLButtonElement>("connect");
  let live: SerialSource | undefined;
  /** The last capture from a port. It cannot be loaded again, so it is kept when the user opens another input. */
  let aside: SerialSource | undefined;
  /** Reads the present source again, if it is text. */
  let reread: (() => void) | undefined;

  function use(source: Source, input: Settings["input"]): void {
    void live?.stop();
    if (live?.bytes.length) aside = live;
    byId("back").hidden = !aside || aside === source;
    live = source instanceof SerialSource ? source : undefined;
    reread = undefined;
    change({ input, start: 0, ...(input !== "hex" && { hex: "" }) });
    report("source-error");
    on.source(source);
  }

  function useText(name: string, text: string, input: Settings["input"]): void {
    const { source, mistakes } = textSource(name, text, textOptionsOf(settings));
    use(source, input);
    reread = () => useText(name, text, input);
    if (!mistakes.length) return;
    const message = CONTROLS.reduce((words, [flag, control]) => words.replace(flag, control), mistakes[0].message);
    const others = mistakes.length > 1 ? ` (and ${counted(mistakes.length - 1, "more line")})` : "";
    report("source-error", `${name === PASTED ? "Hex" : name}, ${message}${others}`);
  }

  const usePasted = (): void => useText(PASTED, settings.hex, "hex");

  async function openFiles(files: File[]): Promise<void> {
    const types: [string, string][] = [];
    for (const file of files) {
      try {
        const bytes = new Uint8Array(await file.arrayBuffer());
        if (isTypeFile(file.name)) types.push([file.name, textOf(bytes)]);
        else if (/\.(hex|txt|log)$/i.test(file.name)) useText(file.name, textOf(bytes), "none");
        else use(fixedSource(file.name, bytes), "none");
      } catch (error) {
        report("source-error", `${file.name}: ${(error as Error).message}`);
      }
    }
    const twice = types.find(([name], index) => types.findIndex(([other]) => other === name) < index);
    if (twice)
      report("source-error", `Two files are named ${twice[0]}; give their crate to \`postcard inspector --schema\``);
    else if (types.length) on.types(Object.fromEntries(types));
  }

  async function toggleSerial(): Promise<void> {
    if (live?.isLive) return live.stop();
    const source = await openSerial(Number(settings.baud));
    if (!source) return;
    use(source, "none");
    showConnection();
    await source.listen(on.change, (error) => report("source-error", `Serial port: ${error.message}`));
    showConnection();
    on.change();
  }

  function showConnection(): void {
    connect.textContent = live?.isLive ? "Disconnect" : "Connect";
    byId("send-form").hidden = !live?.isLive;
  }

  bind("hex", "hex", usePasted);
  bind("text-form", "textForm", () => reread?.());
  bind("lines", "lines", () => reread?.());
  bind("baud", "baud");
  connect.addEventListener("click", () => toggleSerial().catch((error: unknown) => report("source-error", error)));
  byId("back").addEventListener("click", () => {
    const wanted = aside as SerialSource;
    aside = undefined;
    use(wanted, "none");
  });
  window.addEventListener("beforeunload", (event) => {
    if ([live, aside].some((port) => port && port.bytes.length > port.savedLength)) event.preventDefault();
  });
  connect.disabled = !hasSerial;
  byId("no-serial").hidden = hasSerial;
  acceptFiles(openFiles);
  return { use, useText, usePasted };
}

/** From the file picker, and from a drop anywhere on the page. */
function acceptFiles(onFiles: (files: File[]) => unknown): void {
  const picker = byId<HTMLInputElement>("file");
  picker.addEventListener("change", () => {
    onFiles([...(picker.files ?? [])]);
    // Otherwise choosing the same file again would do nothing.
    picker.value = "";
  });
  byId("pick").addEventListener("click", () => picker.click());
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") onFiles([...event.dataTransfer.files]);
    });
  }
}
