export { gradientSpread, normalJump, type Indicator } from '../numerics/estimators/gradient-indicators.js';
export { liftError } from '../numerics/estimators/lift-error.js';
export { minimization, type MinimizationProblem } from '../numerics/problems/minimization.js';
export type { Functional, FunctionalFunctions, FunctionalPoint } from '../numerics/problems/minimization/density.js';
export type { MinimizationOptions } from '../numerics/problems/minimization/equation.js';
export {
  potentialFlow,
  type PotentialFlowOptions,
  type PotentialFlowProblem,
} from '../numerics/problems/potential-flow.js';
export type { Skin } from '../numerics/problems/potential-flow/skin.js';
export type { FlowSolution } from '../numerics/problems/potential-flow/solution.js';
export { buildFlowMetric, type BuildFlowMetricOptions } from '../operators/build-flow-metric.js';
export { buildSizeFunction, type BuildSizeFunctionOptions } from '../operators/build-size-function.js';
export { adaptFlow, polar, type AdaptFlowOptions, type PolarOptions } from '../streams/airfoil.js';
