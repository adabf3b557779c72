/**
 * Makes `instanceof` hold for an instance from any copy of this package. A host that cannot `require` an ES module
 * loads one copy for `require` and another for `import`. Subclasses keep the usual rule.
 */
export function brand(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`postcard-wasm.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === "object" && value !== null && Object.getPrototypeOf(value)?.[mark] === true;
    },
  });
}
