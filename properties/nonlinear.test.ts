import fc from 'fast-check';
import { expect, it } from 'vitest';
import { airfoil, unwrap } from '../src/index.js';
import { patternOf } from '../src/numerics/fem/pattern.js';
import { multiply } from '../src/numerics/linalg/sparse.js';
import { energyEvaluator } from '../src/numerics/problems/minimization/energy.js';
import { minimizationOn } from '../src/numerics/problems/minimization/equation.js';
import { upwindingAt } from '../src/numerics/problems/potential-flow/continuation.js';
import { FlowDomain } from '../src/numerics/problems/potential-flow/domain.js';
import { Gas } from '../src/numerics/problems/potential-flow/gas.js';
import { FlowIteration } from '../src/numerics/problems/potential-flow/iteration.js';
import { Jacobian } from '../src/numerics/problems/potential-flow/jacobian.js';
import { MassBalance } from '../src/numerics/problems/potential-flow/mass-balance.js';
import { meshes, uniform } from './arbitraries.js';
import { checkLaw } from './check.js';
import { functionalSystems, jacobianMatchesDifferences } from './nonlinear.js';

function times(matrix, direction) {
  const product = new Float64Array(matrix.size);
  multiply(matrix, direction, product);
  return product;
}

const { mesh } = unwrap(airfoil('naca2412', { farfield: 3 }));

/** The mass balance and the Kutta condition, one step from the free stream: most of these flows have a shock. */
const flows = (spoil = (_densities) => {}) =>
  fc.tuple(uniform(0.55, 0.85), uniform(-2, 6), uniform(0, 1)).map(([mach, alpha, level]) => {
    const domain = new FlowDomain(mesh, { mach, alpha });
    const balance = new MassBalance(domain, new Gas(mach, 1.4));
    const upwinding = upwindingAt(level);
    const at = new FlowIteration(balance, {}).predict(domain.velocitiesOf(new Float64Array(domain.size), 1), upwinding);
    return {
      at,
      residual: (x) => Float64Array.of(...balance.residualAt(x, upwinding), ...domain.kuttaOf(x, 1)),
      jacobianTimes(direction) {
        balance.residualAt(at, upwinding);
        spoil(balance.densities);
        const byCirculation = balance.linearizedAt(direction.slice().fill(0, 0, mesh.vertexCount), 0);
        const byPotential = times(new Jacobian(balance, {}).matrix(), direction);
        return Float64Array.of(
          ...byPotential.map((entry, i) => entry + byCirculation[i]),
          ...domain.kuttaOf(direction, 0),
        );
      },
    };
  });

it("the flow's Jacobian equals differences of its residual", () =>
  checkLaw(jacobianMatchesDifferences(flows()), { runs: 12 }));

it("the law fails for a Jacobian that forgets the upstream cells' part", async () => {
  const forget = ({ derivatives }) => derivatives.forEach((_, i) => i % 8 >= 2 && (derivatives[i] = 0));
  await expect(checkLaw(jacobianMatchesDifferences(flows(forget)), { runs: 12 })).rejects.toThrow(/differences give/);
});

it.each([2, 3])("a functional's Hessian and gradient equal differences, in dimension %d", (dimension) => {
  const uz = dimension === 3 ? 'uz' : 0;
  const functional = `sqrt(1 + (1 + x^2)*ux^2 + uy^2 + (ux + ${uz})^2) + sin(u)*uy + u*${uz} + u^4`;
  const boundary = [{ on: 'all', robin: 2, ambient: 'x' }];
  const systems = fc.tuple(meshes({ dimension, maxSteps: 2 }), fc.constantFrom(1, 2)).map(([mesh, degree]) => {
    const equation = minimizationOn(mesh, { functional, boundary, degree });
    const pattern = patternOf(equation.space);
    const evaluate = energyEvaluator(equation, pattern);
    const at = new Float64Array(pattern.size).map((_, i) => Math.cos(i));
    const { values, vector } = evaluate(at);
    return {
      at,
      residual: (x) => (({ energy, vector }) => Float64Array.of(energy, ...vector.map((r) => -r)))(evaluate(x)),
      jacobianTimes: (d) =>
        Float64Array.of(
          d.reduce((sum, di, i) => sum - di * vector[i], 0),
          ...times({ ...pattern, values }, d),
        ),
    };
  });
  return checkLaw(jacobianMatchesDifferences(systems), { runs: 6 });
});

it("checks users' derivatives, and finds a slip in them", async () => {
  const withCoupling = (factor) => ({
    value: ({ u, ux }) => u * u * ux,
    gradient: ({ u, ux }) => [2 * u * ux, u * u, 0],
    hessian: ({ u, ux }) => [
      [2 * ux, factor * u, 0],
      [factor * u, 0, 0],
      [0, 0, 0],
    ],
  });
  await checkLaw(jacobianMatchesDifferences(functionalSystems(withCoupling(2))));
  await expect(checkLaw(jacobianMatchesDifferences(functionalSystems(withCoupling(1))))).rejects.toThrow(
    /differences give/,
  );
});
