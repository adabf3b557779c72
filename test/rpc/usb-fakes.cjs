// USB devices with no hardware: one as the WebUSB specification describes it, and one as the native half of the
// `usb` package does it in version 3.1. It is CommonJS so that the package's own JavaScript can load it.

/** The device's side of the wire. It moves packets, and a transfer ends only when it is full or at a short one. */
class Bus {
  /** The frames that the host has sent. */
  received = [];
  /** The reads that wait for packets. */
  reads = [];
  /** For each direction, how many times a halt must be cleared before it goes. */
  halts = { in: 0, out: 0 };
  clears = { in: 0, out: 0 };
  isUnplugged = false;
  onFrame = () => undefined;
  #packets = [];
  #partial = [];

  constructor(packetSize = 64) {
    this.packetSize = packetSize;
  }

  /** Interface 0 is a serial port's data, and 1 and 2 are the vendor's. Interface n has the endpoints n + 1. */
  get configuration() {
    const interfaces = [0x0a, 0xff, 0xff].map((interfaceClass, interfaceNumber) => {
      const endpoint = { endpointNumber: interfaceNumber + 1, type: "bulk", packetSize: this.packetSize };
      const endpoints = ["in", "out"].map((direction) => ({ ...endpoint, direction }));
      return { interfaceNumber, alternate: { interfaceClass, endpoints } };
    });
    return { interfaces };
  }

  serve(server) {
    const start = (controller) => {
      this.onFrame = (frame) => controller.enqueue(frame);
    };
    const write = (frame) => this.sendFrame(frame);
    server.serve({ readable: new ReadableStream({ start }), writable: new WritableStream({ write }) });
    return this;
  }

  sendFrame(frame) {
    for (let at = 0; at <= frame.length; at += this.packetSize) this.sendPacket(frame.slice(at, at + this.packetSize));
  }

  sendPacket(packet) {
    this.#packets.push(packet);
    this.#move();
  }

  halt(direction, clears = 1) {
    this.halts[direction] = clears;
    this.#move();
  }

  clearHalt(direction) {
    this.clears[direction]++;
    this.halts[direction] = Math.max(0, this.halts[direction] - 1);
  }

  unplug() {
    this.isUnplugged = true;
    this.#move();
  }

  cancelReads() {
    while (this.reads.length) this.#finish("cancelled");
  }

  read(length) {
    return new Promise((resolve) => {
      this.reads.push({ length, bytes: [], resolve });
      this.#move();
    });
  }

