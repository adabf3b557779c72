// A connected device whose characteristics follow the steps of the Web Bluetooth specification. Where that says a
// browser may refuse an operation while another runs, this does.

import { setImmediate as nextTask } from "node:timers/promises";

export class FakeDevice extends EventTarget {
  gatt = { connected: true };
  /** The device's side: it is given each write, and whether that asked for a response. */
  onWrite = () => undefined;
  isBusy = false;

  /** `packet` is the most that a notification or a write without a response can carry. */
  constructor(packet = 20) {
    super();
    this.packet = packet;
  }

  characteristic(properties) {
    return new FakeCharacteristic(this, properties);
  }

  disconnect() {
    this.gatt.connected = false;
    this.dispatchEvent(new Event("gattserverdisconnected"));
  }
}

class FakeCharacteristic extends EventTarget {
  value = null;
  isNotifying = false;

  constructor(device, properties) {
    super();
    this.service = { device };
    this.properties = { notify: false, indicate: false, write: false, writeWithoutResponse: false, ...properties };
  }

  /** The device's side. */
  send(bytes) {
    const { packet, gatt } = this.service.device;
    for (let at = 0; at < bytes.length && this.isNotifying && gatt.connected; at += packet) {
      this.value = new DataView(Uint8Array.from(bytes.subarray(at, at + packet)).buffer);
      this.dispatchEvent(new Event("characteristicvaluechanged"));
    }
  }

  async startNotifications() {
    await this.#operate(this.properties.notify || this.properties.indicate);
    this.isNotifying = true;
    return this;
  }

  async stopNotifications() {
    await this.#operate(true);
    this.isNotifying = false;
    return this;
  }

  writeValueWithResponse(value) {
    return this.#write(value, true);
  }

  writeValueWithoutResponse(value) {
    return this.#write(value, false);
  }

  async #write(value, hasResponse) {
    const bytes = Uint8Array.from(value);
    if (bytes.length > 512) throw new DOMException("Value can't exceed 512 bytes.", "InvalidModificationError");
    await this.#operate(hasResponse ? this.properties.write : this.properties.writeWithoutResponse);
    this.value = new DataView(bytes.buffer);
    const { device } = this.service;
    device.onWrite(hasResponse ? bytes : bytes.subarray(0, device.packet), hasResponse);
  }

  async #operate(isSupported) {
    const { device } = this.service;
    const disconnected = new DOMException("GATT Server is disconnected.", "NetworkError");
    if (!device.gatt.connected) throw disconnected;
    if (!isSupported) throw new DOMException("GATT operation not permitted.", "NotSupportedError");
    if (device.isBusy) throw new DOMException("GATT operation already in progress.", "NetworkError");
    device.isBusy = true;
    await nextTask();
    device.isBusy = false;
    if (!device.gatt.connected) throw disconnected;
  }
}
