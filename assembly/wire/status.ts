/**
 * The outcome of every operation. The numbers are the C ABI's and never change.
 *
 * This file is both AssemblyScript and TypeScript: the bindings import it as it is.
 */
export const enum Status {
  Ok = 0,
  BufferFull = 1,
  UnexpectedEnd = 2,
  BadVarint = 3,
  BadBool = 4,
  BadChar = 5,
  BadUtf8 = 6,
  BadOption = 7,
  BadEnum = 8,
  BadEncoding = 9,
  BadCrc = 10,
  TrailingBytes = 11,
  TooLong = 12,
  TooDeep = 13,
  TooLarge = 14,
  BadValue = 15,
  BadSchema = 16,
}
