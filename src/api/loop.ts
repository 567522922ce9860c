export { estimateOf, type Estimate, type Estimator, type Norm } from '../numerics/estimators/estimator.js';
export { Failure, attempt, unwrap, type FailureKind, type Place, type Result } from '../numerics/failure.js';
export type { Problem, Solution, SolveContext } from '../numerics/problems/problem.js';
export type { Observed, Progress } from '../numerics/progress.js';
export { onNewMesh, snapshot } from '../operators/snapshot.js';
export type { Checked, Estimated, Goal, Memory, Sized, Snapshot, Solved } from '../operators/snapshot.js';
export { stage, type Stage } from '../operators/stage.js';
