/** Throws. */
export declare function outOfRoom(): void;

/** An array in the module's memory, with no checks. Its length is stored before it. */
@unmanaged
export class Table<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (usize(index) << alignof<T>()), value);
  }

  @inline
  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 8);
  }

  /** Gives up unless the table can hold so many items. */
  @inline
  require(count: i32): void {
    if (count > this.length) outOfRoom();
  }

  clear(count: i32): Table<T> {
    memory.fill(changetype<usize>(this), 0, usize(count) << alignof<T>());
    return this;
  }
}

export type Flags = Table<u8>;
export type Integers = Table<i32>;
export type Reals = Table<f64>;

/** What a table is until it is allocated. */
export const NO_FLAGS = changetype<Flags>(0);
export const NO_INTEGERS = changetype<Integers>(0);
export const NO_REALS = changetype<Reals>(0);

let top: usize = 0;
let scratchStart: usize = 0;

export function freeAll(): void {
  top = (__heap_base + 7) & ~7;
}

export function freeBytes(): u64 {
  return (u64(memory.size()) << 16) - top;
}

/** A table that holds whatever was there before. */
export function allocate<T>(count: i32): Table<T> {
  const bytes = 8 + (((u64(count) << alignof<T>()) + 7) & ~7);
  if (bytes > freeBytes()) outOfRoom();
  store<i32>(top, count);
  const table = changetype<Table<T>>(top + 8);
  top += usize(bytes);
  return table;
}

export function zeros<T>(count: i32): Table<T> {
  return allocate<T>(count).clear(count);
}

/** The tables so far stay. Later ones last for a pass, and the next begins with `freeScratch`. */
export function keepTables(): void {
  scratchStart = top;
}

export function freeScratch(): void {
  top = scratchStart;
}
