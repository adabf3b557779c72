// What a program's header says.

import { Digest } from "../flavors/digest";
import { Flag, Header } from "./abi";
import { header, reserve } from "./memory";
import { TableDigest } from "./table-digest";

export function has(program: usize, flag: u32): bool {
  return (header(program, Header.Flags) & flag) !== 0;
}

/** The checksum's size in bytes; zero if there is none. */
export function checksumSize(program: usize): u32 {
  return header(program, Header.CrcWidth) >> 3;
}

/** Zero if messages have no length before them. */
export function prefixWidth(program: usize): u32 {
  return header(program, Header.PrefixWidth);
}

export function digestOf(program: usize): TableDigest {
  return changetype<TableDigest>(header(program, Header.Digest));
}

/** Builds what a newly loaded program needs after its `end`. Returns the first free address, or zero. */
export function prepare(program: usize, end: usize): usize {
  const free = (end + 15) & ~15;
  if (!checksumSize(program)) return free;
  const tables = (free + offsetof<Digest>() + 15) & ~15;
  if (!reserve(tables + TableDigest.BYTES)) return 0;
  const digest = changetype<Digest>(free).define(
    header(program, Header.CrcWidth),
    load<u64>(program + Header.CrcPoly),
    load<u64>(program + Header.CrcInit),
    has(program, Flag.CrcRefIn),
    has(program, Flag.CrcRefOut),
    load<u64>(program + Header.CrcXorOut),
  );
  store<TableDigest>(program + Header.Digest, TableDigest.at(tables, digest, has(program, Flag.CrcBigEndian)));
  return tables + TableDigest.BYTES;
}
