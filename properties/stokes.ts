import fc from 'fast-check';
import type { Reals } from '../src/numerics/arrays.js';
import { gaussLegendre } from '../src/numerics/fem/gauss.js';
import { lagrange } from '../src/numerics/fem/lagrange.js';
import { spaceOf } from '../src/numerics/fem/space.js';
import { distance } from '../src/numerics/geometry/point.js';
import type { LinearMap } from '../src/numerics/linalg/conjugate-gradients.js';
import { dot, maxNorm } from '../src/numerics/linalg/vectors.js';
import type { Mesh } from '../src/numerics/mesh/mesh.js';
import { mortarsOf, multipliersAt, shapesAt, vectorAt } from '../src/numerics/mortar/multipliers.js';
import type { Mortar, NodalTrace } from '../src/numerics/mortar/multipliers.js';
import type { Solution } from '../src/numerics/problems/problem.js';
import type { StokesOptions } from '../src/numerics/problems/stokes/equation.js';
import { listOf, uniform } from './arbitraries.js';
import { demand } from './check.js';
import { subdomainMeshes } from './subdomains.js';

/** Solves a Stokes problem, with the velocity and the density as its first two fields. */
type StokesSolver = (mesh: Mesh, options: StokesOptions) => Solution;

const zeroOr = (positive: fc.Arbitrary<number>): fc.Arbitrary<number> => fc.oneof(fc.constant(0), positive);
const decades = (low: number, high: number): fc.Arbitrary<number> => uniform(low, high).map((power) => 10 ** power);

const fluids = fc.record({
  degree: fc.constantFrom<(1 | 2)[]>(1, 2),
  alpha: zeroOr(decades(-6, 3)),
  mu: decades(-1, 1),
  beta: decades(-0.5, 0.5),
  gamma: zeroOr(decades(-2, 1)),
});

/** Flows that no mesh holds exactly. The velocity on the walls has no divergence, so the mass balances. */
const stirredFlows = fc.tuple(fluids, uniform(2, 5)).map(([fluid, k]) => ({
  ...fluid,
  define: { k },
  force: ['10 * sin(k*y)', '10 * x * y'],
  boundary: [{ on: 'all', value: ['sin(k*y)', 'cos(k*x)'] }],
}));

const largestDifference = (a: Reals, b: Reals): number => maxNorm(a.map((value, i) => value - b[i]));

/** The law that a linear velocity with a constant density is found exactly, across any interfaces. */
export function keepsLinearFlows(solve: StokesSolver): fc.IRawProperty<unknown> {
  const numbers = listOf(uniform(-1, 1), 7);
  return fc.property(subdomainMeshes(), fluids, numbers, (mesh, fluid, [a, b, c, d, e, f, given]) => {
    const { alpha, beta, gamma, degree } = fluid;
    const level = gamma > 0 ? given : 0;
    const value = [(x: number, y: number) => a + b * x + c * y, (x: number, y: number) => d + e * x + f * y];
    const force = value.map((part) => (x: number, y: number) => alpha * part(x, y));
    const options = { ...fluid, force, source: beta * (b + f) + gamma * level, boundary: [{ on: 'all', value }] };
    const [velocity, density] = solve(mesh, options).fields;
    const { points } = spaceOf(mesh, lagrange(degree));
    const exact = points.map((_, at) => value[at & 1](points[at & ~1], points[at | 1]));
    const misses = [largestDifference(velocity.values, exact), maxNorm(density.values.map((rho) => rho - level))];
    demand(
      misses[0] < 1e-7 && misses[1] < 1e-5,
      `the velocity is off by ${misses[0]}, and the density by ${misses[1]}`,
    );
  });
}

function locate({ stations }: NodalTrace, station: number): [segment: number, share: number] {
  const segment = stations.findLastIndex((start) => start <= station);
  return [segment, (station - stations[segment]) / (stations[segment + 1] - stations[segment])];
}

