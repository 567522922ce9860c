import type { Reals } from '../arrays.js';
import type { Rule } from '../fem/quadrature.js';
import { TriangleLocator } from '../mesh/locate-triangles.js';
import { simplexMeasure } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors } from '../mesh/topology.js';

/** Sees a quadrature point by its cell and barycentric coordinates in each mesh. */
type OverlapVisitor = (weight: number, fromCell: number, inFrom: Reals, toCell: number, inTo: Reals) => void;

/** A corner of an overlap has three barycentric coordinates in the new cell, then three in the old. */
const STRIDE = 6;

/** Keeps the part of a convex polygon where coordinate `k` is not negative; returns its number of corners. */
function clip(polygon: Reals, count: number, k: number, out: Float64Array): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const a = i * STRIDE;
    const b = ((i + 1) % count) * STRIDE;
    const inside = polygon[a + k] >= 0;
    if (inside) for (let c = 0, at = STRIDE * kept++; c < STRIDE; c++) out[at + c] = polygon[a + c];
    if (inside === polygon[b + k] >= 0) continue;
    const share = polygon[a + k] / (polygon[a + k] - polygon[b + k]);
    for (let c = 0, at = STRIDE * kept++; c < STRIDE; c++)
      out[at + c] = polygon[a + c] + share * (polygon[b + c] - polygon[a + c]);
  }
  return kept;
}

/** Integrates over the intersections of the cells of two plane meshes, with `rule` on each triangle of them. */
export function integrateOverlaps(from: Mesh, to: Mesh, { points, weights }: Rule, visit: OverlapVisitor): void {
  // Round-off can at most double the corners in each of three cuts.
  const polygon = new Float64Array(24 * STRIDE);
  const scratch = new Float64Array(24 * STRIDE);
  const inFrom = new Float64Array(3);
  const inTo = new Float64Array(3);

  const intersect = (fromCell: number, toCell: number, area: number): boolean => {
    for (let i = 0; i < 3; i++) {
      const x = from.coordinates[2 * from.cells[3 * fromCell + i]];
      const y = from.coordinates[2 * from.cells[3 * fromCell + i] + 1];
      for (let k = 0, p = to.coordinates; k < 3; k++) {
        const a = 2 * to.cells[3 * toCell + ((k + 1) % 3)];
        const b = 2 * to.cells[3 * toCell + ((k + 2) % 3)];
        scratch[i * STRIDE + k] = ((p[b] - p[a]) * (y - p[a + 1]) - (p[b + 1] - p[a + 1]) * (x - p[a])) / (2 * area);
        scratch[i * STRIDE + 3 + k] = i === k ? 1 : 0;
      }
    }
    const count = clip(scratch, clip(polygon, clip(scratch, 3, 0, polygon), 1, scratch), 2, polygon);
    for (let b = STRIDE, c = 2 * STRIDE; c < count * STRIDE; b = c, c += STRIDE) {
      const share =
        (polygon[b + 1] - polygon[1]) * (polygon[c + 2] - polygon[2]) -
        (polygon[b + 2] - polygon[2]) * (polygon[c + 1] - polygon[1]);
      for (let q = 0; q < weights.length && share > 0; q++) {
        const u = points[3 * q];
        const v = points[3 * q + 1];
        const w = points[3 * q + 2];
        for (let k = 0; k < 3; k++) {
          inTo[k] = u * polygon[k] + v * polygon[b + k] + w * polygon[c + k];
          inFrom[k] = u * polygon[3 + k] + v * polygon[b + 3 + k] + w * polygon[c + 3 + k];
        }
        visit(weights[q] * share * area, fromCell, inFrom, toCell, inTo);
      }
    }
    return count >= 3;
  };

  // The old cells that meet a new one are found by spreading from the one under its center.
  const locator = new TriangleLocator(from);
  const neighbors = cellNeighbors(from);
  const seenFor = new Int32Array(from.cellCount).fill(-1);
  const waiting = new Int32Array(from.cellCount);
  const center = new Float64Array(2);
  for (let toCell = 0; toCell < to.cellCount; toCell++) {
    center.fill(0);
    for (let i = 0; i < 6; i++) center[i & 1] += to.coordinates[2 * to.cells[3 * toCell + (i >> 1)] + (i & 1)] / 3;
    const area = simplexMeasure(to, to.cells, 3 * toCell, 3);
    waiting[0] = locator.locate(center, inFrom);
    seenFor[waiting[0]] = toCell;
    for (let next = 0, count = 1; next < count; next++) {
      if (!intersect(waiting[next], toCell, area) && next > 0) continue;
      for (let k = 0; k < 3; k++) {
        const beyond = neighbors[3 * waiting[next] + k];
        if (beyond < 0 || seenFor[beyond] === toCell) continue;
        seenFor[beyond] = toCell;
        waiting[count++] = beyond;
      }
    }
  }
}
