import { nextTask } from "../../../bindings/next-task.js";
import type { Transport } from "../../link/link.js";
import { UNREAD } from "./unread.js";

/** A browser's `WebSocket`, Node's, or one of the `ws` package. */
interface WebSocketLike {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  send(data: Uint8Array<ArrayBuffer>): void;
  close(): void;
  addEventListener(type: "open" | "message" | "close" | "error", listener: (event: unknown) => void): void;
}

/** What the events may have. A browser's error has no `message`. */
interface SocketEvent {
  data?: ArrayBuffer | string;
  code?: number;
  reason?: string;
  message?: string;
}

const [CONNECTING, OPEN] = [0, 1];

/** A socket has no event for room in its buffer, so a full one is polled. */
const MAX_BUFFERED = 1 << 20;
const POLL_MS = 10;

/** How long a write to a socket that is closing waits to learn the code. */
const MAX_CLOSING_MS = 1000;

/** One frame in each binary message. The socket may still be connecting. */
export function overWebSocket(socket: WebSocketLike): Transport {
  socket.binaryType = "arraybuffer";
  const transport: { dropped: number; whyClosed?: Error } = { dropped: 0 };
  const on = (type: "message" | "close" | "error", listener: (event: SocketEvent) => void): void =>
    socket.addEventListener(type, (event) => listener((event ?? {}) as SocketEvent));
  let isOver = false;

  const readable = new ReadableStream<Uint8Array>(
    {
      start(controller) {
        let failure: SocketEvent | undefined;
        const finish = (closing: SocketEvent): void => {
          if (isOver) return;
          isOver = true;
          transport.whyClosed = errorFor(closing, failure);
          if (failure) controller.error(transport.whyClosed);
          else controller.close();
        };
        on("message", ({ data = "" }) => {
          // A socket cannot be paused, so a frame that the queue has no room for is dropped.
          if (typeof data === "string" || (!isOver && (controller.desiredSize ?? 0) <= 0)) transport.dropped++;
          else if (!isOver) controller.enqueue(new Uint8Array(data));
        });
        on("close", finish);
        on("error", (event) => {
          failure = event;
          // The event with the code should follow at once, but some hosts send it late or never.
          nextTask().then(() => finish({}));
        });
        if (socket.readyState > OPEN) finish({});
      },
      cancel() {
        isOver = true;
        socket.close();
      },
    },
    UNREAD,
  );

  const pause = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, POLL_MS));
  const writable = new WritableStream<Uint8Array>({
    start: () =>
      socket.readyState === CONNECTING &&
      new Promise((resolve) => {
        for (const type of ["open", "close", "error"] as const) socket.addEventListener(type, resolve);
      }),
    async write(frame) {
      while (socket.readyState === OPEN && socket.bufferedAmount > MAX_BUFFERED) await pause();
      if (socket.readyState === OPEN) return socket.send(frame as Uint8Array<ArrayBuffer>);
      for (let waited = 0; !isOver && waited < MAX_CLOSING_MS; waited += POLL_MS) await pause();
      throw transport.whyClosed ?? errorFor({});
    },
    close: () => socket.close(),
    abort: () => socket.close(),
  });
  return Object.assign(transport, { readable, writable });
}

/** It has the close event's `code` and `reason`. */
function errorFor({ code, reason }: SocketEvent, failure?: SocketEvent): Error {
  const outcome = `the WebSocket ${failure ? "failed" : "closed"}${code === undefined ? "" : ` with code ${code}`}`;
  const text = reason || failure?.message;
  return Object.assign(new Error(text ? `${outcome}: ${text}` : outcome), { code, reason });
}
