import { Backlog } from "../../bindings/stream/backlog.js";
import { type Chunks, chunksOf, LineError } from "../../bindings/stream/source.js";
import type { Source } from "./source.js";

/** The part of Web Serial that is used here. TypeScript's own library lacks it. */
interface Port {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
}

const { serial } = navigator as { serial?: { requestPort(): Promise<Port> } };

export const hasSerial: boolean = !!serial;

export class SerialSource implements Source {
  isLive = true;
  /** How many of its bytes the user has saved. */
  savedLength = 0;
  readonly lineErrors: { offset: number; cause: Error }[] = [];
  readonly #received = new Backlog();
  readonly #chunks: Chunks;

  constructor(
    readonly name: string,
    readonly port: Port,
  ) {
    this.#chunks = chunksOf(port);
  }

  get bytes(): Uint8Array {
    return this.#received.bytes;
  }

  /** Reads until `stop` is called or the device goes, and then closes the port. */
  async listen(onBytes: () => void, onError: (error: Error) => void): Promise<void> {
    try {
      for (let chunk = await this.#chunks.read(); chunk; chunk = await this.#chunks.read()) {
        if (chunk instanceof LineError) {
          this.lineErrors.push({ offset: this.#received.length, cause: chunk.cause });
          onError(chunk.cause);
        } else {
          this.#received.append(chunk);
        }
        onBytes();
      }
    } catch (error) {
      onError(error as Error);
    }
    await this.stop();
    await this.port.close().catch(onError);
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { writable } = this.port;
    if (!writable || !this.isLive) throw new Error("the port is closed");
    if (writable.locked) throw new Error("the port has not taken the last message yet");
    const writer = writable.getWriter();
    await writer.write(bytes).finally(() => writer.releaseLock());
  }

  stop(): Promise<void> {
    this.isLive = false;
    return this.#chunks.release();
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
