// What the engine imports from the module that the bindings emitted for one schema. Each such module
// gets an instance of the engine of its own, over the same memory as the plain instance.

/** False in the plain instance, which has only the interpreter. */
export declare const isLinked: bool;

// Each does one value, and returns the address after it on the wire, or zero if it is not sure. It leaves the
// address after the value's slots in `Register.TapeEnd`. All emitted functions have one signature, so some
// parameters are unused.

export declare function decode(at: usize, tape: usize, end: usize, unused: u32): usize;
export declare function encode(at: usize, tape: usize, noEnd: usize, unused: u32): usize;
