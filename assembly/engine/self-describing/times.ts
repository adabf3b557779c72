// A time on the tape: i64 seconds since 1970, and then u32 nanoseconds.

import { Status } from "../../wire/status";
import { Register } from "../abi";
import { set } from "../memory";
import { has } from "../program";
import { FormatFlag, Problem } from "./abi";
import { refuseAs } from "./problems";

/** The most that a `Date` holds, either side of 1970. */
const MAX_SECONDS: i64 = 8_640_000_000_000;

/** Reads the time that the last head starts. Without `ExactTimestamps`, it must be one that a `Date` holds. */
export function takeTime<In>(program: usize, reader: In, slot: usize): void {
  const seconds = reader.asTimestamp();
  const status = reader.input.status;
  if (status === Status.BadEncoding || status === Status.BadValue) set(Register.Found, Problem.BadTimestamp);
  const isDate = seconds >= -MAX_SECONDS && seconds <= MAX_SECONDS - i64(reader.nanoseconds >= 1_000_000);
  if (!isDate && !has(program, FormatFlag.ExactTimestamps)) refuseAs<In>(reader, Status.BadValue, Problem.NotADate);
  putTime(slot, seconds, reader.nanoseconds);
}

export function putTime(slot: usize, seconds: i64, nanoseconds: u32): void {
  store<i64>(slot, seconds);
  store<u32>(slot, nanoseconds, 8);
}
