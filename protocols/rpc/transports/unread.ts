/** What a chunk's object takes besides its bytes. */
const CHUNK_OVERHEAD = 256;

/** The queue of a source that cannot be paused. It is full at 16 MiB of chunks that nobody has read. */
export const UNREAD: QueuingStrategy<Uint8Array> = {
  highWaterMark: 16 << 20,
  size: (chunk) => chunk.length + CHUNK_OVERHEAD,
};
