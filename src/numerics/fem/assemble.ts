import type { Reals } from '../arrays.js';
import type { SparsePattern } from '../linalg/sparse.js';
import type { Batch } from './batch.js';
import { slotBetween } from './pattern.js';
import type { Space } from './space.js';
import { sweep, type Domain } from './sweep.js';

/**
 * What the items of a batch contribute, zero at first. An item has n = nodesPerCell·components unknowns, numbered
 * `node * components + component`; on a facet, they are those of its cell.
 */
export interface LocalSystems {
  /** Row i (the test function) and column j of an item are at `(item * n + i) * n + j`. Absent when not wanted. */
  readonly matrices?: Float64Array;
  /** Row i of an item is at `item * n + i`. */
  readonly vectors: Float64Array;
}

/** An integral in a weak form. */
export interface Term extends Domain {
  integrate(batch: Batch, local: LocalSystems): void;
}

interface AssemblyOptions {
  /** Unknowns at each node. Default 1. */
  readonly components?: number;
  /** From `patternOf`, or any wider one; keep it between calls. Without it, only the vector is assembled. */
  readonly pattern?: SparsePattern;
}

/** A matrix and a right side, or a Jacobian and a residual. They belong to the caller. */
export interface Assembled {
  /** The matrix's entries in the order of the pattern; empty without one. */
  readonly values: Float64Array;
  readonly vector: Float64Array;
}

/** Sums the terms of a weak form over a space. */
export function assemble(
  space: Space,
  terms: readonly Term[],
  { components = 1, pattern }: AssemblyOptions = {},
): Assembled {
  const size = space.nodesPerCell * components;
  const whole = {
    values: new Float64Array(pattern?.columns.length ?? 0),
    vector: new Float64Array(space.nodeCount * components),
  };
  let matrices = new Float64Array(0);
  let vectors = new Float64Array(0);
  for (const term of terms) {
    sweep(space, term, (batch) => {
      const rows = batch.items * size;
      if (vectors.length < rows) {
        vectors = new Float64Array(rows);
        if (pattern) matrices = new Float64Array(rows * size);
      }
      const local = { vectors: vectors.fill(0, 0, rows), matrices: pattern && matrices.fill(0, 0, rows * size) };
      term.integrate(batch, local);
      scatterVectors(space, components, batch, vectors, whole.vector);
      if (pattern) scatterMatrices(space, components, batch, matrices, pattern, whole.values);
    });
  }
  return whole;
}

function scatterVectors(
  { cellNodes, nodesPerCell }: Space,
  components: number,
  batch: Batch,
  local: Reals,
  vector: Float64Array,
): void {
  const { items, starts, cells } = batch;
  for (let item = 0, entry = 0; item < items; item++)
    for (let i = cells[starts[item]] * nodesPerCell, end = i + nodesPerCell; i < end; i++)
      for (let c = 0; c < components; c++) vector[cellNodes[i] * components + c] += local[entry++];
}

function scatterMatrices(
  { cellNodes, nodesPerCell }: Space,
  components: number,
  batch: Batch,
  local: Reals,
  pattern: SparsePattern,
  values: Float64Array,
): void {
  const { items, starts, cells } = batch;
  const { rowStarts, columns } = pattern;
  for (let item = 0, entry = 0; item < items; item++) {
    const first = cells[starts[item]] * nodesPerCell;
    const end = first + nodesPerCell;
    for (let i = first; i < end; i++) {
      for (let row = cellNodes[i] * components, last = row + components; row < last; row++) {
        const low = rowStarts[row];
        const high = rowStarts[row + 1];
        for (let j = first; j < end; j++) {
          const slot = slotBetween(columns, low, high, cellNodes[j] * components);
          values[slot] += local[entry++];
          for (let c = 1; c < components; c++) values[slot + c] += local[entry++];
        }
      }
    }
  }
}
