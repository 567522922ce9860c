import type { Reals } from '../arrays.js';
import { attempt } from '../failure.js';
import { assemble, type Assembled } from '../fem/assemble.js';
import type { Sampler } from '../fem/coefficient.js';
import { errorNorms } from '../fem/error-norms.js';
import { prescribedValues } from '../fem/nodal-values.js';
import { patternOf } from '../fem/pattern.js';
import { fieldOf } from '../fem/space.js';
import { sweep } from '../fem/sweep.js';
import { analyze, constrain, energyOf } from '../fem/system.js';
import type { LinearSolver, MatrixKind } from '../linalg/solver.js';
import type { SparsePattern } from '../linalg/sparse.js';
import { dot } from '../linalg/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import { ellipticTerms, equationOn, type EllipticEquation, type EllipticOptions } from './elliptic/equation.js';
import { floatingParts, settleFloating } from './elliptic/floating.js';
import { refineLevel } from './elliptic/refinement.js';
import { transferredGuess } from './first-guess.js';
import type { Problem, Solution, SolveContext } from './problem.js';
import { extremesOf, notesOnBends, type ScalarSolution } from './scalar-solution.js';

/** What `elliptic` makes. */
export interface EllipticProblem extends Problem<ScalarSolution> {
  readonly kind: 'elliptic';
  readonly options: EllipticOptions;
}

/** Tells of a conductivity that the mesh does not resolve. It never will if that is a jump in a formula. */
function notesOnJumps({ space, conductivity }: EllipticEquation): string[] {
  if (conductivity.entries.every(({ uniform }) => uniform)) return [];
  let jumps = false;
  sweep(space, { quadrature: 2 }, (batch) => {
    const [k] = conductivity.at(batch);
    for (let item = 0; item < batch.items; item++)
      for (let p = batch.starts[item] + 1; p < batch.starts[item + 1]; p++)
        jumps ||= k[p] > 2 * k[p - 1] || k[p - 1] > 2 * k[p];
  });
  const remedy = 'if it jumps there, make the materials regions, or the estimate may be too low';
  return jumps ? [`the conductivity more than doubles within some cells; ${remedy}`] : [];
}

function kindOf({ space, convection, reaction, quadrature }: EllipticEquation): MatrixKind {
  let indefinite = false;
  if (!convection && !reaction.zero)
    sweep(space, { quadrature: reaction.uniform ? 1 : quadrature.cells }, (batch) => {
      indefinite ||= extremesOf(reaction.at(batch).subarray(0, batch.count)).min < 0;
    });
  return convection || indefinite ? 'unsymmetric' : 'positive-definite';
}

export interface EquationSolving extends Pick<SolveContext, 'onProgress'> {
  readonly solver?: LinearSolver;
  /** Weights for an iterative solver to start from. */
  readonly guess?: Reals;
  /** The space's pattern, where it is kept between solves. */
  readonly pattern?: SparsePattern;
  /** An addition to the right side. */
  readonly load?: Reals;
}

/** Assembles and solves; reports no errors. */
export function solveEquation(equation: EllipticEquation, options: EquationSolving = {}): ScalarSolution {
  const { space, conditions, convection } = equation;
  const { pattern = patternOf(space), guess, solver, onProgress } = options;
  const free = assemble(space, ellipticTerms(equation), { pattern });
  options.load?.forEach((value, node) => (free.vector[node] += value));
  const constraints = prescribedValues(space, conditions);
  for (const node of equation.grounded ?? []) [constraints.fixed[node], constraints.values[node]] = [1, 0];
  const unknowns = space.nodeCount - constraints.fixed.reduce((sum, isFixed) => sum + isFixed, 0);
  const floating = floatingParts(equation, constraints.fixed);
  for (const root of floating.roots) constraints.fixed[root] = 1;
  const system: Assembled = { values: free.values.slice(), vector: free.vector.slice() };
  constrain(pattern, system, constraints);
  const factor = analyze(space, pattern, { kind: kindOf(equation), solver, onProgress }).factor(system.values);
  const weights = factor.solve(system.vector, guess);
  for (let node = 0; node < weights.length; node++)
    if (constraints.fixed[node]) weights[node] = constraints.values[node];
  const factored = { ...free, pattern, factor, fixed: constraints.fixed };
  const residual = refineLevel(equation, factored, weights);
  const notes = notesOnBends(space);
  if (floating.roots.length > 0) {
    settleFloating(equation, floating, factored, weights);
    notes.push('only fluxes are prescribed, so the solution is given a mean of zero');
  }
  const field = fieldOf(space, 'u', weights);
  // The product with the matrix would bring back the round-off that refinement took out.
  const energy =
    residual && floating.roots.length === 0
      ? -(dot(weights, free.vector) + dot(weights, residual)) / 2
      : energyOf(pattern, free, weights);
  const outputs = { ...extremesOf(field.values), ...(convection ? {} : { energy }) };
  return { fields: [field], weights, unknowns, outputs, notes };
}

/** Solves from the previous solution. Only a solver that may iterate needs it: in the plane, the default does not. */
export function solveInContext(
  equation: EllipticEquation,
  solver: LinearSolver | undefined,
  context: SolveContext,
): ScalarSolution {
  const { space } = equation;
  const guess = solver || space.mesh.dimension === 3 ? transferredGuess(space, context) : undefined;
  const solution = solveEquation(equation, { solver, guess, onProgress: context.onProgress });
  return { ...solution, notes: [...(solution.notes ?? []), ...notesOnJumps(equation)] };
}

/** The true errors; in energy too, if the coefficients are scalars that are constant in each region. */
function errorsOf(
  equation: EllipticEquation,
  weights: Reals,
  exact: Sampler,
): Required<Pick<Solution, 'errors' | 'notes'>> {
  const { space, conductivity, reaction } = equation;
  const [scalar, ...others] = conductivity.entries;
  if (others.length > 0 || !scalar.uniform || !reaction.uniform) return errorNorms(space, weights, exact);
  const byCell = new Float64Array(4 * space.mesh.cellCount);
  const { errors, notes } = errorNorms(space, weights, exact, { byCell });
  const [ks, cs] = [scalar.constants, reaction.constants];
  let energy = 0;
  space.mesh.regions.forEach((region, cell) => {
    energy += (ks.get(region) ?? 0) * byCell[4 * cell] + Math.abs(cs.get(region) ?? 0) * byCell[4 * cell + 1];
  });
  return { errors: { ...errors, energy: Math.sqrt(energy) }, notes };
}

/**
 * The problem −∇·(k∇u) + b·∇u + cu = f, on triangles, tetrahedra or a surface. Its field is `u`; its outputs are `min`,
 * `max` and, without convection, `energy`: ½a(u, u) − ℓ(u).
 *
 * @example elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] })
 */
export function elliptic(options: EllipticOptions = {}): EllipticProblem {
  const solve = (mesh: Mesh, context: SolveContext): ScalarSolution => {
    const equation = equationOn(mesh, options);
    const { exact } = equation;
    const solution = solveInContext(equation, options.solver, context);
    if (!exact) return solution;
    const { errors, notes } = errorsOf(equation, solution.weights, exact);
    return { ...solution, errors, notes: [...(solution.notes ?? []), ...notes] };
  };
  return { kind: 'elliptic', options, solve: (mesh, context = {}) => attempt(() => solve(mesh, context)) };
}
