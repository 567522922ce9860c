/** Real numbers that their holder must not change; snapshots share them freely. */
export type Reals = Readonly<Float64Array>;

/** Indices or tags that their holder must not change. */
export type Indices = Readonly<Int32Array>;

/** Remembers `compute` for each immutable key, for as long as the key lives. */
export function cachedBy<K extends object, V>(cache: WeakMap<K, V>, key: K, compute: () => V): V {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = compute();
  cache.set(key, value);
  return value;
}

/** Copies an array to the start of a larger one, and returns that. */
export function grown<A extends Int32Array | Float64Array | Uint8Array>(array: ArrayLike<number>, larger: A): A {
  larger.set(array);
  return larger;
}
