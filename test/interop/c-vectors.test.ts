import { describe, expect, test } from "vitest";
import { BOARD, buildForBoard, footprintOf, runOnBoard } from "../../bench/cortex-m3/board.js";
import { folderWith } from "../cli/run.js";
import { PREFIXES } from "../random/prefixes.js";
import { COMPILERS, run, SANITIZERS, WARNINGS } from "./c/compilers.js";
import { faultsIn, filesOf, trialOf } from "./c/trial.js";
import { examplesFor } from "./examples.js";

const FIRST_SEED = Number(process.env.SEED ?? 30_000);
const FLAGS = `${WARNINGS} -Wno-overlength-strings -I${BOARD} -Itest/interop/c`;

const examples = examplesFor(FIRST_SEED, 300, 16).filter(({ schema }) => !schema.types);
const trials = examples.map((example, index) => {
  const isShort = [...example.encoded, ...example.inputs].every((hex) => hex.length < 400);
  const prefix = index % 3 || example.options.cobs ? undefined : isShort ? PREFIXES[(index / 3) % 6] : "varint";
  return trialOf(example, `T${index}`, { isBounded: index % 2 === 0, prefix });
});
const small = trials.filter(({ code }) => code.length < 12_000).slice(0, 60);

function expectAgreement(output, chosen, least) {
  expect(faultsIn(output, chosen).slice(0, 3)).toEqual([]);
  expect(output.split("\n").length).toBeGreaterThan(least);
}

describe("generated C agrees with the Rust crate on good and damaged bytes", () => {
  test.for([
    [`${COMPILERS[0]} -O0`, trials, 4000],
    [`${COMPILERS[3]} -O0`, trials, 4000],
  ])("under the sanitizers: %s", ([compiler, chosen, least]) => {
    const folder = folderWith(filesOf(chosen));
    run(`${compiler} ${FLAGS} ${SANITIZERS} ${folder}/main.c test/interop/c/host.c -o ${folder}/program`);
    expectAgreement(run(`${folder}/program`), chosen, least);
  });

  test.for([`${COMPILERS[2]} -O2`, `${COMPILERS[1]} -O2`])("optimized: %s", (compiler) => {
    const folder = folderWith(filesOf(small));
    run(`${compiler} ${FLAGS} ${folder}/main.c test/interop/c/host.c -o ${folder}/program`);
    expectAgreement(run(`${folder}/program`), small, 1000);
  });

  test("on a Cortex-M3 under QEMU, with no library and no static RAM", () => {
    const folder = folderWith(filesOf(small));
    buildForBoard(`${folder}/program`, [...FLAGS.split(" "), "-nostdlib", `${folder}/main.c`]);
    expectAgreement(runOnBoard(`${folder}/program`), small, 1000);
    // The board's own pointer to its heap, and the padding after that.
    expect(footprintOf(`${folder}/program`).ram).toBeLessThanOrEqual(8);
  });

  test("on a big-endian processor under QEMU", () => {
    const folder = folderWith(filesOf(small));
    const target = "-mbig-endian -mcpu=cortex-a7 -marm -Os -nostdlib";
    run(`arm-none-eabi-gcc ${target} ${FLAGS} ${folder}/main.c test/interop/c/big-endian.c -o ${folder}/program`);
    expectAgreement(run(`qemu-armeb ${folder}/program`), small, 1000);
  });
});
