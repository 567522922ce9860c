import type { Indices, Reals } from '../arrays.js';
import type { Locator } from './locate.js';
import type { Mesh } from './mesh.js';
import { sideVolumes } from './project-simplex.js';
import { SimplexTree } from './simplex-tree.js';
import { cellNeighbors } from './topology.js';

/** A point this far below zero in a barycentric coordinate still counts as inside. */
const ROUND_OFF = 1e-10;
/** A longer walk is slower than the tree, or is going round in circles. */
const MAX_STEPS = 200;

/** Locates points in tetrahedra by walking from cell to cell; a tree of boxes is built only if a walk is blocked. */
export class TetrahedronLocator implements Locator {
  private readonly coordinates: Reals;
  private readonly cells: Indices;
  private readonly neighbors: Indices;
  private tree: SimplexTree | undefined;
  private latest = 0;

  constructor(mesh: Mesh) {
    this.coordinates = mesh.coordinates;
    this.cells = mesh.cells;
    this.neighbors = cellNeighbors(mesh);
  }

  locate(point: ArrayLike<number>, weights: Float64Array, hint = this.latest): number {
    const { coordinates, cells, neighbors } = this;
    let cell = hint;
    for (let step = 0; step < MAX_STEPS; step++) {
      sideVolumes(coordinates, cells, 4 * cell, point, weights);
      const volume = weights[0] + weights[1] + weights[2] + weights[3];
      const slack = -ROUND_OFF * Math.abs(volume);
      let inside = volume > 0;
      let lowest = 0;
      let beyond = -1;
      for (let k = 0; k < 4; k++) {
        if (weights[k] >= slack) continue;
        inside = false;
        // Among stretched cells the steepest way can be a circle; a long walk takes the open sides in turn.
        const steepness = step < 24 ? weights[k] : -1 - ((k + step + (step >> 2)) & 3);
        if (steepness >= lowest || neighbors[4 * cell + k] < 0) continue;
        lowest = steepness;
        beyond = neighbors[4 * cell + k];
      }
      if (inside) {
        let sum = 0;
        for (let k = 0; k < 4; k++) sum += weights[k] = weights[k] > 0 ? weights[k] : 0;
        for (let k = 0; k < 4; k++) weights[k] /= sum;
        return (this.latest = cell);
      }
      if (beyond < 0) break;
      cell = beyond;
    }
    this.tree ??= new SimplexTree({ coordinates, vertices: cells, width: 4 });
    return (this.latest = this.tree.nearest(point, weights, cell));
  }
}
