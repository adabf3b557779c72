import { Backlog } from "../../bindings/stream/backlog.js";
import type { Source } from "./source.js";

/** The part of Web Serial that is used here. TypeScript's own library lacks it. */
interface Port {
  readonly readable: ReadableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
}

const { serial } = navigator as { serial?: { requestPort(): Promise<Port> } };

export const hasSerial: boolean = !!serial;

/** After these, the port has a new stream and reading goes on. */
const LINE_ERRORS = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

export class SerialSource implements Source {
  isLive = true;
  readonly #received = new Backlog();
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(
    readonly name: string,
    readonly port: Port,
  ) {}

  get bytes(): Uint8Array {
    return this.#received.bytes;
  }

  /** Reads until `stop` is called or the device goes, and then closes the port. */
  async listen(onBytes: () => void, onError: (error: Error) => void): Promise<void> {
    while (this.isLive && this.port.readable) {
      const reader = this.port.readable.getReader();
      this.#reader = reader;
      try {
        for (let next = await reader.read(); !next.done; next = await reader.read()) {
          this.#received.append(next.value);
          onBytes();
        }
        break;
      } catch (error) {
        onError(error as Error);
        if (!LINE_ERRORS.includes((error as Error).name)) break;
      } finally {
        this.#reader = undefined;
        reader.releaseLock();
      }
    }
    this.isLive = false;
    await this.port.close().catch(onError);
  }

  async stop(): Promise<void> {
    this.isLive = false;
    await this.#reader?.cancel();
  }
}

/** Asks the user for a port. Nothing if they choose none. */
export async function openSerial(baudRate: number): Promise<SerialSource | undefined> {
  if (!Number.isInteger(baudRate) || baudRate < 1) throw new Error("The baud rate must be a whole number above 0.");
  const port = await serial?.requestPort().catch((error: Error) => {
    if (error.name !== "NotFoundError") throw error;
  });
  if (!port) return undefined;
  await port.open({ baudRate, bufferSize: 1 << 16 });
  return new SerialSource(`Serial port at ${baudRate} baud`, port);
}
