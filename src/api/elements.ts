export { interpolationError, type InterpolationErrorOptions } from '../numerics/estimators/interpolation-error.js';
export { residual, type ResidualOptions } from '../numerics/estimators/residual.js';
export type { BoundaryCondition } from '../numerics/fem/boundary.js';
export type { Coefficient, Expression } from '../numerics/fem/coefficient.js';
export type { Basis, CellPoints, Element } from '../numerics/fem/element.js';
export { lagrange } from '../numerics/fem/lagrange.js';
export type { TensorCoefficient, VectorCoefficient } from '../numerics/fem/tensor-coefficient.js';
export type { EllipticOptions } from '../numerics/problems/elliptic/equation.js';
export { elliptic, type EllipticProblem } from '../numerics/problems/elliptic.js';
export {
  interpolation,
  type InterpolationOptions,
  type InterpolationProblem,
  type InterpolationSolution,
} from '../numerics/problems/interpolation.js';
export { sqrtElement } from '../numerics/fem/sqrt-element.js';
export { refineUniformly, type RefineOptions } from '../numerics/mesh/refine.js';
export { clementInterpolation, type ClementOptions } from '../numerics/problems/axisymmetric/clement.js';
export type { AxisymmetricOptions } from '../numerics/problems/axisymmetric/equation.js';
export { weightedNorms, type WeightedNorms } from '../numerics/problems/axisymmetric/norms.js';
export { axisymmetric, type AxisymmetricProblem } from '../numerics/problems/axisymmetric.js';
export type { ScalarSolution } from '../numerics/problems/scalar-solution.js';
export { fitRates, type FitRatesOptions, type Orders, type Rated } from '../operators/fit-rates.js';
export { refine } from '../operators/refine.js';
export { convergenceStudy, type Studied, type StudyOptions } from '../streams/convergence-study.js';
