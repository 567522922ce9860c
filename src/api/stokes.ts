export { joinSubdomains, type JoinOptions } from '../numerics/mortar/join.js';
export { stokes, type StokesProblem } from '../numerics/problems/stokes.js';
export type { StokesCondition, StokesOptions } from '../numerics/problems/stokes/equation.js';
export type { StokesSolution } from '../numerics/problems/stokes/solution.js';
