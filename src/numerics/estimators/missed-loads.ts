import { either as E } from 'fp-ts';
import type { Reals } from '../arrays.js';
import { attempt } from '../failure.js';
import { BATCH_SIZE, type Batch } from '../fem/batch.js';
import type { Sampler } from '../fem/coefficient.js';
import { simplexRule } from '../fem/quadrature.js';
import { sweep } from '../fem/sweep.js';
import { tensorEntry } from '../fem/tensor-coefficient.js';
import { boundsOf } from '../mesh/measure.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { estimateOf, type Estimate } from './estimator.js';

/** About this many points search a mesh's cells, or a condition's facets. A mesh with as many of its own needs none. */
const PROBES = 40_000;
/** The most points along one axis of a cell or facet. */
const MOST_PER_AXIS = 200;
/** A rule that misses less than this share of a cell's load sees it, and so does the residual. */
const SEEN = 0.25;

/** Adds to each cell the load that the solve's rule misses in it or on its facets, and that a dense rule finds. */
function addMissed(equation: EllipticEquation, missed: Float64Array, load: Sampler, facets?: readonly number[]): void {
  const { space, quadrature } = equation;
  const { cellCount } = space.mesh;
  const dimension = space.mesh.dimension - (facets ? 1 : 0);
  const usual = facets ? quadrature.facets : quadrature.cells;
  const points = Math.min(PROBES / (facets?.length ?? cellCount), BATCH_SIZE);
  const dense = 2 * Math.min(Math.floor(points ** (1 / dimension)), MOST_PER_AXIS) - dimension;
  const countOf = (degree: number): number => simplexRule(dimension, degree).weights.length;
  if (load.uniform || countOf(dense) < 2 * countOf(usual)) return;
  const [differences, magnitudes] = [new Float64Array(cellCount), new Float64Array(cellCount)];
  const integrate = (degree: number, sign: 1 | -1): void =>
    sweep(space, { facets, quadrature: degree }, (batch) => {
      const values = load.at(batch);
      for (let p = 0; p < batch.count; p++) {
        differences[batch.cells[p]] += sign * batch.weights[p] * values[p];
        if (sign > 0) magnitudes[batch.cells[p]] += batch.weights[p] * Math.abs(values[p]);
      }
    });
  // The dense rule comes nearer to the sides, and may meet a point where the load is undefined.
  if (E.isLeft(attempt(() => integrate(dense, 1)))) return;
  integrate(usual, -1);
  differences.forEach((difference, cell) => {
    if (Math.abs(difference) > SEEN * magnitudes[cell]) missed[cell] += Math.abs(difference);
  });
}

/**
 * For each cell, about the error that its missed load δ causes. Spread over a length ℓ, that is a bump of height
 * δ·ℓ^(2 − d)/(k + |b|ℓ + |c|ℓ²); ℓ is the cell's size or the domain's, whichever gives the greater norm.
 */
function effectsOf(equation: EllipticEquation, missed: Reals, { of, power }: Estimate): Reals {
  const { space, conductivity, convection = [], reaction } = equation;
  const { dimension } = space.mesh;
  const { diagonal } = boundsOf(space.mesh);
  const ofSlopes = of === 'H1' || of === 'energy';
  const exponent = 2 - dimension + dimension / power - (ofSlopes ? 1 : 0);
  // A bump fills only a part of the domain.
  const share = ofSlopes || power === Infinity ? 1 : 0.1;
  const effects = new Float64Array(missed.length);
  const visit = (batch: Batch): void => {
    const [tensor, cs, bs] = [conductivity.at(batch), reaction.at(batch), convection.map((b) => b.at(batch))];
    for (let p = 0; p < batch.count; p++) {
      const k = Math.sqrt(tensorEntry(tensor, 0, 0, p) * tensorEntry(tensor, 1, 1, p));
      const speed = Math.hypot(...bs.map((b) => b[p]));
      const over = (length: number): number => length ** exponent / (k + length * (speed + length * Math.abs(cs[p])));
      const largest = Math.max(over(batch.weights[p] ** (1 / dimension)), over(diagonal));
      effects[batch.cells[p]] = share * missed[batch.cells[p]] * largest * (of === 'energy' ? Math.sqrt(k) : 1);
    }
  };
  sweep(space, { quadrature: 1, cells: [...missed.keys()].filter((cell) => missed[cell] > 0) }, visit);
  return effects;
}

/**
 * Raises an estimate on a coarse mesh if sources or fluxes that fall between the quadrature's points cause more error
 * than all that it has found.
 */
export function withMissedLoads(equation: EllipticEquation, estimate: Estimate): Estimate {
  const missed = new Float64Array(equation.space.mesh.cellCount);
  addMissed(equation, missed, equation.source);
  for (const condition of equation.conditions)
    if (condition.kind === 'flux') addMissed(equation, missed, condition.flux, condition.facets);
  if (!missed.some((load) => load > 0)) return estimate;
  const effects = estimateOf({ ...estimate, indicators: effectsOf(equation, missed, estimate) });
  if (effects.total <= estimate.total) return estimate;
  const indicators = estimate.indicators.map((value, cell) => Math.max(value, effects.indicators[cell]));
  return estimateOf({ ...estimate, indicators });
}
