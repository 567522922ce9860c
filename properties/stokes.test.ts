import { describe, expect, it } from 'vitest';
import { stokes, unwrap } from 'rxfem';
import { addTransposed, multiply } from '../src/numerics/linalg/sparse.js';
import { invertSubdomains } from '../src/numerics/problems/stokes/blocks.js';
import { stokesEquation } from '../src/numerics/problems/stokes/equation.js';
import { InterfaceProblem } from '../src/numerics/problems/stokes/interface-problem.js';
import { solveMonolithic } from '../src/numerics/problems/stokes/monolithic.js';
import { stokesSolution } from '../src/numerics/problems/stokes/solution.js';
import { settle, stokesSystem } from '../src/numerics/problems/stokes/system.js';
import { checkLaw } from './check.js';
import { hasOrthogonalJump, isSymmetricPositiveDefinite, keepsLinearFlows, solveAlike } from './stokes.js';

const by = (coupling) => (mesh, options) => unwrap(stokes({ ...options, coupling }).solve(mesh));
const operatorOf = (mesh, options) => new InterfaceProblem(stokesSystem(stokesEquation(mesh, options)));
const runs = { runs: 10 };

/** Integrates with the second trace's vertices a little out of place, as a careless quadrature would. */
function carelessly(mesh, options) {
  const equation = stokesEquation(mesh, options);
  const mortars = equation.mortars.map((mortar) => {
    const [first, { stations, ...second }] = mortar.traces;
    const moved = stations.map((station, i) => (i + 1 < stations.length ? 0.99 * station : station));
    const traces = [first, { ...second, stations: moved }];
    return { ...mortar, traces, coarse: traces[mortar.traces.indexOf(mortar.coarse)] };
  });
  const system = stokesSystem({ ...equation, mortars });
  const unknowns = solveMonolithic(system);
  settle(system, unknowns);
  return stokesSolution(system, unknowns);
}

/** The operator of incompressible flow with its mean density left free. */
function withKernel(mesh, options) {
  const system = stokesSystem(stokesEquation(mesh, { ...options, alpha: 100, gamma: 0 }));
  const inverse = invertSubdomains(system);
  const apply = (multipliers, moments) => {
    const forces = new Float64Array(system.matrix.size);
    addTransposed(forces, 1, system.coupling, multipliers);
    multiply(system.coupling, inverse(forces), moments);
  };
  return { size: system.coupling.size, apply };
}

function lopsided(mesh, options) {
  const { size, apply } = operatorOf(mesh, options);
  return { size, apply: (vector, image) => (apply(vector, image), (image[0] *= 1.001)) };
}

describe('Stokes flow on subdomains', () => {
  it('keeps linear flows', () => checkLaw(keepsLinearFlows(by({})), runs));
  it('has a jump that is orthogonal to the multipliers', () => checkLaw(hasOrthogonalJump(by({})), runs));
  it('has a positive definite interface operator', () => checkLaw(isSymmetricPositiveDefinite(operatorOf), runs));
  it('is the same by either method', () => checkLaw(solveAlike(by({}), by({ method: 'monolithic' })), runs));
});

it.each([
  ['a careless quadrature', keepsLinearFlows(carelessly), /the velocity is off by/],
  ['a careless quadrature', hasOrthogonalJump(carelessly), /the jump has a moment/],
  ['a free mean density', isSymmetricPositiveDefinite(withKernel), /pivot \d+ is/],
  ['a row that is scaled', isSymmetricPositiveDefinite(lopsided), /of the diagonal/],
  ['an iteration that stops early', solveAlike(by({ tolerance: 1e-4 }), by({ method: 'monolithic' })), /differ by/],
])('%s breaks a law', (_, law, message) => expect(checkLaw(law)).rejects.toThrow(message));
