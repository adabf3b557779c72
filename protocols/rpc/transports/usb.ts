// A frame is one bulk transfer. It ends at a short packet, or at an empty one if it fills its last.

import { Backlog } from "../../../bindings/stream/backlog.js";
import type { Transport } from "../link.js";

interface UsbEndpoint {
  endpointNumber: number;
  direction: string;
  type: string;
  packetSize: number;
}

/** The part of WebUSB's `USBDevice` that is used. */
export interface UsbDeviceLike {
  readonly opened: boolean;
  readonly configuration?: {
    interfaces: { interfaceNumber: number; alternate: { interfaceClass: number; endpoints: UsbEndpoint[] } }[];
  } | null;
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(value: number): Promise<void>;
  claimInterface(number: number): Promise<void>;
  clearHalt(direction: "in" | "out", endpoint: number): Promise<void>;
  transferIn(endpoint: number, length: number): Promise<{ status?: string; data?: DataView }>;
  transferOut(endpoint: number, data: Uint8Array<ArrayBuffer>): Promise<{ status?: string }>;
}

const VENDOR_CLASS = 0xff;
const PACKETS_IN_A_READ = 64;
const MAX_FRAME = 1 << 20;

/** Opens the device, and claims its first vendor interface that has a bulk endpoint each way. Closing closes the device. */
export function overUsb(device: UsbDeviceLike): Transport {
  const transport = { dropped: 0 };
  const claimed = claim(device);

  const readable = new ReadableStream<Uint8Array>(
    {
      start: () => claimed,
      async pull(controller) {
        const [{ endpointNumber, packetSize }] = await claimed;
        const length = PACKETS_IN_A_READ * packetSize;
        const frame = new Backlog();
        for (let isBroken = false; ; ) {
          const { status, data } = await device.transferIn(endpointNumber, length);
          if (status === "stall") await device.clearHalt("in", endpointNumber);
          isBroken ||= status !== "ok" || frame.length > MAX_FRAME;
          if (data && !isBroken) frame.append(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
          if (data?.byteLength === length) continue;
          if (!isBroken && frame.length) return controller.enqueue(frame.bytes);
          if (isBroken) transport.dropped++;
          frame.replace(new Uint8Array(0));
          isBroken = false;
        }
      },
      cancel: () => device.close(),
    },
    // One read is always waiting, so that the device is never held up.
    { highWaterMark: 1 },
  );

  const writable = new WritableStream<Uint8Array>({
    async write(frame) {
      const [, { endpointNumber, packetSize }] = await claimed;
      for (const data of frame.length % packetSize ? [frame] : [frame, new Uint8Array(0)]) {
        const { status } = await device.transferOut(endpointNumber, data as Uint8Array<ArrayBuffer>);
        if (status !== "ok") throw new Error(`a USB transfer ended in ${status}`);
      }
    },
  });
  return Object.assign(transport, { readable, writable });
}

async function claim(device: UsbDeviceLike): Promise<UsbEndpoint[]> {
  if (!device.opened) await device.open();
  if (!device.configuration) await device.selectConfiguration(1);
  for (const { interfaceNumber, alternate } of device.configuration?.interfaces ?? []) {
    const bulk = ["in", "out"].flatMap(
      (way) => alternate.endpoints.find(({ type, direction }) => type === "bulk" && direction === way) ?? [],
    );
    if (alternate.interfaceClass !== VENDOR_CLASS || bulk.length < 2) continue;
    await device.claimInterface(interfaceNumber);
    return bulk;
  }
  throw new Error("the USB device has no vendor interface with a bulk endpoint each way");
}
