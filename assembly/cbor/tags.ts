// The first tags of RFC 8949. This file is both AssemblyScript and TypeScript.

export const enum KnownTag {
  TextTime,
  EpochTime,
  Bignum,
  NegativeBignum,
}
