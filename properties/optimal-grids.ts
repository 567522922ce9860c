import fc from 'fast-check';
import { lastValueFrom, of, pipe, toArray, type OperatorFunction } from 'rxjs';
import type { Reals } from '../src/numerics/arrays.js';
import { unwrap } from '../src/numerics/failure.js';
import { labelMeasures, regionMeasures } from '../src/numerics/mesh/measure.js';
import type { Mesh } from '../src/numerics/mesh/mesh.js';
import { validate } from '../src/numerics/mesh/validate.js';
import type { VariationalProblem } from '../src/numerics/optimize/variational.js';
import { elliptic } from '../src/numerics/problems/elliptic.js';
import { minimization } from '../src/numerics/problems/minimization.js';
import { checkConvergence } from '../src/operators/check-convergence.js';
import { snapshot, type Snapshot, type Solved } from '../src/operators/snapshot.js';
import { solve } from '../src/operators/solve.js';
import { adapt } from '../src/streams/adapt.js';
import { meshes, uniform } from './arbitraries.js';
import { demand } from './check.js';

/** Makes the stage that moves a problem's nodes, as `optimizeGrid` does. */
export type NodeMover = (problem: VariationalProblem) => OperatorFunction<Solved, Snapshot>;

/** Problems for `meshes` with every kind of term in their energy: linear ones of degree 1 and 2, and nonlinear ones. */
function variationalProblems(): fc.Arbitrary<VariationalProblem> {
  return fc
    .tuple(uniform(0.5, 3), uniform(-2, 2), fc.constantFrom(...([1, 2, 'nonlinear'] as const)))
    .map(([a, b, variant]) => {
      const shared = {
        define: { a, b },
        boundary: [
          { on: 'left', value: 'b' },
          { on: 'top', flux: 'sin(a*x) + y' },
          { on: 'right', robin: 'a + y^2', ambient: 'b*y + x' },
        ],
      };
      if (variant === 'nonlinear')
        return minimization({ ...shared, functional: '(2 + sin(x)) * (ux^2 + uy^2) + a*ux^4 + u^4/20 - b*x*y*u' });
      const conductivity = {
        1: [
          ['2 + sin(a*y)', 'x/9'],
          ['x/9', 'a'],
        ],
        all: '5 + x*y',
      };
      return elliptic({ ...shared, conductivity, reaction: 'a*x^2', source: 'b + cos(3*x*y)', degree: variant });
    });
}

const energyOn = (problem: VariationalProblem, mesh: Mesh): number => unwrap(problem.solve(mesh)).outputs.energy;

/** The law that a gradient of the energy in the vertices' positions equals central differences. */
export function matchesEnergyDifferences(
  gradientOf: (problem: VariationalProblem, mesh: Mesh) => Reals,
): fc.IRawProperty<unknown> {
  return fc.property(meshes(), variationalProblems(), uniform(1, 99), (mesh, problem, wave) => {
    const direction = mesh.coordinates.map((_, at) => Math.sin(wave * (at + 1)));
    const shifted = (by: number): Mesh => ({
      ...mesh,
      coordinates: mesh.coordinates.map((x, at) => x + by * direction[at]),
    });
    const wanted = (energyOn(problem, shifted(1e-6)) - energyOn(problem, shifted(-1e-6))) / 2e-6;
    const terms = gradientOf(problem, mesh).map((entry, at) => entry * direction[at]);
    const found = terms.reduce((sum, term) => sum + term);
    const scale = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    demand(Math.abs(found - wanted) <= 1e-6 * scale, `the gradient gives ${found}, and differences ${wanted}`);
  });
}

function steps(mover: NodeMover, problem: VariationalProblem, mesh: Mesh): Promise<Solved[]> {
  const loop = adapt({ assess: pipe(solve(problem), checkConvergence({ iterations: 4 })), improve: mover(problem) });
  return lastValueFrom(of(snapshot(mesh)).pipe(loop, toArray()));
}

/** The law that there are steps, and that each lowers the energy. */
export function lowersEnergy(mover: NodeMover): fc.IRawProperty<unknown> {
  return fc.asyncProperty(meshes(), variationalProblems(), async (mesh, problem) => {
    const energies = (await steps(mover, problem, mesh)).map(({ solution }) => solution.outputs.energy);
    const falls = energies.slice(1).every((energy, i) => energy < energies[i]);
    demand(energies.length > 1 && falls, `the energies are ${energies.join(', ')}`);
  });
}

/** The law that moving nodes keeps a valid mesh with the same cells, and each region's area and label's length. */
export function keepsDomainAndConnectivity(mover: NodeMover): fc.IRawProperty<unknown> {
  return fc.asyncProperty(meshes(), variationalProblems(), async (mesh, problem) => {
    for (const { mesh: moved } of await steps(mover, problem, mesh)) {
      unwrap(validate(moved));
      demand(
        moved.cells.every((vertex, i) => vertex === mesh.cells[i]),
        'the cells changed',
      );
      for (const measures of [regionMeasures, labelMeasures])
        for (const [tag, measure] of measures(moved))
          demand(Math.abs(measure - (measures(mesh).get(tag) ?? 0)) < 1e-12, `the measure of ${tag} became ${measure}`);
    }
  });
}

/** The law that, on a polygon and with exact quadrature, the energy falls by half as much as the squared error. */
export function energyFallsWithError(mover: NodeMover): fc.IRawProperty<unknown> {
  return fc.asyncProperty(meshes(), uniform(0.5, 2), uniform(-2, 2), async (mesh, a, b) => {
    // The third corner is above the first, at the origin, so it gives the outward normal (y, −x)/length of the right side.
    const [x, y] = mesh.coordinates.subarray(2 * mesh.corners[2]);
    const problem = elliptic({
      define: { a, b, across: `(a*y * ${y} - (a*x + 2*b*y) * ${x}) / ${Math.hypot(x, y)}` },
      exact: 'y * (a*x + b*y)',
      source: '-2*b',
      boundary: [
        { on: 'bottom', value: 0 },
        { on: 'top', flux: 'a*x + 2*b*y' },
        { on: 'right', flux: 'across' },
        { on: 'left', flux: '-across' },
      ],
    });
    const run = await steps(mover, problem, mesh);
    const [first, last] = [run[0].solution, run[run.length - 1].solution];
    const [before, after] = [first, last].map(({ errors }) => (errors?.H1 ?? NaN) ** 2 / 2);
    const fall = first.outputs.energy - last.outputs.energy;
    demand(
      Math.abs(fall - (before - after)) < 1e-8 * before,
      `the energy fell by ${fall}, the error's by ${before - after}`,
    );
  });
}
