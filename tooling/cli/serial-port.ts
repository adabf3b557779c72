import type { Duplex } from "node:stream";
import { optionalPackage } from "./optional-package.js";

const PROBE_MS = 250;

/** A serial port that is opening, as a stream that ends when the device goes and lets go of it when it ends. */
export async function serialPort(path: string, baudRate: number): Promise<Duplex> {
  const { SerialPort } = await optionalPackage("serialport", "--serial", import("serialport"));
  const port = new SerialPort({ path, baudRate });
  const close = (): unknown => port.isOpen && port.close(() => undefined);
  // A line that has hung up can read as empty for ever, and serialport then keeps reading. Draining it fails.
  const probe = (): unknown =>
    port.isOpen && port.drain((error) => (error ? close() : setTimeout(probe, PROBE_MS).unref()));
  // Ending or destroying the stream leaves the port open, and the process alive.
  const release = (): unknown => port.isOpen && port.drain(close);
  return port.on("open", probe).on("finish", release).on("error", release);
}
