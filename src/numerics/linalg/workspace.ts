import { limitExceeded } from '../failure.js';
import { kernelsBase64 } from './kernels.generated.js';

/** The exports of assembly/index.ts. Addresses are in bytes. */
interface Kernels {
  clear(front: number, size: number): void;
  addUpdate(front: number, size: number, update: number, count: number, places: number, symmetric: number): void;
  packUpdate(front: number, size: number, pivots: number, target: number, symmetric: number): void;
  eliminateSymmetric(front: number, size: number, pivots: number): void;
  eliminateWithPivoting(front: number, size: number, candidates: number, rows: number, columns: number): number;
}

const PAGE_BYTES = 65536;
/** WebAssembly addresses 4 GiB; the margin keeps the kernels' end pointers from wrapping. */
export const WORKSPACE_LIMIT_BYTES = 2 ** 32 - 2 ** 24;
const LEAST_BYTES = 2 ** 22;
const KEPT_BYTES = 2 ** 26;
const SPARE = 1.5;

/** The numbers that the kernels may touch for a front: itself, four columns of slack, and two panels of depth 128. */
export const frontRoom = (size: number): number => size * (size + 4) + 2 * (size + 4) * Math.min(size, 128) + 16;

let compiled: WebAssembly.Module | undefined;

function areKernels(exports: object): exports is Kernels {
  return 'eliminateSymmetric' in exports;
}

interface Instance {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
}

/** The kernels on a new memory for at least `count` reals, and more if that is allowed. Unused pages cost nothing. */
function instantiate(count: number): Instance {
  if (8 * count > WORKSPACE_LIMIT_BYTES)
    throw limitExceeded("a direct solve needs more than WebAssembly's 4 GiB; use fewer unknowns");
  const bytes = Math.min(WORKSPACE_LIMIT_BYTES, Math.max(LEAST_BYTES, SPARE * 8 * count));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (letter) => letter.charCodeAt(0)));
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  if (!areKernels(exports)) throw new Error('The dense kernels are missing from this build.');
  return { kernels: exports, buffer: memory.buffer };
}

/** The kernels with their memory. It holds only work in progress: factors live in ordinary arrays. */
export class Workspace {
  kernels: Kernels;
  reals: Float64Array;
  integers: Int32Array;

  constructor(count: number) {
    const { kernels, buffer } = instantiate(count);
    this.kernels = kernels;
    this.reals = new Float64Array(buffer);
    this.integers = new Int32Array(buffer);
  }

  /**
   * Makes room for `count` reals, by moving to a larger memory. To grow one would detach its buffer, upon which V8
   * discards all compiled code of the thread, and from then on checks every typed array for that.
   */
  reserve(count: number): void {
    if (count <= this.reals.length) return;
    const larger = new Workspace(count);
    larger.integers.set(this.integers);
    Object.assign(this, larger);
  }
}

let shared: Workspace | undefined;

/** Lends the one workspace, with room for `count` reals. A large one is then left to the garbage collector. */
export function withWorkspace<A>(count: number, work: (workspace: Workspace) => A): A {
  try {
    if (!shared || shared.reals.length < count) shared = new Workspace(count);
    return work(shared);
  } catch (error) {
    if (error instanceof RangeError) throw limitExceeded('a direct solve ran out of memory; use fewer unknowns');
    throw error;
  } finally {
    if (shared && shared.reals.byteLength > KEPT_BYTES) shared = undefined;
  }
}
