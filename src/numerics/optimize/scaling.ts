import type { Reals } from '../arrays.js';
import { pointArrays } from '../fem/batch.js';
import { patternOf, slotOf } from '../fem/pattern.js';
import { sample } from '../fem/sample.js';
import { spaceOf, type NodalSpace } from '../fem/space.js';
import { lagrange } from '../fem/lagrange.js';
import { sweep } from '../fem/sweep.js';
import { analyze } from '../fem/system.js';
import { directSolver } from '../linalg/direct.js';
import { cellMeasures } from '../mesh/measure.js';
import { cellNeighbors } from '../mesh/topology.js';
import { FIXED, SLIDING, type Freedom } from './freedom.js';
import type { Variational } from './variational.js';

/** The inverse of a scaling matrix S. */
export type Scaling = (gradient: Reals) => Float64Array;

/** Cells where the solution is flat still get this share of the mean weight, and every vertex this much of a spring. */
const LEAST_WEIGHT = 0.02;
const ANCHOR = 0.002;

/** For each cell, roughly the energy of its error: its area times the jumps of ∇u and of the flux to its neighbors. */
export function errorEnergies(variational: Variational, space: NodalSpace, weights: Reals): Float64Array {
  const { mesh } = space;
  const solution = pointArrays(4);
  const centers = new Float64Array(4 * mesh.cellCount);
  sweep(space, { quadrature: 1 }, (batch) => {
    sample(batch, space, weights, solution);
    [solution[1], solution[2], ...variational.integrand(batch, solution).flux].forEach((entry, k) => {
      for (let p = 0; p < batch.count; p++) centers[4 * batch.cells[p] + k] = entry[p];
    });
  });
  const neighbors = cellNeighbors(mesh);
  const areas = cellMeasures(mesh);
  const energies = areas.map((area, cell) => {
    let sum = 0;
    for (let side = 3 * cell; side < 3 * cell + 3; side++) {
      const other = neighbors[side];
      if (other < 0 || mesh.regions[other] !== mesh.regions[cell]) continue;
      for (let a = 4 * cell, b = 4 * other; a < 4 * cell + 2; a++, b++)
        sum += Math.abs((centers[a] - centers[b]) * (centers[a + 2] - centers[b + 2])) * Math.min(area, areas[other]);
    }
    return sum;
  });
  const mean = energies.reduce((a, b) => a + b) / energies.length || 1;
  return energies.map((energy) => energy + LEAST_WEIGHT * mean);
}

/**
 * S as a second-order elliptic operator on the shifts: the sum over cells of their error energy times the squared
 * changes of their sides, measured in the metric in which the cell is equilateral. So a shift costs what it does to a
 * cell's shape, however small or stretched the cell is.
 */
export function ellipticScaling({ mesh, kinds, tangents }: Freedom, energies: Reals): Scaling {
  const { cells, coordinates: p } = mesh;
  const space = spaceOf(mesh, lagrange(1));
  const pattern = patternOf(space, 2);
  const values = new Float64Array(pattern.columns.length);
  // A vertex's two unknowns are along the axes, or along its tangent and nothing.
  const frames = new Float64Array(4 * kinds.length);
  kinds.forEach((kind, vertex) => {
    if (kind === SLIDING) frames.set(tangents.subarray(2 * vertex, 2 * vertex + 2), 4 * vertex);
    else if (kind !== FIXED) frames[4 * vertex] = frames[4 * vertex + 3] = 1;
  });
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let [xx, xy, yy] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const x = p[2 * cells[3 * cell + k]] - p[2 * cells[3 * cell + ((k + 1) % 3)]];
      const y = p[2 * cells[3 * cell + k] + 1] - p[2 * cells[3 * cell + ((k + 1) % 3)] + 1];
      xx += x * x;
      xy += x * y;
      yy += y * y;
    }
    // The metric is the inverse of Σ side⊗side, kept invertible against round-off.
    const lift = 1e-12 * (xx + yy);
    const scale = energies[cell] / ((xx + lift) * (yy + lift) - xy * xy);
    for (let i = 0; i < 6; i++) {
      const row = 2 * cells[3 * cell + (i >> 1)] + (i & 1);
      const x = scale * ((yy + lift) * frames[2 * row] - xy * frames[2 * row + 1]);
      const y = scale * ((xx + lift) * frames[2 * row + 1] - xy * frames[2 * row]);
      for (let k = 0; k < 3; k++) {
        const column = 2 * cells[3 * cell + k];
        const slot = slotOf(pattern, row, column);
        const sign = k === i >> 1 ? 2 + ANCHOR : -1;
        values[slot] += sign * (x * frames[2 * column] + y * frames[2 * column + 1]);
        values[slot + 1] += sign * (x * frames[2 * column + 2] + y * frames[2 * column + 3]);
      }
    }
  }
  for (let row = 0; row < pattern.size; row++) values[slotOf(pattern, row, row)] ||= 1;
  const factor = analyze(space, pattern, { kind: 'positive-definite', solver: directSolver }).factor(values);
  return (gradient) => {
    const inFrames = gradient.map(
      (_, row) => frames[2 * row] * gradient[row & ~1] + frames[2 * row + 1] * gradient[row | 1],
    );
    const solved = factor.solve(inFrames);
    return solved.map(
      (_, at) => solved[at & ~1] * frames[2 * (at & ~1) + (at & 1)] + solved[at | 1] * frames[2 * (at | 1) + (at & 1)],
    );
  };
}
