// Reads and writes properties whose names come from a schema or from the wire.

/** Assigning to such a name would call `__proto__`'s setter, or fail where `Object.prototype` is frozen. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** For a name that `isInherited`: a missing `toString` field is missing, and not a function. */
export function ownField(object: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

/**
 * V8 keeps integer-like keys in an array that is as long as the greatest of them, so `{ "1000": 1 }` takes 12 KB.
 * Only past this length does it check that the array is well filled.
 */
const MAX_UNCHECKED_INDEX = 5000;

/** With more slots than this for each key, an array is larger than a hash table. */
const MAX_SLOTS_PER_KEY = 4;

const DIGIT_NINE = 0x39;

/** Whether assigning to this name would leave an object of `count` keys with an array that is mostly empty. */
export function isSparseIndex(name: string, count: number): boolean {
  if (name.length > 4 || name.charCodeAt(0) > DIGIT_NINE) return false;
  const index = Number(name) | 0;
  return index >= MAX_SLOTS_PER_KEY * count && index < MAX_UNCHECKED_INDEX && String(index) === name;
}

/** `count` is the number of keys that the object is being given. */
export function setOwn(object: Record<string, unknown>, name: string, value: unknown, count: number): void {
  if (isSparseIndex(name, count)) {
    // An array cannot hold a read-only key, so V8 moves the object's integer-like keys to a hash table, for good.
    Object.defineProperty(object, name, { value, writable: false, enumerable: true, configurable: true });
  } else if (!isInherited(name)) {
    object[name] = value;
    return;
  }
  Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}