/** ∫ψ·[U] for each multiplier, by a quadrature that shares nothing with the solver's. */
function momentsOfJump(mortar: Mortar, velocity: Reals): Reals {
  const { degree, traces, coarse, first, count } = mortar;
  const moments = new Float64Array(2 * count);
  const stations = [...new Set(traces.flatMap((trace) => trace.stations))].sort((a, b) => a - b);
  const rule = gaussLegendre(3);
  for (const [i, from] of stations.slice(0, -1).entries()) {
    const length = stations[i + 1] - from;
    for (const [q, t] of length > 1e-14 ? rule.points.entries() : []) {
      const station = from + t * length;
      const [one, other] = traces.map((trace) => vectorAt(degree, velocity, ...locate(trace, station), trace.nodes));
      const [segment, share] = locate(coarse, station);
      for (const [k, shape] of shapesAt(degree, share).entries())
        for (const [row, factor] of multipliersAt(mortar, degree * segment + k))
          for (const axis of [0, 1])
            moments[2 * (row - first) + axis] += rule.weights[q] * length * shape * factor * (one[axis] - other[axis]);
    }
  }
  return moments;
}

/** The law that the velocity's jump across each interface is orthogonal to all of its multipliers. */
export function hasOrthogonalJump(solve: StokesSolver): fc.IRawProperty<unknown> {
  return fc.property(subdomainMeshes(), stirredFlows, (mesh, flow) => {
    const [{ values }] = solve(mesh, flow).fields;
    const { mortars } = mortarsOf(spaceOf(mesh, lagrange(flow.degree)));
    demand(mortars.length > 0, 'no interface was found');
    for (const mortar of mortars) {
      const moment = maxNorm(momentsOfJump(mortar, values)) / distance(mortar.line[0], mortar.line[1]);
      demand(moment < 1e-8 * maxNorm(values), `the jump has a moment of ${moment}`);
    }
  });
}

/** The law that two ways to solve, such as the iterative and the monolithic, give one solution. */
export function solveAlike(one: StokesSolver, other: StokesSolver): fc.IRawProperty<unknown> {
  return fc.property(subdomainMeshes(), stirredFlows, (mesh, flow) => {
    const [first, second] = [one(mesh, flow).fields, other(mesh, flow).fields];
    first.forEach(({ name, values }, i) => {
      const difference = largestDifference(values, second[i].values) / maxNorm(values);
      demand(difference < 1e-7, `the two solutions differ by ${difference} of their ${name}`);
    });
  });
}

/** The law that an interface operator is symmetric and positive definite: every pivot of its matrix is positive. */
export function isSymmetricPositiveDefinite(
  operatorOf: (mesh: Mesh, options: StokesOptions) => { readonly size: number; readonly apply: LinearMap },
): fc.IRawProperty<unknown> {
  return fc.property(subdomainMeshes(), stirredFlows, (mesh, flow) => {
    const { size, apply } = operatorOf(mesh, flow);
    const rows = Array.from({ length: size }, (_, i) => {
      const [unit, image] = [new Float64Array(size).fill(1, i, i + 1), new Float64Array(size)];
      apply(unit, image);
      return image;
    });
    const cholesky = rows.map(() => new Float64Array(size));
    rows.forEach((row, i) => {
      for (let j = 0; j <= i; j++) {
        const skew = Math.abs(row[j] - rows[j][i]) / Math.sqrt(Math.abs(row[i] * rows[j][j]));
        demand(skew < 1e-8, `the entries (${i}, ${j}) and (${j}, ${i}) differ by ${skew} of the diagonal`);
        const rest = row[j] - dot(cholesky[i], cholesky[j]);
        demand(j < i || rest > 1e-9 * Math.abs(row[i]), `pivot ${i} is ${rest / row[i]} of its diagonal entry`);
        cholesky[i][j] = j < i ? rest / cholesky[j][j] : Math.sqrt(rest);
      }
    });
  });
}
