import { printable, showBytes } from "../../../bindings/wording.js";
import { csvHeading, csvRows } from "../../csv.js";
import { framePlan } from "../../detect/frames.js";
import { type Cell, columnsOf } from "../../json/cells.js";
import { Output } from "../../json/output.js";
import { toJsonLines } from "../../json/plans.js";
import { bufferRenderer, type DecodeInputFlags, decodeInput } from "../decode-input.js";
import { type CodecFlags, framingOf, planFor } from "../flags.js";
import { forTerminal, print, UsageError } from "../terminal.js";

export interface DecodeFlags extends Omit<CodecFlags, "schema">, DecodeInputFlags {
  schema?: string;
  csv?: boolean;
}

export async function decode(input: string | undefined, flags: DecodeFlags): Promise<void> {
  const { schema, csv, type, cobs, prefix, lines } = flags;
  if (!schema) {
    if (csv || type) throw new UsageError(`${csv ? "--csv" : "--type"} needs --schema`);
    if (flags.fillDefaults) throw new UsageError("--fill-defaults needs --schema");
    if (!(cobs || prefix || lines))
      throw new UsageError("give --schema to print values, or --cobs or --prefix to print each frame as hex");
    const render = (frames: Uint8Array[]): string => frames.map((frame) => `${showBytes(frame)}\n`).join("");
    return decodeInput(input, flags, framePlan(framingOf(flags)), { render });
  }

  const plan = await planFor({ ...flags, schema });
  if (!csv) {
    const out = new Output();
    return decodeInput(input, flags, toJsonLines(plan, out), bufferRenderer(out, forTerminal));
  }
  const table = columnsOf(plan.shape);
  plan.materialize = table.read;
  // The heading waits for the input, so that a file that is not there gives no output.
  let heading = csvHeading(table);
  const render = (rows: Cell[][]): string => {
    const shown = process.stdout.isTTY ? rows.map((row) => row.map((cell) => cell && printable(cell))) : rows;
    const text = heading + csvRows(table, shown);
    heading = "";
    return text;
  };
  await decodeInput(input, flags, plan, { render });
  return print(heading);
}
