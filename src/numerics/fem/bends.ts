import { cachedBy, type Indices, type Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import { edgeOffsets } from './edge-offsets.js';
import { EDGE_ENDS } from './lagrange.js';
import { barycentricGradients } from './simplex-map.js';
import { quadraticNodes } from '../mesh/subdivision.js';

/** How the edges of quadratic cells leave their chords: x = Σ λᵢxᵢ + Σ 4λᵢλⱼ·offsetᵢⱼ. */
export interface Bends {
  /** From the middle of each edge of `edgesOf` to its node. */
  readonly offsets: Reals;
  readonly cellEdges: Indices;
  /** 1 for each cell with a bent edge. */
  readonly curved: Readonly<Uint8Array>;
  /** The number of cells that are too thin to follow their curve fully. */
  readonly flattened: number;
}

/** Bending may shrink a cell's Jacobian by this share at most. */
const MAX_SHRINKING = 0.8;

const PROBES = { 2: quadraticNodes(2), 3: quadraticNodes(3) };

/** The largest share by which bending shrinks a cell's Jacobian at its nodes. With one bent edge, it is linear. */
function shrinking(mesh: Mesh, cell: number, offsets: Reals, cellEdges: Indices): number {
  const { dimension, spaceDimension: axes, cells, coordinates } = mesh;
  const width = dimension + 1;
  const corners = new Float64Array(12);
  const slopes = new Float64Array(12);
  for (let i = 0; i < width * axes; i++)
    corners[i] = coordinates[cells[cell * width + Math.floor(i / axes)] * axes + (i % axes)];
  const ends = EDGE_ENDS[dimension];
  const edges = ends.length / 2;
  const straight = barycentricGradients(mesh, corners, slopes);
  let worst = 0;
  for (const shares of PROBES[dimension]) {
    const tangents = corners.slice();
    for (let e = 0; e < edges; e++) {
      for (let axis = 0; axis < axes; axis++) {
        const offset = 4 * offsets[cellEdges[cell * edges + e] * axes + axis];
        tangents[ends[2 * e] * axes + axis] += shares[ends[2 * e + 1]] * offset;
        tangents[ends[2 * e + 1] * axes + axis] += shares[ends[2 * e]] * offset;
      }
    }
    worst = Math.max(worst, 1 - barycentricGradients(mesh, tangents, slopes) / straight);
  }
  return worst;
}

const known = new WeakMap<Mesh, Bends | undefined>();

/** Bends the edges that lie on a mesh's curves and surfaces, as far as no cell folds. Absent where all stay straight. */
export const bendsOf = (mesh: Mesh): Bends | undefined => cachedBy(known, mesh, () => bend(mesh));

function bend(mesh: Mesh): Bends | undefined {
  const offsets = edgeOffsets(mesh);
  if (!offsets) return undefined;
  const { spaceDimension: axes, cellCount } = mesh;
  const { ofCells: cellEdges } = edgesOf(mesh);
  const edges = cellEdges.length / cellCount;
  const curved = new Uint8Array(cellCount);
  cellEdges.forEach((edge, at) => {
    for (let axis = 0; axis < axes; axis++) if (offsets[edge * axes + axis] !== 0) curved[Math.floor(at / edges)] = 1;
  });
  const flattened = new Set<number>();
  for (let changed = true; changed;) {
    changed = false;
    curved.forEach((isCurved, cell) => {
      const shrunk = isCurved ? shrinking(mesh, cell, offsets, cellEdges) : 0;
      if (!(shrunk > MAX_SHRINKING)) return;
      for (const edge of cellEdges.subarray(cell * edges, (cell + 1) * edges))
        for (let axis = 0; axis < axes; axis++) offsets[edge * axes + axis] *= (0.9 * MAX_SHRINKING) / shrunk;
      flattened.add(cell);
      changed = true;
    });
  }
  return { offsets, cellEdges, curved, flattened: flattened.size };
}
