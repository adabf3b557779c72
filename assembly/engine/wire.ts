// A wire is a class with no fields, which `receive.ts` and `send.ts` take as a type argument. They
// deal with frames, checksums, limits and batches, and leave each value to these methods:
//
//   hasPools(program): bool                  whether decoding may use the string pools
//   scratchSize(program, length): u64        bytes that decoding wants just before the tape
//   decode(program, start, end): Status      one value to the tape; `Register.Cursor` is left after it
//   scan(program, start, end): Status        `UnexpectedEnd` until a value is whole, going on from the registers
//   encode(program, tape, tapeEnd, start)    the address after the value, or a negated `Status`
//
// A wire whose messages may refer to earlier ones also has these:
//
//   start(program, length)                   comes before the first message of an input of this length
//   settle(isGood)                           comes after each of many messages, once its frame and checksum are checked

export function wire<Wire>(): Wire {
  return changetype<Wire>(0);
}
