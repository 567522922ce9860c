import { map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { onNewMesh, optimizeGrid, unwrap } from 'rxfem';
import { energyGradient } from '../src/numerics/optimize/gradient.js';
import { checkLaw } from './check.js';
import * as laws from './optimal-grids.js';

const gradient = (problem, mesh) => unwrap(energyGradient(problem, mesh));
const stretching = () => map((s) => onNewMesh(s, { ...s.mesh, coordinates: s.mesh.coordinates.map((x) => 1.01 * x) }));
const idle = () => map((s) => onNewMesh(s, s.mesh));

it('the gradient equals differences of the energy', () =>
  checkLaw(laws.matchesEnergyDifferences(gradient), { runs: 30 }));

it.each([
  {},
  { flips: false, descent: 'polak-ribiere', scaling: 'identity', lineSearch: 'fibonacci' },
  { lineSearch: 'dichotomy', minQuality: 0.5 },
])('the energy falls with %j', (options) =>
  checkLaw(
    laws.lowersEnergy((problem) => optimizeGrid(problem, options)),
    { runs: 5 },
  ),
);

it.each(['keepsDomainAndConnectivity', 'energyFallsWithError'])('%s', (law) =>
  checkLaw(laws[law](optimizeGrid), { runs: 10 }),
);

describe('a law fails for', () => {
  it.each([
    [
      'a gradient that is 1% off',
      laws.matchesEnergyDifferences((p, m) => gradient(p, m).map((g) => 1.01 * g)),
      /and differences/,
    ],
    ['a stage that moves nothing', laws.lowersEnergy(idle), /the energies are/],
    ['a stage that enlarges the domain', laws.keepsDomainAndConnectivity(stretching), /the measure of/],
    ['a stage that gains energy that way', laws.energyFallsWithError(stretching), /the energy fell by/],
  ])('%s', (_, law, message) => expect(checkLaw(law)).rejects.toThrow(message));
});
