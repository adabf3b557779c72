// Many calls may share a signal. Node warns at its eleventh listener, and searches them all to add or remove one.
// So each signal gets one listener, which calls the others.

type Listener = () => void;

const listeners = /* @__PURE__ */ new WeakMap<AbortSignal, { all: Set<Listener>; notify: Listener }>();

/** As `signal?.addEventListener("abort", listener)`. The listener must not throw. */
export function addAbortListener(signal: AbortSignal | undefined, listener: Listener): void {
  if (!signal) return;
  const known = listeners.get(signal);
  if (known) {
    known.all.add(listener);
    return;
  }
  const all = new Set([listener]);
  const notify = (): void => {
    for (const each of all) each();
  };
  signal.addEventListener("abort", notify);
  listeners.set(signal, { all, notify });
}

export function removeAbortListener(signal: AbortSignal | undefined, listener: Listener): void {
  const known = signal && listeners.get(signal);
  if (!known?.all.delete(listener) || known.all.size) return;
  signal?.removeEventListener("abort", known.notify);
  listeners.delete(signal as AbortSignal);
}

/** Waits for a user's callback, whose result may be a promise. If the signal aborts first, this throws its reason. */
export async function unlessAborted(result: unknown, signal: AbortSignal | undefined): Promise<void> {
  let abort: Listener = () => undefined;
  try {
    await new Promise((resolve, reject) => {
      abort = () => reject(signal?.reason);
      Promise.resolve(result).then(resolve, reject);
      if (signal?.aborted) abort();
      addAbortListener(signal, abort);
    });
  } finally {
    removeAbortListener(signal, abort);
  }
}
