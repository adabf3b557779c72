// Builds C programs for a Cortex-M3, and runs them under QEMU.

import { execFileSync } from "node:child_process";

export const BOARD = "bench/cortex-m3";

const COMPILE = `-mcpu=cortex-m3 -mthumb -Os -ffunction-sections -fdata-sections -Wl,--gc-sections -nostartfiles
  -I${BOARD} -T${BOARD}/board.ld ${BOARD}/board.c`;

/** With `-icount`, time passes by instructions, so a program's clock counts them. */
const RUN = `-M lm3s6965evb -display none -monitor none -serial none -nic none -icount shift=0
  -chardev stdio,id=host -semihosting-config enable=on,target=native,chardev=host`;

/** `words` are the sources and any more flags. */
export function buildForBoard(program: string, words: string[]): void {
  execFileSync("arm-none-eabi-gcc", [...COMPILE.split(/\s+/), ...words, "-o", program]);
}

/** What it printed. */
export function runOnBoard(program: string): string {
  const words = [...RUN.split(/\s+/), "-kernel", program];
  return execFileSync("qemu-system-arm", words, {
    encoding: "utf8",
    stdio: "pipe",
    timeout: 60_000,
    maxBuffer: 2 ** 26,
  });
}

export function footprintOf(program: string): { flash: number; ram: number } {
  const row = execFileSync("arm-none-eabi-size", [program], { encoding: "utf8" }).split("\n")[1];
  const [text, data, bss] = row.trim().split(/\s+/).map(Number);
  return { flash: text + data, ram: data + bss };
}
