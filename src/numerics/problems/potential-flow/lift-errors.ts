import type { Reals } from '../../arrays.js';
import { cellGradients } from '../../fem/cell-gradients.js';
import { angleBetween } from '../../geometry/point.js';
import { vertexField } from '../../mesh/field.js';
import { cellMeasures } from '../../mesh/measure.js';
import { cellNeighbors } from '../../mesh/topology.js';
import { squaredLength } from '../../metric/tensor.js';
import { leastSquaresDerivatives } from '../../recovery/least-squares.js';
import type { MassBalance } from './mass-balance.js';
import type { Skin } from './skin.js';

/** On the signed sum of the terms. It predicts the error to about a fifth, where the mesh resolves the flow. */
const SAFETY = 1.25;

/** Positive where a wall is convex, and NaN off the walls. */
function wallCurvatures(vertexCount: number, skins: readonly Skin[]): Reals {
  const curvatures = new Float64Array(vertexCount).fill(NaN);
  for (const { vertices, x, y } of skins) {
    for (let i = 1; i < vertices.length - 1; i++) {
      const [ax, ay, bx, by] = [x[i] - x[i - 1], y[i] - y[i - 1], x[i + 1] - x[i], y[i + 1] - y[i]];
      curvatures[vertices[i]] = (2 * angleBetween(ax, ay, bx, by)) / (Math.hypot(ax, ay) + Math.hypot(bx, by));
    }
    curvatures[vertices[0]] = 0;
  }
  return curvatures;
}

/**
 * Each cell's share of the lift's estimated error: the true equations' residual, weighted by the adjoint z. Its terms are
 * - the jumps of the mass flux across edges, times the mean of z's interpolation error there, −eᵀH(z)e/12;
 * - ρv·∇z in the slivers between the wall's edges and its curve, whose area is curvature·|e|³/12;
 * - what upwinding adds to ρv·∇z.
 * They largely cancel, so the estimate is their signed sum plus the root of the sum of their squares, for the noise.
 */
export function liftErrorsOf(balance: MassBalance, skins: readonly Skin[], adjoint: Reals): Reals {
  const { gas, velocities: v, domain } = balance;
  const { mesh } = domain;
  const { cells, coordinates: p } = mesh;
  const densities = balance.densities.values;
  const [areas, neighbors] = [cellMeasures(mesh), cellNeighbors(mesh)];
  const [hessians] = leastSquaresDerivatives(mesh, vertexField('adjoint', adjoint), p, 2);
  const slopes = cellGradients(mesh, adjoint);
  const curvatures = wallCurvatures(mesh.vertexCount, skins);
  const fluxAlong = (cell: number, x: number, y: number): number =>
    densities[cell] * (v[2 * cell] * x + v[2 * cell + 1] * y);

  const shares = new Float64Array(mesh.cellCount);
  let [signed, squares, absolute] = [0, 0, 0];
  const add = (cell: number, term: number, weight: number): void => {
    shares[cell] += weight * Math.abs(term);
    absolute += weight * Math.abs(term);
    signed += weight * term;
    squares += weight * term * term;
  };
  for (let cell = 0; cell < shares.length; cell++) {
    const trueShare = gas.density(v[2 * cell] ** 2 + v[2 * cell + 1] ** 2) / densities[cell];
    add(cell, areas[cell] * (trueShare - 1) * fluxAlong(cell, slopes[2 * cell], slopes[2 * cell + 1]), 1);
    for (let k = 0, side = 3 * cell; k < 3; k++, side++) {
      const a = cells[3 * cell + ((k + 1) % 3)];
      const b = cells[3 * cell + ((k + 2) % 3)];
      const beyond = neighbors[side];
      if (beyond < 0 && Number.isNaN(curvatures[a])) continue;
      const x = p[2 * b] - p[2 * a];
      const y = p[2 * b + 1] - p[2 * a + 1];
      const bubble = -(squaredLength(2, hessians, 3 * a, x, y, 0) + squaredLength(2, hessians, 3 * b, x, y, 0)) / 24;
      const jump = fluxAlong(cell, y, -x) - (beyond < 0 ? 0 : fluxAlong(beyond, y, -x));
      add(cell, jump * bubble, beyond < 0 ? 1 : 0.5);
      if (beyond >= 0) continue;
      const depth = ((curvatures[a] + curvatures[b]) / 24) * Math.hypot(x, y);
      add(cell, -depth * fluxAlong(cell, x, y) * (adjoint[b] - adjoint[a]), 1);
    }
  }
  const scale = absolute > 0 ? (SAFETY * Math.abs(signed) + Math.sqrt(squares)) / absolute : 0;
  return shares.map((share) => scale * share);
}
