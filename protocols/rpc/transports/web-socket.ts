import type { Transport } from "../link.js";

/** A browser's `WebSocket`, Node's, or one of the `ws` package. */
export interface WebSocketLike {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  send(data: Uint8Array<ArrayBuffer>): void;
  close(): void;
  addEventListener(type: "open" | "message" | "close" | "error", listener: (event: never) => void): void;
}

const [CONNECTING, OPEN] = [0, 1];

/** A socket has no event for room in its buffer, so a full one is polled. */
const MAX_BUFFERED = 1 << 20;
const POLL_MS = 10;

/** A socket cannot be paused, so frames past this many unread bytes are dropped. Each also counts for its object. */
const UNREAD = { highWaterMark: 16 << 20, size: (frame: Uint8Array): number => frame.length + 256 };

/** One frame in each binary message. The socket may still be connecting. */
export function overWebSocket(socket: WebSocketLike): Transport {
  socket.binaryType = "arraybuffer";
  const transport = { dropped: 0 };
  let isOver = false;

  const readable = new ReadableStream<Uint8Array>(
    {
      start(controller) {
        const finish = (end: () => void) => (): void => {
          if (!isOver) end();
          isOver = true;
        };
        const close = finish(() => controller.close());
        socket.addEventListener("message", ({ data }: { data: ArrayBuffer | string }) => {
          if (typeof data === "string" || (!isOver && (controller.desiredSize ?? 0) <= 0)) transport.dropped++;
          else if (!isOver) controller.enqueue(new Uint8Array(data));
        });
        socket.addEventListener("close", close);
        socket.addEventListener(
          "error",
          finish(() => controller.error(new Error("the WebSocket failed"))),
        );
        if (socket.readyState > OPEN) close();
      },
      cancel() {
        isOver = true;
        socket.close();
      },
    },
    UNREAD,
  );

  const writable = new WritableStream<Uint8Array>({
    start: () =>
      socket.readyState === CONNECTING &&
      new Promise((resolve) => {
        for (const type of ["open", "close", "error"] as const) socket.addEventListener(type, resolve);
      }),
    async write(frame) {
      while (socket.readyState === OPEN && socket.bufferedAmount > MAX_BUFFERED)
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (socket.readyState !== OPEN) throw new Error("the WebSocket is closed");
      socket.send(frame as Uint8Array<ArrayBuffer>);
    },
    close: () => socket.close(),
    abort: () => socket.close(),
  });
  return Object.assign(transport, { readable, writable });
}
