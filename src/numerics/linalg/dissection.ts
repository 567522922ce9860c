import type { Indices } from '../arrays.js';
import { invalidInput, limitExceeded } from '../failure.js';
import { MEMORY_LIMIT_BYTES, instancesOf, viewOfTable, type Address, type Instance } from '../web-assembly.js';
import { kernelsBase64 } from './ordering.generated.js';
import type { SystemShape } from './solver.js';
import { type SparsePattern, denseRowLength } from './sparse.js';

/** An order of elimination in blocks, which are the separators and leaves of a tree, each after its children. */
export interface Dissection {
  readonly order: Indices;
  readonly blockStarts: Indices;
  readonly childCounts: Indices;
}

/** The exports of assembly/ordering/index.ts. */
interface Kernels extends Record<
  'rowStarts' | 'columns' | 'coordinates' | 'order' | 'blockStarts' | 'childCounts',
  Address
> {
  allocateGraph(size: number, entries: number, axes: number): void;
  dissect(longestRow: number): number;
}

/** The kernels' tables for each unknown, beside its row; and those of a fixed size. */
const UNKNOWN_BYTES = 188;
const FIXED_BYTES = 2 ** 16;
const LEAST_BYTES = 2 ** 22;

const instantiate = instancesOf<Kernels>(kernelsBase64, 'dissect');
let kept: Instance<Kernels> | undefined;

function instanceWith(bytes: number): Instance<Kernels> {
  const tooLarge = (): never => {
    throw limitExceeded(
      `ordering the unknowns for a direct solve needs ${(bytes / 2 ** 30).toFixed(1)} GiB, which WebAssembly cannot have; use fewer unknowns`,
    );
  };
  if (bytes > MEMORY_LIMIT_BYTES) tooLarge();
  try {
    const imports = { tables: { outOfRoom: tooLarge } };
    return bytes <= LEAST_BYTES ? (kept ??= instantiate(LEAST_BYTES, imports)) : instantiate(bytes, imports);
  } catch (error) {
    if (error instanceof RangeError) tooLarge();
    throw error;
  }
}

/** Nested dissection. */
export function dissect(graph: SparsePattern, points?: SystemShape['points']): Dissection {
  const { size, rowStarts, columns } = graph;
  const { dimension = 0, coordinates = [] } = points ?? {};
  if (coordinates.length !== dimension * size)
    throw invalidInput(`${size} unknowns need ${dimension * size} coordinates, not ${coordinates.length}`);
  const entries = rowStarts[size];
  const { kernels, buffer } = instanceWith(FIXED_BYTES + UNKNOWN_BYTES * size + 4 * entries);
  const integers = ({ value }: Address): Int32Array => viewOfTable(Int32Array, buffer, value);
  kernels.allocateGraph(size, entries, dimension);
  integers(kernels.rowStarts).set(rowStarts.subarray(0, size + 1));
  integers(kernels.columns).set(columns.subarray(0, entries));
  viewOfTable(Float64Array, buffer, kernels.coordinates.value).set(coordinates);
  const blocks = kernels.dissect(denseRowLength(graph));
  return {
    order: integers(kernels.order).slice(),
    blockStarts: integers(kernels.blockStarts).slice(0, blocks + 1),
    childCounts: integers(kernels.childCounts).slice(0, blocks),
  };
}