  write(bytes) {
    if (this.isUnplugged) return "unplugged";
    if (this.halts.out) return "stall";
    this.#partial.push(...bytes);
    if (bytes.length % this.packetSize || !bytes.length) {
      this.received.push(Uint8Array.from(this.#partial.splice(0)));
      this.onFrame(this.received.at(-1));
    }
    return "ok";
  }

  #move() {
    while (this.reads.length) {
      if (this.isUnplugged) this.#finish("unplugged");
      else if (this.halts.in) this.#finish("stall");
      else if (!this.#packets.length) return;
      else {
        const [packet, { bytes, length }] = [this.#packets.shift(), this.reads[0]];
        bytes.push(...packet);
        if (bytes.length > length || packet.length > this.packetSize) this.#finish("babble");
        else if (bytes.length === length || packet.length < this.packetSize) this.#finish("ok");
      }
    }
  }

  #finish(status) {
    const { bytes, length, resolve } = this.reads.shift();
    setImmediate(resolve, { status, bytes: Uint8Array.from(bytes.slice(0, length)) });
  }
}

class WebUsbDevice {
  opened = false;
  configuration = null;
  claimed = new Set();
  /** Another program has its interfaces. */
  isBusy = false;

  constructor(bus) {
    this.bus = bus;
  }

  async open() {
    this.opened = true;
  }

  async close() {
    this.bus.cancelReads();
    this.claimed.clear();
    this.opened = false;
  }

  async selectConfiguration() {
    this.configuration = this.bus.configuration;
  }

  async claimInterface(number) {
    if (!this.opened) throw new DOMException("The device must be opened first.", "InvalidStateError");
    if (this.isBusy) throw new DOMException("Unable to claim interface.", "NetworkError");
    this.claimed.add(number);
  }

  async releaseInterface(number) {
    this.claimed.delete(number);
  }

  async clearHalt(direction, endpoint) {
    this.#check(endpoint);
    this.bus.clearHalt(direction);
  }

  async transferIn(endpoint, length) {
    this.#check(endpoint);
    const { status, bytes } = await this.bus.read(length);
    return { status: this.#resolved(status), data: new DataView(bytes.buffer) };
  }

  async transferOut(endpoint, data) {
    this.#check(endpoint);
    return { status: this.#resolved(this.bus.write(data)) };
  }

  #check(endpoint) {
    if (!this.claimed.has(endpoint - 1)) throw new DOMException("The endpoint is not claimed.", "NotFoundError");
  }

  #resolved(status) {
    if (status === "unplugged") throw new DOMException("The device was disconnected.", "NotFoundError");
    if (status === "cancelled") throw new DOMException("The transfer was cancelled.", "AbortError");
    return status;
  }
}

const NATIVE_ERRORS = { cancelled: "Cancelled", stall: "Stall", unplugged: "Disconnected", babble: "Fault" };

/** The package adds `transferIn` and `transferOut` to this class when it loads. */
class UsbDevice {
  vendorId = 0x16c0;
  productId = 0x27dd;
  serialNumber = null;
  opened = false;
  claimed = new Set();
  isBusy = false;
  isForbidden = false;
  isConfigured = false;
  /** How long the device leaves each write waiting, in milliseconds that do not really pass. */
  writeDelay = 0;
  /** Reads that were refused since another was under way. */
  refusals = 0;
  #isReading = false;

  constructor(bus) {
    this.bus = bus;
  }

  get configuration() {
    if (!this.isConfigured) throw new Error("configuration error: device is not configured");
    return this.bus.configuration;
  }

  async open() {
    if (this.isForbidden) throw new Error("open error: permission denied (errno 13)");
    this.opened = true;
  }

  /** It neither releases an interface nor cancels a transfer. */
  async close() {
    this.opened = false;
  }

  async selectConfiguration() {
    this.isConfigured = true;
  }

  async claimInterface(number) {
    if (!this.opened) throw new Error("claimInterface error: invalid state");
    if (this.isBusy || this.#isReading) throw new Error("claimInterface error: interface is busy (errno 16)");
    this.claimed.add(number);
  }

  async releaseInterface(number) {
    if (!this.opened) throw new Error("releaseInterface error: invalid state");
    this.claimed.delete(number);
  }

  async clearHalt(direction) {
    if (direction === "in" && this.#isReading) throw new Error("clearHalt error: endpoint not found");
    this.bus.clearHalt(direction);
  }

  async nativeTransferIn(endpoint, timeout, length) {
    if (this.#isReading) this.refusals++;
    if (this.#isReading || !this.claimed.has(endpoint - 1)) throw new Error("transferIn error: endpoint not found");
    this.#isReading = true;
    const timer = setTimeout(() => this.bus.cancelReads(), timeout);
    const { status, bytes } = await this.bus.read(length);
    clearTimeout(timer);
    this.#isReading = false;
    if (status !== "ok") throw new Error(`transferIn error: ${NATIVE_ERRORS[status]}`);
    return bytes;
  }

  async nativeTransferOut(endpoint, timeout, data) {
    if (!this.claimed.has(endpoint - 1)) throw new Error("transferOut error: endpoint not found");
    const status = this.writeDelay > timeout ? "cancelled" : this.bus.write(data);
    if (status !== "ok") throw new Error(`transferOut error: ${NATIVE_ERRORS[status]}`);
    return data.length;
  }
}

/** A bus whose device answers `led/set` as the docs describe it. */
function ledBus() {
  const [p, rpc] = [require("postcard-wasm"), require("postcard-wasm/rpc")];
  return new Bus().serve(rpc.server().handle(rpc.endpoint("led/set", p.u8, p.bool), (level) => level > 0));
}

/** `FAKE_USB_DEVICES` is a JSON array with the properties of each. */
async function nativeGetDevices() {
  return JSON.parse(process.env.FAKE_USB_DEVICES).map((given) => Object.assign(new UsbDevice(ledBus()), given));
}

async function nativeFindDeviceByIds(vendorId, productId) {
  return (await nativeGetDevices()).find((one) => one.vendorId === vendorId && one.productId === productId) ?? null;
}

/** The environment in which the `usb` package loads this file in place of its native half. */
function environmentWith(devices) {
  return { NAPI_RS_NATIVE_LIBRARY_PATH: __filename, FAKE_USB_DEVICES: JSON.stringify(devices) };
}

module.exports = {
  Bus,
  WebUsbDevice,
  UsbDevice,
  Emitter: class {},
  nativeGetDevices,
  nativeFindDeviceByIds,
  ledBus,
  environmentWith,
};
