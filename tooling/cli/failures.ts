// Reports bad messages. When most fail, the likely cause is one wrong flag, so they are counted and not listed:
// a line for each would bury the hint.

import type { ErrorCode } from "../../bindings/errors.js";
import { isFramed, type Settings } from "../../bindings/options.js";
import type { Refused } from "../../bindings/stream/received.js";
import { plural } from "../../bindings/wording.js";
import { DeviceText, textIn } from "./device-text.js";
import { complain, remark } from "./terminal.js";

/** This many bad messages are listed, however few good ones there are. */
const ALWAYS_SHOWN = 10;
/** Fewer bad messages than this do not suggest a wrong flag. */
const ENOUGH_TO_JUDGE = 3;
/** A live link never ends, so the count is also printed this often. */
const SUM_MS = 5000;

export class Failures {
  good = 0;
  readonly deviceText = new DeviceText();
  #bad = 0;
  readonly #unshown = new Map<ErrorCode, number>();
  readonly #hints = new Set<string>();
  #hasHinted = false;
  #summedAt = performance.now();

  /** `isPostcard` says whether `postcard detect` can help. */
  constructor(
    private readonly settings: Settings,
    private readonly isPostcard: boolean,
  ) {}

  /** Whether `report` would print anything, so that the output before it must come first. */
  isShown({ bytes }: Refused): boolean {
    return (
      this.#bad < ALWAYS_SHOWN ||
      this.#bad < this.good ||
      !!textIn(bytes) ||
      performance.now() - this.#summedAt > SUM_MS
    );
  }

  /** `line` is given if each line is a message. */
  report({ error, bytes }: Refused, line?: number): void {
    if (this.#bad < ALWAYS_SHOWN || this.#bad < this.good || line) {
      complain(line ? `line ${line}: ${error.message}` : error.message);
    } else {
      this.#unshown.set(error.code, (this.#unshown.get(error.code) ?? 0) + 1);
      this.#hintAtDetect();
      if (performance.now() - this.#summedAt > SUM_MS) this.#sumUp();
    }
    this.#bad++;
    this.deviceText.show(bytes);
    if (error.code === "TrailingBytes" && (line || isFramed(this.settings)) && !this.settings.crc) {
      this.#hints.add(
        `a ${line ? "line" : "frame"} holds more than the type; check --type and --crc, or add --skip-trailing`,
      );
    }
    if (error.code === "TrailingBytes" && this.settings.fillDefaults && !line && !isFramed(this.settings)) {
      this.#hints.add("with --fill-defaults the input is one message, unless you give --cobs, --prefix or --lines");
    }
    const hint = limitHint(error);
    if (hint) this.#hints.add(hint);
  }

  /** `isLostEarly` says that reading stopped with much of the input left. */
  end(isLostEarly: boolean): void {
    this.#sumUp();
    for (const hint of this.#hints) remark(`hint: ${hint}`);
    if (isLostEarly || (this.#bad > this.good && this.#bad >= ENOUGH_TO_JUDGE)) this.#hintAtDetect();
  }

  #hintAtDetect(): void {
    if (this.isPostcard && !this.#hasHinted) {
      remark(
        "hint: most of the input fails, so the framing or the type may be wrong; `postcard detect` finds both from a capture",
      );
    }
    this.#hasHinted = true;
  }

  #sumUp(): void {
    const counts = [...this.#unshown].sort(([, one], [, other]) => other - one);
    const total = counts.reduce((sum, [, count]) => sum + count, 0);
    if (total)
      remark(`${plural(total, "more bad message")}: ${counts.map(([code, count]) => `${count} ${code}`).join(", ")}`);
    this.#unshown.clear();
    this.#summedAt = performance.now();
  }
}

/** The flag that would let a message through, if the error is that it exceeds a limit. */
export function limitHint({ message }: Error): string | undefined {
  const limit = /within (max\w+)/.exec(message)?.[1];
  return limit && `to allow more, add --limit ${limit}=NUMBER`;
}
