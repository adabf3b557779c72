// The device that `--usb` names.

/// <reference types="w3c-web-usb" />

import { showNames } from "../../../bindings/wording.js";
import { messageOf, type UsbDeviceLike } from "../../../protocols/rpc/transports/usb-device.js";
import { optionalPackage } from "../optional-package.js";
import { UsageError } from "../terminal.js";

interface Attached extends UsbDeviceLike {
  readonly vendorId: number;
  readonly productId: number;
  readonly serialNumber?: string | null | undefined;
}

/** The one device at `VID:PID` or `VID:PID:SERIAL`, opened. */
export async function usbDevice(address: string): Promise<UsbDeviceLike> {
  const [, vendor, product, serial] = /^(?:0x)?([\da-f]{1,4}):(?:0x)?([\da-f]{1,4})(?::(.+))?$/i.exec(address) ?? [];
  if (!vendor) throw new UsageError(`--usb takes VID:PID in hex, such as 16c0:27dd, not ${address}`);
  const ids = idsOf({ vendorId: Number.parseInt(vendor, 16), productId: Number.parseInt(product, 16) });

  const attached = await attachedDevices();
  const alike = attached.filter((device) => idsOf(device) === ids);
  const found = alike.filter((device) => !serial || serialOf(device) === serial);
  if (!found.length) {
    const others = alike.length ? alike.map(addressOf) : [...new Set(attached.map(idsOf))];
    const remedy = others.length ? `check its cable, or choose from ${showNames(others)}` : "check its cable";
    throw new Error(`no USB device ${address} is attached; ${remedy}`);
  }
  if (found.length > 1) {
    const choices = found.map(addressOf);
    const areDistinct = new Set(choices).size === found.length && !choices.includes(ids);
    const remedy = areDistinct
      ? `choose from ${showNames(choices)}`
      : "no serial number tells them apart, so leave only one";
    throw new UsageError(`${found.length} USB devices ${address} are attached; ${remedy}`);
  }
  try {
    await found[0].open();
  } catch (error) {
    throw new Error(`cannot open USB device ${address}: ${messageOf(error)}${remedyFor(messageOf(error), ids)}`);
  }
  return found[0];
}

async function attachedDevices(): Promise<Attached[]> {
  const { WebUSB } = await optionalPackage("usb", "--usb", import("usb"));
  return new WebUSB({ allowAllDevices: true }).getDevices().catch((error: unknown) => {
    throw new Error(`cannot list the USB devices: ${messageOf(error)}`);
  });
}

function idsOf({ vendorId, productId }: Pick<Attached, "vendorId" | "productId">): string {
  return [vendorId, productId].map((id) => id.toString(16).padStart(4, "0")).join(":");
}

function serialOf(device: Attached): string | undefined {
  try {
    return device.serialNumber || undefined;
  } catch {
    // The package opens a device whose number the system does not have, and that may be forbidden.
    return undefined;
  }
}

function addressOf(device: Attached): string {
  const serial = serialOf(device);
  return serial ? `${idsOf(device)}:${serial}` : idsOf(device);
}

function remedyFor(reason: string, ids: string): string {
  if (process.platform === "win32") return "; it needs the WinUSB driver, and no other program may have it open";
  if (process.platform !== "linux" || !/permission denied/i.test(reason)) return "";
  const [vendor, product] = ids.split(":");
  const rule = `SUBSYSTEM=="usb", ATTR{idVendor}=="${vendor}", ATTR{idProduct}=="${product}", TAG+="uaccess"`;
  return `; put the udev rule ${rule} in /etc/udev/rules.d/70-postcard.rules, and plug the device in again`;
}
