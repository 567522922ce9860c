import type { Indices, Reals } from '../../arrays.js';
import { Failure, notConverged } from '../../failure.js';
import { iterateConjugateGradients, type IterationLimits, type LinearMap } from '../../linalg/conjugate-gradients.js';
import type { LinearSolver } from '../../linalg/solver.js';
import { multiply } from '../../linalg/sparse.js';
import { addMultiple, dot } from '../../linalg/vectors.js';
import { addTransposed, multiplierMatrices } from '../../mortar/matrices.js';
import type { Observed } from '../../progress.js';
import { invertSubdomains, type Inverse } from './blocks.js';
import { CoarseSpace } from './coarse-space.js';
import { interfacePreconditioner } from './preconditioner.js';
import { unknownsAt, type StokesSystem, type Unknowns } from './system.js';

/** The problem that is left for the multiplier once the subdomains are eliminated. */
export interface InterfaceOperator {
  /** Two unknowns for each scalar multiplier. */
  readonly size: number;
  /** From a traction to the moments of the jump that it causes. It is symmetric and positive definite. */
  readonly apply: LinearMap;
  /** An approximate inverse. */
  readonly precondition: LinearMap;
}

interface InterfaceProblem extends InterfaceOperator {
  readonly inverse: Inverse;
  readonly coarse: CoarseSpace;
  /** The unknowns of each translation of a floating subdomain. These are the coarse space's first columns. */
  readonly drifts: readonly Indices[];
  readonly levels: number;
}

function momentsOf({ coupling }: StokesSystem, weights: Reals): Float64Array {
  const moments = new Float64Array(coupling.size);
  multiply(coupling, weights, moments);
  return moments;
}

/** The moments of each incompressible enclosure's λ = βn, which is in the kernel of CK⁺Cᵀ. */
function levelColumns({ enclosures, equation }: StokesSystem): Reals[] {
  const { mass } = multiplierMatrices(equation.mortars);
  const integrals = new Float64Array(mass.size);
  multiply(mass, integrals.slice().fill(1), integrals);
  return enclosures
    .filter(({ incompressible, hasInterfaces }) => incompressible && hasInterfaces)
    .map(({ normals }) => normals.map((normal, row) => normal * integrals[row >> 1]));
}

/** CK⁺Cᵀ, on the multipliers that leave floating subdomains in balance and the mean density as it is. */
export function interfaceProblem(system: StokesSystem, solver?: LinearSolver): InterfaceProblem {
  const { matrix, coupling, parts, equation } = system;
  const inverse = invertSubdomains(system, solver);
  const precondition = interfacePreconditioner(equation);
  const drifts = parts.flatMap(({ nodes, floats }) => (floats ? [unknownsAt(nodes, 0), unknownsAt(nodes, 1)] : []));
  const loads = new Float64Array(matrix.size);
  const driftColumns = drifts.map((unknowns) => {
    loads.fill(0);
    for (const unknown of unknowns) loads[unknown] = 1;
    return momentsOf(system, loads);
  });
  const levels = levelColumns(system);
  const coarse = new CoarseSpace([...driftColumns, ...levels], precondition);
  const apply: LinearMap = (multipliers, moments) => {
    addTransposed(loads.fill(0), 1, coupling, coarse.project(multipliers));
    multiply(coupling, inverse(loads), moments);
    coarse.projectMoments(moments);
    coarse.addComplement(moments, multipliers);
  };
  return { size: coupling.size, apply, precondition, inverse, coarse, drifts, levels: levels.length };
}

/** The share of the traces themselves below which a jump is round-off. */
const NOISE = 1e-14;

/** Finds the multiplier by conjugate gradients, with one solve on each subdomain a step. */
export function solveIteratively(
  system: StokesSystem,
  { solver, onProgress, ...limits }: IterationLimits & Observed & { readonly solver?: LinearSolver },
): Unknowns {
  const { loads, coupling, jumps } = system;
  const { size, apply, precondition, inverse, coarse, drifts, levels } = interfaceProblem(system, solver);
  const respond = (multipliers: Reals): { weights: Float64Array; excess: Float64Array } => {
    const forces = loads.slice();
    addTransposed(forces, -1, coupling, multipliers);
    const weights = inverse(forces);
    const excess = momentsOf(system, weights);
    addMultiple(excess, -1, jumps);
    return { weights, excess };
  };
  const normOf = (moments: Reals): number => {
    const image = new Float64Array(size);
    precondition(moments, image);
    return Math.sqrt(dot(moments, image));
  };

  const multipliers = new Float64Array(size);
  const netForces = drifts.map((unknowns) => unknowns.reduce((sum, unknown) => sum + loads[unknown], 0));
  coarse.addMeeting(multipliers, [...netForces, ...new Array<number>(levels).fill(0)]);
  const first = respond(multipliers);
  coarse.projectMoments(first.excess);
  const traces = new Float64Array(size);
  multiply({ ...coupling, values: coupling.values.map(Math.abs) }, first.weights.map(Math.abs), traces);
  const tolerance = Math.max(limits.tolerance ?? 1e-10, (NOISE * normOf(traces)) / normOf(first.excess) || 0);
  let steps = { step: 0, residual: 1 };
  try {
    const { solution } = iterateConjugateGradients(apply, first.excess, {
      tolerance,
      maxIterations: limits.maxIterations ?? 1000 + size,
      precondition,
      onProgress(progress) {
        steps = progress;
        onProgress?.(progress);
      },
    });
    addMultiple(multipliers, 1, coarse.project(solution));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw notConverged(
      `the interface iteration stopped at a relative residual of ${steps.residual.toExponential(1)} after ${steps.step} ` +
        "steps; change coupling's tolerance or maxIterations, or use its method monolithic",
    );
  }

  const { weights, excess } = respond(multipliers);
  const amounts = coarse.amountsIn(excess);
  drifts.forEach((unknowns, i) => unknowns.forEach((unknown) => (weights[unknown] -= amounts[i])));
  return { weights, multipliers, iterations: steps.step };
}
