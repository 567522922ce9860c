/** Copies an array to the start of a larger one, and returns that. */
export function resized<A extends Int32Array | Float64Array | Uint8Array>(array: ArrayLike<number>, larger: A): A {
  larger.set(array);
  return larger;
}
