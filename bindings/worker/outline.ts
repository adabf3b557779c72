const outlines = /* @__PURE__ */ new WeakMap<object, object>();

/** A copy of a shape without its functions, so that it can be posted to a worker. */
export function outlineOf<T>(part: T): T {
  if (typeof part !== "object" || !part) return part;
  if (!outlines.has(part)) {
    const copy: Record<string, unknown> = Array.isArray(part) ? ([] as never) : {};
    outlines.set(part, copy);
    for (const [key, value] of Object.entries(part)) {
      if (typeof value !== "function") copy[key] = outlineOf(value);
    }
  }
  return outlines.get(part) as T;
}
