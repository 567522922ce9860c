import type { Reals } from '../../arrays.js';
import { checkChoice } from '../../checks.js';
import { attempt } from '../../failure.js';
import { samplerOf, type Coefficient, type Sampler } from '../../fem/coefficient.js';
import { lagrange } from '../../fem/lagrange.js';
import { radialMeasure } from '../../fem/radial-measure.js';
import { fieldOf, spaceOf } from '../../fem/space.js';
import { sqrtElement } from '../../fem/sqrt-element.js';
import { sweep } from '../../fem/sweep.js';
import { solveDense } from '../../linalg/dense.js';
import { cellMeasures } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellsAtVertices } from '../../mesh/topology.js';
import { extremesOf, type ScalarSolution } from '../scalar-solution.js';
import { weightedErrors } from './errors.js';
import { onAxis } from './mesh.js';
import { definitionsOf, type EllipticOptions } from '../elliptic/equation.js';
import type { Problem } from '../problem.js';

/** Options of `clementInterpolation`. */
export interface ClementOptions extends Pick<EllipticOptions, 'define'> {
  /** u. It need not be continuous. */
  readonly function: Coefficient;
  /** With the default, true, the result is √y·Π(u/√y) in √y·P1. Otherwise it is Πu in P1, set to 0 on the axis. */
  readonly conjugate?: boolean;
  /**
   * What Π takes at a vertex: the value of the `linear` L2 fit over the cells around it (the default), or the `mean`
   * over them, which does not converge in H1 on irregular meshes.
   */
  readonly projection?: 'linear' | 'mean';
}

/** ∫v·λₖ for each vertex k of each cell, where v is u or u/√y. */
function momentsOf(mesh: Mesh, u: Sampler, conjugate: boolean): Float64Array {
  const moments = new Float64Array(mesh.cells.length);
  sweep({ mesh, measure: radialMeasure(mesh) }, { quadrature: 6 }, (batch) => {
    const values = u.at(batch);
    for (let p = 0; p < batch.count; p++) {
      // The weights carry a factor y, which the projection does not have.
      const weighted = (batch.weights[p] * values[p]) / batch.position[1][p] ** (conjugate ? 1.5 : 1);
      for (let k = 0; k < 3; k++) moments[3 * batch.cells[p] + k] += weighted * batch.barycentric[3 * p + k];
    }
  });
  return moments;
}

/** The value at each vertex of the L2 projection on the first `size` of the functions 1, ξ, η over its cells. */
function projectOnPatches(mesh: Mesh, moments: Reals, size: 1 | 3): Float64Array {
  const { cells, coordinates } = mesh;
  const { starts, items } = cellsAtVertices(mesh);
  const areas = cellMeasures(mesh);
  const [gram, sides, linear] = [size * size, size, 9].map((length) => new Float64Array(length));
  const step = (from: number, to: number, axis: number): number =>
    coordinates[2 * to + axis] - coordinates[2 * from + axis];
  return new Float64Array(mesh.vertexCount).map((_, vertex) => {
    // ξ and η run along two sides of a cell, so that stretch does not spoil the fit.
    const frame = items[starts[vertex]];
    const coordinate = (other: number, side: number): number => {
      const [from, to] = [cells[3 * frame], cells[3 * frame + side]];
      return (step(from, to, 0) * step(vertex, other, 1) - step(from, to, 1) * step(vertex, other, 0)) / areas[frame];
    };
    gram.fill(0);
    sides.fill(0);
    for (const cell of items.subarray(starts[vertex], starts[vertex + 1])) {
      for (let k = 0; k < 3; k++)
        for (let i = 0; i < size; i++) linear[3 * i + k] = i === 0 ? 1 : coordinate(cells[3 * cell + k], i);
      for (let i = 0; i < size; i++) {
        for (let k = 0; k < 3; k++) {
          sides[i] += linear[3 * i + k] * moments[3 * cell + k];
          for (let j = 0; j < size; j++)
            for (let l = 0; l < 3; l++)
              gram[i * size + j] += (linear[3 * i + k] * linear[3 * j + l] * areas[cell]) / (k === l ? 6 : 12);
        }
      }
    }
    return solveDense(gram, sides, size, 1, 0) ? sides[0] : NaN;
  });
}

/**
 * Clément's interpolant on a meridian mesh, as a problem whose `errors` are in the weighted norms of mode 1.
 *
 * @example clementInterpolation({ function: 'y^2 * (1 + x)' })
 */
export function clementInterpolation(options: ClementOptions): Problem<ScalarSolution> {
  const { conjugate = true, projection = 'linear' } = options;
  const solve = (mesh: Mesh): ScalarSolution => {
    checkChoice('projection', projection, ['linear', 'mean']);
    const space = { ...spaceOf(mesh, conjugate ? sqrtElement() : lagrange(1)), measure: radialMeasure(mesh) };
    const u = samplerOf(mesh, options.function, { key: 'function', definitions: definitionsOf(options) });
    const projected = projectOnPatches(mesh, momentsOf(mesh, u, conjugate), projection === 'mean' ? 1 : 3);
    const weights = projected.map((value, vertex) => (conjugate || mesh.coordinates[2 * vertex + 1] > 0 ? value : 0));
    const field = fieldOf(space, 'u', weights);
    const measured = weightedErrors(space, weights, u, 1, 'function');
    return { fields: [field], weights, unknowns: weights.length, outputs: extremesOf(field.values), ...measured };
  };
  return { solve: (mesh) => attempt(() => solve(onAxis(mesh))) };
}
