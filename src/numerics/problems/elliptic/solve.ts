import type { Reals } from '../../arrays.js';
import { assemble, type Assembled } from '../../fem/assemble.js';
import { prescribedValues } from '../../fem/nodal-values.js';
import { patternOf } from '../../fem/pattern.js';
import { fieldOf } from '../../fem/space.js';
import { sweep } from '../../fem/sweep.js';
import { analyze, constrain, energyOf } from '../../fem/system.js';
import type { LinearSolver, MatrixKind } from '../../linalg/solver.js';
import type { SparsePattern } from '../../linalg/sparse.js';
import { dot } from '../../linalg/vectors.js';
import { transferredGuess } from '../first-guess.js';
import type { SolveContext } from '../problem.js';
import { extremesOf, notesOnBends, type ScalarSolution } from '../scalar-solution.js';
import { ellipticTerms, type EllipticEquation } from './equation.js';
import { floatingParts, settleFloating } from './floating.js';
import { refineLevel } from './refinement.js';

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
