const PAGE_BYTES = 65536;
/** WebAssembly addresses 4 GiB; the margin keeps the kernels' end pointers from wrapping. */
export const MEMORY_LIMIT_BYTES = 2 ** 32 - 2 ** 24;
/** A memory up to this size is kept for the next use. A larger one is left to the garbage collector. */
export const KEPT_BYTES = 2 ** 26;

export interface Instance<Exports> {
  readonly kernels: Exports;
  readonly buffer: ArrayBuffer;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * Gives instances of a module, each on a new memory, in which unused pages cost nothing. No memory ever grows: that
 * would detach its buffer, upon which V8 discards all compiled code of the thread and checks every typed array for it.
 */
export function instancesOf<Exports extends object>(
  base64: string,
  anExport: keyof Exports,
): (bytes: number, imports?: WebAssembly.Imports) => Instance<Exports> {
  const isBuilt = (exports: object): exports is Exports => anExport in exports;
  let compiled: WebAssembly.Module | undefined;
  return (bytes, imports) => {
    compiled ??= new WebAssembly.Module(decode(base64));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(Math.min(bytes, MEMORY_LIMIT_BYTES) / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory }, ...imports });
    if (!isBuilt(exports)) throw new Error('The WebAssembly kernels are missing from this build.');
    return { kernels: exports, buffer: memory.buffer };
  };
}

/** An exported variable that points at a table. */
export interface Address {
  readonly value: number;
}

export type ViewType<View> = new (buffer: ArrayBuffer, address: number, length: number) => View;

/** A view of a table of assembly/common/tables.ts, which has its length before it. */
export function viewOfTable<View>(Type: ViewType<View>, buffer: ArrayBuffer, signedAddress: number): View {
  const address = signedAddress >>> 0;
  return new Type(buffer, address, new Int32Array(buffer, address - 8, 1)[0]);
}
