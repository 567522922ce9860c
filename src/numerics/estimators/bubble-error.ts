import type { Indices, Reals } from '../arrays.js';
import { assemble, type Term } from '../fem/assemble.js';
import { pointArrays, type Batch } from '../fem/batch.js';
import { boundaryTerms } from '../fem/boundary-terms.js';
import type { BoundCondition } from '../fem/boundary.js';
import { bubblesOf } from '../fem/bubbles.js';
import { patternOf } from '../fem/pattern.js';
import { sample } from '../fem/sample.js';
import { addScalarForm, type ScalarForm } from '../fem/scalar-form.js';
import type { NodalSpace, Space, Discrete } from '../fem/space.js';
import { sweep, type Domain } from '../fem/sweep.js';
import type { SparsePattern } from '../linalg/sparse.js';
import { estimateOf, type Estimate } from './estimator.js';
import { flatSeminorms, isFlatAndQuadratic } from './flat-bubbles.js';
import { addSlowModes, freeRows, relax } from './relaxation.js';

/** A solution, with the equation that it should satisfy. */
export interface Linearization {
  readonly space: NodalSpace;
  readonly weights: Reals;
  readonly conditions: readonly BoundCondition[];
  /**
   * From u and its derivatives at a batch's points: a symmetric positive form as the matrix, and the residual
   * ℓ(v) − a(u, v) as the vector. For −∇·σ = f, that is `source` f and `flux` −σ. It may change `solution`.
   */
  formAt(batch: Batch, solution: readonly Float64Array[]): ScalarForm;
  /** For cells. Default: the degree 2·degree + 2. */
  readonly quadrature?: Domain['quadrature'];

  /** A quicker way to what `formAt` gives. */
  readonly inCells?: Term;
  /** Default: the polynomials of the next degree. */
  readonly bubbles?: Space;
}

/** The bubbles catch about 0.9 of the error, and the estimate should err on the safe side. */
export const SAFETY = 1.25;

/** Projects on the bubbles what the solution misses of its prescribed values. Returns the bubbles that this fixes. */
function fitBoundary(
  { space, weights, conditions }: Linearization,
  bubbles: Space,
  pattern: SparsePattern,
  error: Float64Array,
): Indices {
  const [source, ones, ...solution] = pointArrays(6);
  ones.fill(1);
  const terms = conditions.flatMap((condition): Term[] => {
    if (condition.kind !== 'value') return [];
    const integrate: Term['integrate'] = (batch, local) => {
      sample(batch, space, weights, solution);
      const wanted = condition.value.at(batch);
      for (let p = 0; p < batch.count; p++) source[p] = wanted[p] - solution[0][p];
      addScalarForm(batch, bubbles, { reaction: ones, source }, local);
    };
    return [{ facets: condition.facets, quadrature: 2 * space.basis.degree + 2, integrate }];
  });
  const { values, vector } = assemble(bubbles, terms, { pattern });
  const free = freeRows({ ...pattern, values });
  relax(free, vector, error);
  return free.rows;
}

/** An approximation of the error itself: the solution of the residual's equation among the bubbles. */
export function errorInBubbles(linearization: Linearization): Discrete {
  const { space, weights, conditions, formAt, bubbles = bubblesOf(space) } = linearization;
  const degree = 2 * space.basis.degree + 2;
  const solution = pointArrays(4);
  const inCells: Term = {
    quadrature: linearization.quadrature ?? degree,
    integrate(batch, local) {
      sample(batch, space, weights, solution);
      addScalarForm(batch, bubbles, formAt(batch, solution), local);
    },
  };
  const onFacets = boundaryTerms(bubbles, conditions, { quadrature: degree + 1, at: { space, weights } });
  const pattern = patternOf(bubbles);
  const error = new Float64Array(bubbles.nodeCount);
  const fixed = fitBoundary(linearization, bubbles, pattern, error);
  const { values, vector } = assemble(bubbles, [linearization.inCells ?? inCells, ...onFacets], { pattern });
  const free = freeRows({ ...pattern, values }, fixed);
  relax(free, vector, error);
  addSlowModes(free, vector, error);
  return { space: bubbles, weights: error };
}

/** For each cell, the integral of what `density` makes of a function and its derivatives. */
export function cellIntegrals(
  { space, weights }: Discrete,
  quadrature: Domain['quadrature'],
  density: (batch: Batch, sampled: readonly Reals[], out: Float64Array) => void,
  cells?: readonly number[],
): Float64Array {
  const integrals = new Float64Array(space.mesh.cellCount);
  const [densities, ...sampled] = pointArrays(5);
  sweep(space, { quadrature, cells }, (batch) => {
    sample(batch, space, weights, sampled);
    density(batch, sampled, densities);
    for (let p = 0; p < batch.count; p++) integrals[batch.cells[p]] += batch.weights[p] * densities[p];
  });
  return integrals;
}

/** For each cell, ∫|∇z|². */
export const squaredSeminorms = (z: Discrete, quadrature: Domain['quadrature']): Float64Array =>
  isFlatAndQuadratic(z.space)
    ? flatSeminorms(z)
    : cellIntegrals(z, quadrature, ({ count }, [, xs, ys, zs], out) => {
        for (let p = 0; p < count; p++) out[p] = xs[p] * xs[p] + ys[p] * ys[p] + zs[p] * zs[p];
      });

/** The estimate whose indicators are the roots of these, with the margin of safety. */
export const estimateFromSquares = (of: string, squares: Reals, order: number): Estimate =>
  estimateOf({ of, indicators: squares.map((square) => SAFETY * Math.sqrt(square)), power: 2, order });

/** Estimates the error of any scalar problem in the H1 seminorm. */
export function estimateByBubbles(linearization: Linearization): Estimate {
  const { degree } = linearization.space.basis;
  return estimateFromSquares('H1', squaredSeminorms(errorInBubbles(linearization), 2 * degree), degree);
}
