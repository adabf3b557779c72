import { PostcardError } from "../../../bindings/errors.js";
import type { Shape } from "../../../bindings/schema/shape.js";
import { plural, printable } from "../../../bindings/wording.js";
import { NoSuchType } from "../../catalogue.js";
import { type Finding, flagsOf, shareOf } from "../../detect/finding.js";
import { type Candidate, candidateShape, type Detection, detect as detectIn } from "../../detect/index.js";
import { type InputFlags, isText } from "../bytes-input.js";
import { type Sample, sampleOf } from "../sample.js";
import { openSchemas, printWarnings, type SchemaFlags } from "../schema-file.js";
import { complain, print, quoted, remark, UsageError } from "../terminal.js";

export interface DetectFlags extends Omit<SchemaFlags, "schema">, InputFlags {
  schema?: string;
}

/** Counted from the start of the process, so that the answer comes within five seconds. */
const TRY_TYPES_UNTIL_MS = 3500;

const MAX_SHOWN = 12;

export async function detect(input: string | undefined, flags: DetectFlags): Promise<void> {
  const { schema, type } = flags;
  if (type && !schema) throw new UsageError("--type needs --schema");
  const catalogue = schema ? await openSchemas({ ...flags, schema }) : undefined;
  const shapeFor = (name: string): Shape | undefined => {
    try {
      return catalogue && candidateShape(catalogue.get(name));
    } catch (error) {
      if (!(error instanceof PostcardError) || error instanceof NoSuchType || type) throw error;
      refused.push(name);
      return undefined;
    }
  };
  const refused: string[] = [];
  // A message's type tends to come after the types that it holds.
  const types = (type ?? catalogue?.names.toReversed() ?? []).map((name): Candidate => [name, () => shapeFor(name)]);

  const sample = await sampleOf(input, flags);
  const detection = detectIn(sample.windows, types, TRY_TYPES_UNTIL_MS, sample.lines);
  if (catalogue) printWarnings(catalogue);
  await print(tableOf(detection.findings.slice(0, MAX_SHOWN)));
  if (refused.length)
    remark(
      `${plural(refused.length, "type")} could not be read, such as ${refused[0]}; name one with --type to see why`,
    );
  for (const advice of adviceOn(detection, types.length > 0, isText(flags))) remark(advice);
  if (!detection.findings.length) complain(whyNothingFits(sample, !!schema));
  // Standard input may still be open, and would keep the process alive.
  if (sample.isOpen) process.exit();
}

function tableOf(findings: Finding[]): string {
  const lines = findings.map((finding) => printable(flagsOf(finding).map(quoted).join(" ")));
  const width = Math.max(...lines.map(({ length }) => length));
  const shares = findings.map(
    (finding) => `${Math.floor(100 * shareOf(finding))}% of ${plural(finding.total, "frame")}`,
  );
  return lines.map((line, index) => `${line.padEnd(width)}  # ${shares[index]}\n`).join("");
}

function* adviceOn(
  { findings: [best], untried, isPadded }: Detection,
  hasTypes: boolean,
  isPasted: boolean,
): Generator<string> {
  const skipping = (offset: number): string =>
    isPasted ? `leave out the first ${plural(offset, "byte")}` : `pipe the bytes through \`tail -c +${offset + 1}\``;
  if (untried) yield `time ran out with ${plural(untried, "type")} not tried; name the likely ones with --type`;
  if (!best) return;
  if (best.start) yield `the first whole frame is at offset ${best.start}; to start there, ${skipping(best.start)}`;
  if (best.slip)
    yield `the length at offset ${best.slip.from} is wrong, so decode loses its place there; to go on from the next whole frame, ${skipping(best.slip.to)}`;
  if (isPadded) yield "the capture ends in erased flash; to stop before that, give decode --count";
  if (hasTypes && !best.type) yield "no type fits these frames; check the schema and its --features";
}

function whyNothingFits({ windows, isOpen }: Sample, hasSchema: boolean): string {
  const size = windows[0].bytes.length;
  if (isOpen && windows.length === 1)
    return `nothing fits the ${plural(size, "byte")} that came in about two seconds; save a longer capture to a file`;
  if (!size) return "the input is empty";
  const more = hasSchema ? "" : ", or give --schema if the messages have no frames";
  return `nothing fits, among frames of up to 16 KiB; check the baud rate, or try a longer capture${more}`;
}
