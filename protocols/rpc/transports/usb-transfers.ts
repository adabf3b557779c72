// Frames as bulk transfers. A frame ends at a short packet, or at an empty one if it fills its last.
//
// Version 3 of Node's `usb` package differs from WebUSB. It cancels a transfer after a timeout, and throws away what
// that transfer had received. It rejects for a stall. And it refuses a second transfer on an endpoint that has one.

import { Backlog } from "../../../bindings/stream/backlog.js";
import { longFrame, type OnDrop } from "./drops.js";
import { messageOf, type UsbDeviceLike, type UsbEndpoint } from "./usb-device.js";

/** These two are the Rust client's. */
const QUEUED_READS = 4;
const MAX_STALLS = 10;

const PACKETS_IN_A_READ = 64;
const MAX_FRAME = 1 << 20;

const BROKEN_FRAME = "a frame was dropped, since a USB transfer stalled, overflowed or paused for too long";

/** For the `usb` package, whose own second is too short for a busy device. A write keeps the process alive this long. */
const WRITE_TIMEOUT_MS = 10_000;

interface Outcome {
  /** WebUSB's `ok`, `stall` or `babble`; or for a rejection, `stall`, `timeout`, `busy` or `failed`. */
  status?: string | undefined;
  data?: DataView | undefined;
  error?: unknown;
}

interface Read {
  length: number;
  /** Another read was queued with it. */
  isShared: boolean;
  /** It was queued before a halt was cleared, so its failure is no news. */
  isStale: boolean;
  outcome: Promise<Outcome>;
}

/** By the `usb` package's words. Like the Rust client, this takes an unknown error for a stall. */
const REJECTIONS: Record<string, string> = {
  Stall: "stall",
  Unknown: "stall",
  Cancelled: "timeout",
  "endpoint not found": "busy",
};

/** Never rejects, so a queued read may fail before anything waits for it. */
async function outcomeOf(transfer: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await transfer();
  } catch (error) {
    const [, reason] = /^transfer(?:In|Out) error: ([\w ]+)/.exec(messageOf(error)) ?? [];
    return { status: REJECTIONS[reason] ?? "failed", error };
  }
}

function stuck({ direction, endpointNumber }: UsbEndpoint): Error {
  const endpoint = `USB endpoint ${endpointNumber} (${direction})`;
  return new Error(`${endpoint} still stalls after ${MAX_STALLS} tries to clear it; reset the device`);
}

export class FrameReader {
  readonly #reads: Read[] = [];
  #takesOneRead: boolean;
  #isStopped = false;
  #stalls = 0;

  constructor(
    private readonly device: UsbDeviceLike,
    private readonly endpoint: UsbEndpoint,
    private readonly onDrop: OnDrop,
  ) {
    this.#takesOneRead = "nativeTransferIn" in device;
  }

  /** The next whole frame, or `undefined` once it is stopped. */
  async next(): Promise<Uint8Array | undefined> {
    const frame = new Backlog();
    let isBroken = false;
    while (!this.#isStopped) {
      this.#fill(isBroken || frame.length > 0);
      const { status, data, error } = await this.#reads[0].outcome;
      const { length, isShared, isStale } = this.#reads.shift() as Read;
      if (this.#isStopped || (isStale && (status === "stall" || status === "failed"))) continue;

      if (status === "timeout" || (status === "busy" && isShared)) {
        // This also finds a device of the `usb` package that is behind a wrapper.
        this.#takesOneRead = true;
        isBroken ||= status === "timeout" && frame.length > 0;
        continue;
      }
      if (status === "busy" || status === "failed") throw error;

      if (status === "stall") await this.#clearHalt();
      else this.#stalls = 0;
      isBroken ||= status !== "ok" || frame.length > MAX_FRAME;
      if (data && !isBroken) frame.append(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
      if (status !== "stall" && data?.byteLength === length) continue;
      if (!isBroken && frame.length) return frame.bytes;
      // Stalls in a row cut one frame at most.
      if (isBroken && this.#stalls <= 1) this.onDrop(frame.length > MAX_FRAME ? longFrame(MAX_FRAME) : BROKEN_FRAME);
      frame.replace(new Uint8Array(0));
      isBroken = false;
    }
    return undefined;
  }

  /** Resolves when no read is left. The `usb` package holds the interface until then. */
  stop(): Promise<unknown> {
    this.#isStopped = true;
    return Promise.all(this.#reads.map(({ outcome }) => outcome));
  }

  #fill(isInFrame: boolean): void {
    const { endpointNumber, packetSize } = this.endpoint;
    const isShared = !this.#takesOneRead;
    // A read that may time out waits for just one packet. A longer one could be cancelled with the start of a frame
    // in it, and the rest would then pass for a whole frame.
    const length = isShared || isInFrame ? PACKETS_IN_A_READ * packetSize : packetSize;
    while (this.#reads.length < (isShared ? QUEUED_READS : 1)) {
      const outcome = outcomeOf(() => this.device.transferIn(endpointNumber, length));
      this.#reads.push({ length, isShared, isStale: false, outcome });
    }
  }

  async #clearHalt(): Promise<void> {
    if (++this.#stalls > MAX_STALLS) throw stuck(this.endpoint);
    for (const read of this.#reads) read.isStale = true;
    await this.device.clearHalt("in", this.endpoint.endpointNumber);
  }
}

export async function writeFrame(device: UsbDeviceLike, endpoint: UsbEndpoint, frame: Uint8Array): Promise<void> {
  await write(device, endpoint, frame as Uint8Array<ArrayBuffer>);
  if (frame.length % endpoint.packetSize === 0) await write(device, endpoint, new Uint8Array(0));
}

async function write(device: UsbDeviceLike, endpoint: UsbEndpoint, data: Uint8Array<ArrayBuffer>): Promise<void> {
  const { endpointNumber, packetSize } = endpoint;
  for (let stalls = 0; ; stalls++) {
    const { status, error } = await outcomeOf(() => device.transferOut(endpointNumber, data, WRITE_TIMEOUT_MS));
    if (status === "ok") return;
    if (status === "timeout") throw new Error(`the USB device took no data for ${WRITE_TIMEOUT_MS} ms; reset it`);
    // Only a lone packet that was refused can go again. Of a longer transfer, the device may have a part.
    if (status !== "stall" || data.length > packetSize || messageOf(error).includes("Unknown"))
      throw error ?? new Error(`a USB transfer ended in ${status}`);
    if (stalls === MAX_STALLS) throw stuck(endpoint);
    await device.clearHalt("out", endpointNumber);
  }
}
