import type { Indices, Reals } from '../arrays.js';
import { evaluatorOf, type CurveEvaluator } from '../geometry/curve.js';
import { STRAIGHT } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf, facetSides } from '../mesh/topology.js';
import { EDGE_ENDS } from './lagrange.js';
import { barycentricGradients } from './simplex-map.js';
import { quadraticNodes } from './subdivision.js';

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

/** Moves `point` to where a curve, between two parameters, crosses the perpendicular bisector of their chord. */
function bisect(curve: CurveEvaluator, from: number, to: number, ends: readonly number[], point: Float64Array): void {
  const [ax, ay, bx, by] = ends;
  let t = (from + to) / 2;
  curve(t, point);
  for (let step = 0; step < 3; step++) {
    const aside = (point[0] - (ax + bx) / 2) * (bx - ax) + (point[1] - (ay + by) / 2) * (by - ay);
    const next = t - aside / (point[2] * (bx - ax) + point[3] * (by - ay));
    if (!((next - from) * (to - next) > 0)) return;
    curve((t = next), point);
  }
}

function offsetsToCurves(mesh: Mesh): Float64Array | undefined {
  const { geometry, facets, coordinates } = mesh;
  if (geometry?.kind !== 'curves' || geometry.facetCurves.every((curve) => curve === STRAIGHT)) return undefined;
  const { count, ofCells } = edgesOf(mesh);
  const curves = geometry.curves.map(evaluatorOf);
  const offsets = new Float64Array(2 * count);
  const point = new Float64Array(4);
  facetSides(mesh).forEach((side, facet) => {
    if (geometry.facetCurves[facet] === STRAIGHT) return;
    const ends = [0, 1].flatMap((k) => [0, 1].map((axis) => coordinates[2 * facets[2 * facet + k] + axis]));
    const [from, to] = geometry.facetParameters.subarray(2 * facet);
    bisect(curves[geometry.facetCurves[facet]], from, to, ends, point);
    for (const axis of [0, 1]) offsets[2 * ofCells[side] + axis] = point[axis] - (ends[axis] + ends[2 + axis]) / 2;
  });
  return offsets;
}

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
  for (const shares of quadraticNodes(dimension)) {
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

/** Bends the edges that lie on a mesh's curves, as far as no cell folds. Absent where all stay straight. */
export function bendsOf(mesh: Mesh): Bends | undefined {
  const offsets = offsetsToCurves(mesh);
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
