import type { OperatorFunction } from 'rxjs';
import type { Estimator, Norm } from '../../numerics/estimators/estimator.js';
import type { Defined } from '../../numerics/formula/define.js';
import type { AirfoilOptions } from '../../numerics/generate/airfoil.js';
import type { FitOptions } from '../../numerics/geometry/fit.js';
import type { LinearSolver } from '../../numerics/linalg/solver.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';
import type { Problem } from '../../numerics/problems/problem.js';
import type { Observed } from '../../numerics/progress.js';
import type { BuildMetricOptions } from '../../operators/build-metric.js';
import type { Assessed, Sized, Snapshot } from '../../operators/snapshot.js';
import type { Executor, PartIteration } from '../../streams/executor.js';

export interface NotedMesh {
  readonly mesh: Mesh;
  readonly notes: readonly string[];
}

/** The files that a case refers to, by paths relative to it. */
export interface CaseFiles {
  bytes(path: string): Promise<Uint8Array>;
  mesh(path: string): Promise<NotedMesh>;
}

export type MeshingOptions = AirfoilOptions & FitOptions;

/** A decoded `domain` section: makes the first mesh. `overrides` replace the case's own options. */
export type Domain = (
  context: { readonly files: CaseFiles; readonly define: Defined },
  overrides?: MeshingOptions,
) => Promise<NotedMesh>;

/** A problem, with the way in which its kind is best adapted. */
export interface Model {
  readonly problem: Problem;
  /** `norm` is the case's `adapt.norm`, if it has one. */
  estimator(norm?: Norm): Estimator;
  /** For kinds that need another metric than `buildMetric` makes of the solution. `grade` follows it. */
  sizing?(options: BuildMetricOptions): OperatorFunction<Assessed, Assessed & Sized>;
}

/** A decoded `problem` section. */
export type ModelMaker = (context: { readonly define: Defined; readonly solver?: LinearSolver }) => Model;

export interface RunOptions extends Observed {
  /** Sees each snapshot before it is assessed. A loop started from one of them goes on in the same way. */
  readonly onIterationStart?: (snapshot: Snapshot) => void;
  /** Sees each snapshot with the metric or the sizes to which its mesh is about to be adapted. */
  readonly onMetric?: (snapshot: Sized) => void;
  /** Where the parts of `bank-holst` run. Default: in this thread. */
  readonly executor?: Executor;
  /** Sees each iteration of each of those parts. */
  readonly onPartIteration?: (iteration: PartIteration) => void;
}

export interface MethodContext extends RunOptions {
  readonly model: Model;
  /** The case's own choice, if it has one. */
  readonly solver?: LinearSolver;
  /** The model with another solver. */
  modelWith(solver?: LinearSolver): Model;
  /** The data from which a worker makes the model again. */
  readonly sections: object;
}

/** A decoded `adapt` section: makes the loop. */
export interface Method {
  (context: MethodContext): OperatorFunction<Snapshot, Assessed>;
  /** How many parts it can run at once on an executor. */
  readonly parts?: number;
}
