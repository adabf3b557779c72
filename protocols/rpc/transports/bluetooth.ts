// A UART over Bluetooth Low Energy: bytes come as one characteristic's notifications, and go as writes to another.

import { checkArgument, checkKeys } from "../../../bindings/arguments.js";
import { viewOf } from "../../../bindings/bytes.js";
import type { Transport } from "../../link/link.js";
import { overBytes } from "./bytes.js";
import { UNREAD } from "./unread.js";

interface Events<Type> {
  addEventListener(type: Type, listener: () => void): void;
  removeEventListener(type: Type, listener: () => void): void;
}

/** The parts of Web Bluetooth's `BluetoothRemoteGATTCharacteristic` that are used. */
interface Characteristics {
  /** What the device sends on. Nordic's UART service calls it TX. */
  notify: Events<"characteristicvaluechanged"> & {
    readonly service: { readonly device: Events<"gattserverdisconnected"> };
    readonly properties: { readonly notify: boolean; readonly indicate: boolean };
    readonly value?: DataView | null | undefined;
    startNotifications(): Promise<unknown>;
    stopNotifications(): Promise<unknown>;
  };
  /** What the device receives on. It may be the same one. */
  write: {
    readonly properties: { readonly write: boolean; readonly writeWithoutResponse: boolean };
    writeValueWithResponse(value: Uint8Array<ArrayBuffer>): Promise<unknown>;
    writeValueWithoutResponse(value: Uint8Array<ArrayBuffer>): Promise<unknown>;
  };
}

interface BluetoothOptions {
  /** The most bytes in one write, up to 512. Default: 20, which fits the smallest packet that a device may have. */
  maxWrite?: number | undefined;
}

/** The longest value that a GATT attribute can have. */
const MAX_VALUE = 512;

/** The last operation on each device. A browser may refuse one while another runs. */
const operations = /* @__PURE__ */ new WeakMap<object, Promise<unknown>>();

/** COBS frames over two GATT characteristics. Closing stops the notifications, and leaves the device connected. */
export function overBluetooth(characteristics: Characteristics, options: BluetoothOptions = {}): Transport {
  const { notify, write } = checkCharacteristics(characteristics);
  checkKeys(options, "options", ["maxWrite"]);
  const { maxWrite = 20 } = options;
  const fits = Number.isInteger(maxWrite) && maxWrite >= 1 && maxWrite <= MAX_VALUE;
  checkArgument(fits, "maxWrite", `an integer from 1 to ${MAX_VALUE}`, maxWrite);
  const { device } = notify.service;

  function inTurn(operation: () => Promise<unknown>): Promise<unknown> {
    const result = (operations.get(device) ?? Promise.resolve()).then(operation);
    const nothing = (): void => undefined;
    operations.set(device, result.then(nothing, nothing));
    return result;
  }

  let controller: ReadableStreamDefaultController<Uint8Array>;

  function onValue(): void {
    if ((controller.desiredSize ?? 0) <= 0) {
      // To drop a notification would join two frames.
      controller.error(new Error("16 MiB of Bluetooth notifications were not read; read the transport sooner"));
      stop();
    } else if (notify.value) controller.enqueue(viewOf(notify.value).slice());
  }

  function onDisconnect(): void {
    transport.whyClosed = new Error("the Bluetooth device disconnected");
    stopListening();
    controller.close();
  }

  function stopListening(): void {
    notify.removeEventListener("characteristicvaluechanged", onValue);
    device.removeEventListener("gattserverdisconnected", onDisconnect);
  }

  async function stop(): Promise<void> {
    stopListening();
    await inTurn(() => notify.stopNotifications()).catch(() => undefined);
  }

  notify.addEventListener("characteristicvaluechanged", onValue);
  device.addEventListener("gattserverdisconnected", onDisconnect);
  const started = inTurn(() => notify.startNotifications());
  started.catch(stopListening);

  const readable = new ReadableStream<Uint8Array>(
    {
      start(given) {
        controller = given;
        return started;
      },
      cancel: stop,
    },
    UNREAD,
  );
  const writable = new WritableStream<Uint8Array<ArrayBuffer>>({
    start: () => started,
    async write(bytes) {
      // A write without a response can be lost with no error, and the link has no checksum.
      await inTurn(() =>
        write.properties.write ? write.writeValueWithResponse(bytes) : write.writeValueWithoutResponse(bytes),
      ).catch((error) => Promise.reject(transport.whyClosed ?? error));
    },
  });
  const transport = overBytes({ readable, writable }, { maxWrite });
  return transport;
}

function checkCharacteristics(characteristics: Characteristics): Characteristics {
  const { notify, write } = characteristics ?? {};
  const expected = (ability: string): string =>
    `a GATT characteristic that ${ability} (are notify and write the wrong way round?)`;
  checkArgument(notify?.properties?.notify || notify?.properties?.indicate, "notify", expected("notifies"), notify);
  const isWritable = write?.properties?.write || write?.properties?.writeWithoutResponse;
  checkArgument(isWritable, "write", expected("can be written"), write);
  return { notify, write };
}
