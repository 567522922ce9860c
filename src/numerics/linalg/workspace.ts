import { limitExceeded } from '../failure.js';
import { KEPT_BYTES, MEMORY_LIMIT_BYTES, instancesOf, type Instance } from '../web-assembly.js';
import { kernelsBase64 } from './kernels.generated.js';

/** The exports of assembly/dense/index.ts. Addresses are in bytes. */
interface Kernels {
  clear(front: number, size: number): void;
  addUpdate(front: number, size: number, update: number, count: number, places: number, symmetric: number): void;
  packUpdate(front: number, size: number, pivots: number, target: number, symmetric: number): void;
  eliminateSymmetric(front: number, size: number, pivots: number): void;
  eliminateWithPivoting(front: number, size: number, candidates: number, rows: number, columns: number): number;
}

const LEAST_BYTES = 2 ** 22;
const SPARE = 1.5;

/** The numbers that the kernels may touch for a front: itself, four columns of slack, and two panels of depth 128. */
export const frontRoom = (size: number): number => size * (size + 4) + 2 * (size + 4) * Math.min(size, 128) + 16;

const instanceOn = instancesOf<Kernels>(kernelsBase64, 'eliminateSymmetric');

/** The kernels on a new memory for at least `count` reals, and more if that is allowed. */
function instantiate(count: number): Instance<Kernels> {
  if (8 * count > MEMORY_LIMIT_BYTES)
    throw limitExceeded("a direct solve needs more than WebAssembly's 4 GiB; use fewer unknowns");
  return instanceOn(Math.max(LEAST_BYTES, SPARE * 8 * count));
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

  /** Makes room for `count` reals, by moving to a larger memory. */
  reserve(count: number): void {
    if (count <= this.reals.length) return;
    const larger = new Workspace(count);
    larger.integers.set(this.integers);
    Object.assign(this, larger);
  }
}

let shared: Workspace | undefined;

/** Lends the one workspace, with room for `count` reals. */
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
