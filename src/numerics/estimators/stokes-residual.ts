import { invalidInput } from '../failure.js';
import { chosenFields } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Solution } from '../problems/problem.js';
import { COMPONENTS, stokesEquation, type StokesEquation, type StokesOptions } from '../problems/stokes/equation.js';
import type { StokesSolution } from '../problems/stokes/solution.js';
import { estimateInNorm } from './cell-norms.js';
import type { Estimate, Norm } from './estimator.js';
import { bumpsOf } from './stokes/bumps.js';
import { solveInCells } from './stokes/cells.js';
import type { Flow } from './stokes/edges.js';
import { solveInPatches } from './stokes/patches.js';
import { stableStretch } from './stokes/stretch.js';

function checkedFlow(equation: StokesEquation, { fields, interfaces = [] }: Solution & Partial<StokesSolution>): Flow {
  const { space, mortars } = equation;
  const [velocity, density] = chosenFields(fields, ['velocity', 'density']).map(({ values }) => values);
  const tractions = interfaces.map(({ traction }) => traction);
  const fits = mortars.every(({ coarse }, i) => tractions.at(i)?.length === 2 * coarse.nodes.length);
  if (!fits || velocity.length !== 2 * space.nodeCount || density.length !== space.nodeCount)
    throw invalidInput("the solution is not that of the estimator's problem on this mesh");
  return { equation, bumps: bumpsOf(space), velocity, density, tractions };
}

/**
 * The velocity's error, from Stokes problems for it in discontinuous bumps of the next degree: on each cell with the mean
 * of the tractions on its sides, and along interfaces on patches, with a bump of the multiplier.
 */
export function stokesResidual(
  mesh: Mesh,
  options: StokesOptions,
  solution: Solution,
  norm: Norm | 'energy',
): Estimate {
  if (norm === 'energy') throw invalidInput('a Stokes problem is estimated in H1, L1, L2 or Linf', { key: 'norm' });
  const flow = checkedFlow(stokesEquation(mesh, options), solution);
  const errors = solveInPatches(flow, solveInCells(flow));
  const cellNodes = flow.bumps.cellNodes.map((_, at) => at);
  const space = { ...flow.bumps, cellNodes, nodeCount: cellNodes.length };
  const components = [0, 1].map((axis) => ({
    space,
    weights: new Float64Array(space.nodeCount).map((_, bump) => errors[COMPONENTS * bump + axis]),
  }));
  const estimate = estimateInNorm(components, norm, flow.equation.space.basis.degree, 1);
  return { ...estimate, maxStretch: stableStretch(flow.equation) };
}
