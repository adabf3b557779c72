import { Flag, Header, VARINT_PREFIX } from "../../assembly/engine/abi.js";
import type { Prefix, Settings } from "../options.js";

/** Bytecode, and where an engine last put it. It holds no engine, and no engine holds it. */
export interface Program {
  readonly image: Uint8Array;
  /** `address` holds in the engine whose `epoch` is this. */
  epoch: number;
  address: number;
}

const PREFIX_WIDTHS: Record<Prefix, number> = { u8: 1, u16le: 2, u16be: 2, u32le: 4, u32be: 4, varint: VARINT_PREFIX };

/** `own` is the flags that do not come from the settings. */
export function programOf(code: number[], own: number, settings: Settings): Program {
  const { crc, prefix } = settings;
  const view = new DataView(new ArrayBuffer(Header.Code + 4 * code.length));
  const flags =
    own |
    (settings.exact ? Flag.Exact : 0) |
    (settings.cobs ? Flag.Cobs : 0) |
    (crc?.refin ? Flag.CrcRefIn : 0) |
    (crc?.refout ? Flag.CrcRefOut : 0) |
    (crc?.order === "be" ? Flag.CrcBigEndian : 0) |
    (prefix?.endsWith("be") ? Flag.PrefixBigEndian : 0);
  view.setUint32(Header.Flags, flags, true);
  view.setUint32(Header.MaxBytes, settings.maxBytes, true);
  view.setUint32(Header.MaxDepth, settings.maxDepth, true);
  view.setUint32(Header.MaxEmptyItems, settings.maxEmptyItems, true);
  if (prefix) view.setUint32(Header.PrefixWidth, PREFIX_WIDTHS[prefix], true);
  if (crc) {
    view.setUint32(Header.CrcWidth, crc.width, true);
    view.setBigUint64(Header.CrcPoly, BigInt(crc.poly), true);
    view.setBigUint64(Header.CrcInit, BigInt(crc.init), true);
    view.setBigUint64(Header.CrcXorOut, BigInt(crc.xorout), true);
  }
  for (const [index, word] of code.entries()) view.setUint32(Header.Code + 4 * index, word, true);
  return { image: new Uint8Array(view.buffer), epoch: 0, address: 0 };
}
