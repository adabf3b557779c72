// A web stream costs several promises for each frame. A transport of ours may therefore list, for a stream, a function
// that does the same work without it. A link still locks the stream, and ends it in the usual way.
//
// A stream that has been used leaves its list, since frames may then wait inside it.

/** Whether a frame is surely whole, though the bytes just before it were lost. */
export type Vouch = (frame: Uint8Array) => boolean;

/** Gives one frame or more, or `undefined` at the end. */
export type ReadFrames = (vouch: Vouch) => Promise<Uint8Array[] | undefined>;

/** Takes the frame at once. If that leaves no room, it returns a promise of room. Failures go to the stream. */
export type WriteFrame = (frame: Uint8Array) => Promise<void> | undefined;

export const readShortcuts: WeakMap<object, ReadFrames> = /* @__PURE__ */ new WeakMap();
export const writeShortcuts: WeakMap<object, WriteFrame> = /* @__PURE__ */ new WeakMap();
