// Opening, claiming and closing a USB device.

import { isError, showThrown } from "../../../bindings/wording.js";

export interface UsbEndpoint {
  endpointNumber: number;
  direction: string;
  type: string;
  packetSize: number;
}

interface UsbInterface {
  interfaceNumber: number;
  alternate: { interfaceClass: number; endpoints: UsbEndpoint[] };
}

/** The part of WebUSB's `USBDevice` that is used. Only the `usb` package takes a `timeout`. */
export interface UsbDeviceLike {
  readonly opened: boolean;
  readonly configuration?: { interfaces: UsbInterface[] } | null | undefined;
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(value: number): Promise<void>;
  claimInterface(number: number): Promise<void>;
  releaseInterface?(number: number): Promise<void>;
  clearHalt(direction: "in" | "out", endpoint: number): Promise<void>;
  transferIn(endpoint: number, length: number): Promise<{ status?: string | undefined; data?: DataView | undefined }>;
  transferOut(
    endpoint: number,
    data: Uint8Array<ArrayBuffer>,
    timeout?: number,
  ): Promise<{ status?: string | undefined }>;
}

/** An interface with a bulk endpoint each way. */
interface BulkInterface {
  interfaceNumber: number;
  input: UsbEndpoint;
  output: UsbEndpoint;
}

const VENDOR_CLASS = 0xff;

/** Opens the device, and claims the wanted interface, or else the first vendor one that will do. */
export async function claim(device: UsbDeviceLike, wanted: number | undefined): Promise<BulkInterface> {
  if (!device.opened) await device.open();
  const chosen = choose(await interfacesOf(device), wanted);
  try {
    await device.claimInterface(chosen.interfaceNumber);
  } catch (cause) {
    const reason = `cannot claim USB interface ${chosen.interfaceNumber} (${messageOf(cause)})`;
    throw new Error(`${reason}; close any other program or page that uses the device`, { cause });
  }
  return chosen;
}

/** Never rejects, since a device that was unplugged refuses both steps. */
export async function release(device: UsbDeviceLike, claimed: BulkInterface | undefined): Promise<void> {
  const attempt = async (step: () => unknown): Promise<unknown> => step();
  // Closing a device of the `usb` package leaves its interfaces claimed.
  if (claimed) await attempt(() => device.releaseInterface?.(claimed.interfaceNumber)).catch(() => undefined);
  await attempt(() => device.close()).catch(() => undefined);
}

export function messageOf(thrown: unknown): string {
  return isError(thrown) ? String(thrown.message) : showThrown(thrown);
}

async function interfacesOf(device: UsbDeviceLike): Promise<UsbInterface[]> {
  try {
    const { configuration } = device;
    if (configuration) return configuration.interfaces;
  } catch (error) {
    // The `usb` package throws where WebUSB gives null.
    if (!messageOf(error).includes("not configured")) throw error;
  }
  await device.selectConfiguration(1);
  return device.configuration?.interfaces ?? [];
}

function choose(interfaces: UsbInterface[], wanted: number | undefined): BulkInterface {
  const usable = interfaces.flatMap(({ interfaceNumber, alternate: { interfaceClass, endpoints } }) => {
    const [input, output] = ["in", "out"].map((way) =>
      endpoints.find(({ type, direction }) => type === "bulk" && direction === way),
    );
    return input && output ? [{ interfaceNumber, interfaceClass, input, output }] : [];
  });
  const chosen = usable.find(({ interfaceNumber, interfaceClass }) =>
    wanted === undefined ? interfaceClass === VENDOR_CLASS : interfaceNumber === wanted,
  );
  if (chosen) return chosen;
  const missing = wanted === undefined ? "vendor interface" : `interface ${wanted}`;
  const others = usable.map(({ interfaceNumber }) => interfaceNumber).join(", ");
  throw new Error(
    `the USB device has no ${missing} with a bulk endpoint each way${others && `; interfaces that have them: ${others}`}`,
  );
}
