// Generated C beside nanopb on a Cortex-M3. QEMU counts instructions, so every run gives the same figures.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { BOARD, buildForBoard, footprintOf, runOnBoard } from "../cortex-m3/board.js";
import { ratio, table } from "../report.js";

const FOLDER = "build/cortex-m3";
const PROGRAM = `${FOLDER}/program.elf`;

/** Without error texts and streams. That is nanopb's smallest and fastest, and it checks no UTF-8. */
const LEAN = ["-DPB_NO_ERRMSG", "-DPB_BUFFER_ONLY"];

function build(words: string[]): { flash: number; ram: number } {
  buildForBoard(PROGRAM, [`-I${FOLDER}`, "--specs=nano.specs", `${BOARD}/main.c`, `${BOARD}/codec.c`, ...words]);
  return footprintOf(PROGRAM);
}

export function cortexM3(): void {
  const nanopb = process.env.NANOPB ?? "";
  if (!existsSync(`${nanopb}/pb_encode.c`)) {
    throw new Error("set NANOPB to a folder with nanopb's source, such as the one that `apt-get source nanopb` makes");
  }
  mkdirSync(FOLDER, { recursive: true });
  execFileSync("nanopb_generator.py", ["--quiet", `-I${BOARD}`, `-D${FOLDER}`, `${BOARD}/sample.proto`]);
  const library = ["common", "encode", "decode"].map((part) => `${nanopb}/pb_${part}.c`);
  const withNanopb = ["-DWITH_NANOPB", `-I${nanopb}`, `${FOLDER}/sample.pb.c`, ...library];
  const empty = build([`-I${nanopb}`]);

  function measure(words: string[]): number[] {
    const { flash, ram } = build(words);
    return [flash - empty.flash, ram - empty.ram, ...runOnBoard(PROGRAM).trim().split(" ").map(Number)];
  }

  function ours(framing: string): number[] {
    const gen = `dist/cli.js gen -s ${BOARD}/sample.rs --target c --out ${FOLDER}/sample.h ${framing}`;
    execFileSync(process.execPath, gen.trim().split(" "));
    return measure(["-DWITH_POSTCARD"]);
  }

  const [plain, lean] = [ours(""), measure([...withNanopb, ...LEAN])];
  const rows: [string, number[]][] = [
    ["Generated C", plain],
    ["Generated C, with COBS and CRC-32", ours("--cobs --crc CRC_32_ISCSI")],
    ["nanopb", measure(withNanopb)],
    ["nanopb, without error texts and streams", lean],
  ];
  table("One message of eight fields on a Cortex-M3", [
    ["Codec", "Flash", "Static RAM", "Message", "Instructions to encode", "To decode"],
    ...rows.map(([name, figures]) => [name, ...figures.map((figure) => figure.toLocaleString("en"))]),
    ["The first over the last", ...plain.map((figure, i) => (lean[i] ? ratio(figure / lean[i]) : ""))],
  ]);
}
