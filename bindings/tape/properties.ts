// Reads and writes properties whose names come from a schema or from the wire.

/** Assigning to such a name would call `__proto__`'s setter, or fail where `Object.prototype` is frozen. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** For a name that `isInherited`: a missing `toString` field is missing, and not a function. */
export function ownField(object: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

export function setOwn(object: Record<string, unknown>, name: string, value: unknown): void {
  if (!isInherited(name)) object[name] = value;
  else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}
