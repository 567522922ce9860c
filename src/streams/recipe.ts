import { pipe, type OperatorFunction } from 'rxjs';
import type { Estimator } from '../numerics/estimators/estimator.js';
import type { LinearSolver } from '../numerics/linalg/solver.js';
import type { GradationOptions } from '../numerics/metric/gradation.js';
import type { Problem } from '../numerics/problems/problem.js';
import type { RemeshOptions } from '../numerics/remesh/options.js';
import { buildMetric, type BuildMetricOptions } from '../operators/build-metric.js';
import { grade } from '../operators/grade.js';
import type { Assessed, Sized } from '../operators/snapshot.js';

/** What turns a sizing stage towards one part. */
export type SizingFocus = Pick<BuildMetricOptions, 'vertices' | 'weights'>;

/** The stages of an ordinary sequential loop. */
export interface Ingredients {
  readonly problem: Problem;
  readonly estimator: Estimator;
  /** The stage that makes the metric; it must obey the options that it gets. Default `buildMetric`. */
  readonly sizing?: (options: SizingFocus) => OperatorFunction<Assessed, Assessed & Sized>;
  /** The options of `grade`. */
  readonly gradation?: GradationOptions;
  /** The options of `remesh`. */
  readonly remeshing?: Omit<RemeshOptions, 'onProgress'>;
}

/** Makes a loop's ingredients wherever they are needed. The problem should use `solver`, if it is given one. */
export type Recipe = (solver?: LinearSolver) => Ingredients;

/** Makes the metric, and grades it. */
export const gradedSizing = (
  { sizing = buildMetric, gradation }: Ingredients,
  focus: SizingFocus = {},
): OperatorFunction<Assessed, Assessed & Sized> => pipe(sizing(focus), grade(gradation));
