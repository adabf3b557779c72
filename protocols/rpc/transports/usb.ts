import { checkArgument, checkKeys } from "../../../bindings/arguments.js";
import type { Transport } from "../../link/link.js";
import { dropCounter } from "./drops.js";
import { claim, release, type UsbDeviceLike } from "./usb-device.js";
import { FrameReader, writeFrame } from "./usb-transfers.js";

interface UsbOptions {
  /** The number of the interface to claim. Default: the first vendor interface with a bulk endpoint each way. */
  interface?: number | undefined;
}

/** Opens the device, and claims an interface. However the link ends, the device is then closed. */
export function overUsb(device: UsbDeviceLike, options: UsbOptions = {}): Transport {
  checkArgument(typeof device === "object" && device !== null, "the device", "a USBDevice", device);
  checkKeys(options, "options", ["interface"]);
  const { interface: wanted } = options;
  const isNumber = wanted === undefined || (Number.isInteger(wanted) && wanted >= 0 && wanted <= 255);
  checkArgument(isNumber, "interface", "an integer from 0 to 255", wanted);

  const { counts, onDrop } = dropCounter();
  const opening = claim(device, wanted).then(
    (claimed) => ({ claimed, frames: new FrameReader(device, claimed.input, onDrop) }),
    async (error: unknown) => {
      await release(device, undefined);
      throw error;
    },
  );

  const readable = new ReadableStream<Uint8Array>(
    {
      start: () => opening,
      async pull(controller) {
        const { claimed, frames } = await opening;
        try {
          const frame = await frames.next();
          if (frame) controller.enqueue(frame);
        } catch (error) {
          // A stream that has failed is never cancelled.
          await release(device, claimed);
          throw error;
        }
      },
      async cancel() {
        const { claimed, frames } = await opening;
        await Promise.all([frames.stop(), release(device, claimed)]);
      },
    },
    // A read is always waiting, so that the device is never held up.
    { highWaterMark: 1 },
  );

  const writable = new WritableStream<Uint8Array>({
    write: async (frame) => writeFrame(device, (await opening).claimed.output, frame),
  });
  return Object.assign(counts, { readable, writable });
}
