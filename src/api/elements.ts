export { interpolationError, type InterpolationErrorOptions } from '../numerics/estimators/interpolation-error.js';
export { residual, type ResidualOptions } from '../numerics/estimators/residual.js';
export type { BoundaryCondition } from '../numerics/fem/boundary.js';
export type { Coefficient } from '../numerics/fem/coefficient.js';
export type { CellPoints, Element } from '../numerics/fem/element.js';
export { lagrange } from '../numerics/fem/lagrange.js';
export { sqrtElement } from '../numerics/fem/sqrt-element.js';
export { clementInterpolation, type ClementOptions } from '../numerics/problems/axisymmetric/clement.js';
export type { AxisymmetricOptions } from '../numerics/problems/axisymmetric/equation.js';
export { weightedNorms, type WeightedNorms } from '../numerics/problems/axisymmetric/norms.js';
export { axisymmetric, type AxisymmetricProblem } from '../numerics/problems/axisymmetric.js';
export type { EllipticOptions } from '../numerics/problems/elliptic/equation.js';
export { elliptic, type EllipticProblem } from '../numerics/problems/elliptic.js';
export {
  interpolation,
  type InterpolationOptions,
  type InterpolationProblem,
} from '../numerics/problems/interpolation.js';
export type { ScalarSolution } from '../numerics/problems/scalar-solution.js';
