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
const KEPT_BYTES = 2 ** 26;

/** The numbers that the kernels may touch for a front: itself, four columns of slack, and two panels of depth 128. */
export const frontRoom = (size: number): number => size * (size + 4) + 2 * (size + 4) * Math.min(size, 128) + 16;

let compiled: WebAssembly.Module | undefined;

function areKernels(exports: object): exports is Kernels {
  return 'eliminateSymmetric' in exports;
}

/** The kernels with their memory. It holds only work in progress: factors live in ordinary arrays. */
export class Workspace {
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  readonly kernels: Kernels;
  reals = new Float64Array(this.memory.buffer);
  integers = new Int32Array(this.memory.buffer);

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (letter) => letter.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    if (!areKernels(exports)) throw new Error('The dense kernels are missing from this build.');
    this.kernels = exports;
  }

  /** Makes room for `count` reals. This replaces `reals` and `integers`. */
  reserve(count: number): void {
    if (count <= this.reals.length) return;
    if (8 * count > WORKSPACE_LIMIT_BYTES) {
      throw limitExceeded("a direct solve needs more than WebAssembly's 4 GiB; use fewer unknowns");
    }
    const bytes = Math.min(WORKSPACE_LIMIT_BYTES, Math.max(8 * count, 1.5 * this.reals.byteLength));
    this.memory.grow(Math.ceil((bytes - this.reals.byteLength) / PAGE_BYTES));
    this.reals = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}

let shared: Workspace | undefined;

/** Lends the one workspace. WebAssembly memory cannot shrink, so a large one is left to the garbage collector. */
export function withWorkspace<A>(work: (workspace: Workspace) => A): A {
  try {
    return work((shared ??= new Workspace()));
  } catch (error) {
    if (error instanceof RangeError) throw limitExceeded('a direct solve ran out of memory; use fewer unknowns');
    throw error;
  } finally {
    if (shared && shared.reals.byteLength > KEPT_BYTES) shared = undefined;
  }
}
