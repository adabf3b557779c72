import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../input/input-error.js";
import { textOf } from "../input/text.js";
import { systemReason, UsageError } from "./terminal.js";

export function fileError(verb: string, path: string, error: unknown): UsageError {
  return new UsageError(`cannot ${verb} ${path}: ${systemReason(error)}`);
}

export function readText(path: string): string {
  try {
    return textOf(readFileSync(path));
  } catch (error) {
    throw error instanceof InputError ? new Error(`${path}, ${error.message}`) : fileError("read", path, error);
  }
}

export function readTextIfThere(path: string): string | undefined {
  return existsSync(path) && statSync(path).isFile() ? readText(path) : undefined;
}

export function isSameFile(one: string, other: string): boolean {
  return existsSync(one) && realPathOf(one) === realPathOf(other);
}

/** A missing file and a pipe such as /dev/stdin have no real path, so theirs is only made absolute. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(resolve(path));
  } catch {
    return resolve(path);
  }
}

/** Writes a draft and renames it, so that a failure leaves the old file as it was. */
export function replaceFile(path: string, text: string): void {
  const existing = existsSync(path) ? statSync(path) : undefined;
  // A device such as /dev/stdout must be written, and not replaced.
  const isDevice = existing && !existing.isFile();
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(isDevice ? path : draft, text, { mode: existing?.mode });
    if (!isDevice) renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    const refusal = fileError("write", path, error);
    // A full disk is not a usage error.
    throw /^E(FBIG|NOSPC|DQUOT)$/.test((error as NodeJS.ErrnoException).code ?? "")
      ? new Error(refusal.message)
      : refusal;
  }
}
