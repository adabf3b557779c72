#!/usr/bin/env node

// Runs the command, and turns what goes wrong into a line on standard error and an exit status.

import { CommanderError } from "commander";
import { NoSuchType } from "../catalogue.js";
import { NoSuchFeature } from "../rust/checks.js";
import { postcard } from "./program.js";
import { remark, UsageError } from "./terminal.js";

process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  // A reader such as `head` has had enough, which is no failure.
  if (code === "EPIPE") process.exit();
  remark(`cannot write the output: ${message}`);
  process.exit(1);
});
// The command goes on even if nothing reads standard error.
process.stderr.on("error", () => undefined);

try {
  await postcard.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode && 2;
  } else {
    const message = error instanceof Error ? error.message : String(error);
    const isMistyped = error instanceof NoSuchType || error instanceof NoSuchFeature;
    remark(isMistyped ? message.replace("BadSchema: ", "") : message);
    process.exitCode = error instanceof UsageError || isMistyped ? 2 : 1;
  }
}
