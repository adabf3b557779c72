// What the engine imports.

/** The memory has grown, so the host's views of it are stale. Being told is cheaper than checking after each call. */
export declare function grown(): void;
