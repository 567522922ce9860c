export { joinSubdomains, type JoinOptions } from '../numerics/mortar/join.js';
export { interfaceOperator, stokes, type StokesProblem } from '../numerics/problems/stokes.js';
export type { CouplingOptions, StokesCondition, StokesOptions } from '../numerics/problems/stokes/equation.js';
export type { InterfaceOperator } from '../numerics/problems/stokes/interface-problem.js';
export type { InterfaceTraction, StokesSolution } from '../numerics/problems/stokes/solution.js';
