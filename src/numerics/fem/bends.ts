import type { Indices, Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';

/** How the edges of quadratic cells leave their chords: x = Σ λᵢxᵢ + Σ 4λᵢλⱼ·offsetᵢⱼ. */
export interface Bends {
  /** From the middle of each edge of `edgesOf` to its node. */
  readonly offsets: Reals;
  readonly cellEdges: Indices;
  /** 1 for each cell with a bent edge. */
  readonly curved: Readonly<Uint8Array>;
}

export function bendsOf(_mesh: Mesh): Bends | undefined {
  return undefined;
}
