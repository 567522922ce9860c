import type { Reals } from '../arrays.js';
import { gaussLegendre } from './gauss.js';

/** A quadrature rule on a simplex. */
export interface Rule {
  /** The barycentric coordinates of each point. */
  readonly points: Reals;
  /** Shares of the simplex's measure. */
  readonly weights: Reals;
}

/** A weight, and a point whose permutations all have it. The last coordinate is left out. */
type Orbit = readonly [weight: number, ...coordinates: number[]];

const ROOT_15 = Math.sqrt(15);
const twice = (weight: number, a: number): Orbit => [weight, a, a];
const thrice = (weight: number, a: number): Orbit => [weight, a, a, a];

/** Symmetric rules with positive weights and inner points, by dimension and then by the degree that they reach. */
const SYMMETRIC: Readonly<Record<number, readonly (readonly [number, readonly Orbit[]])[]>> = {
  2: [
    [1, [twice(1, 1 / 3)]],
    [2, [twice(1 / 3, 1 / 6)]],
    [4, [twice(0.22338158967801147, 0.4459484909159649), twice(0.10995174365532187, 0.09157621350977074)]],
    [
      5,
      [
        twice(9 / 40, 1 / 3),
        twice((155 - ROOT_15) / 1200, (6 - ROOT_15) / 21),
        twice((155 + ROOT_15) / 1200, (6 + ROOT_15) / 21),
      ],
    ],
    [
      6,
      [
        twice(0.05084490637020682, 0.06308901449150223),
        twice(0.11678627572637937, 0.24928674517091043),
        [0.08285107561837357, 0.053145049844816945, 0.3103524510337844],
      ],
    ],
  ],
  3: [
    [1, [thrice(1, 1 / 4)]],
    [2, [thrice(1 / 4, (5 - Math.sqrt(5)) / 20)]],
    [
      5,
      [
        thrice(0.07349304311636196, 0.09273525031089122),
        thrice(0.11268792571801585, 0.3108859192633006),
        [0.042546020777081466, 0.04550370412564965, 0.04550370412564965, 0.5 - 0.04550370412564965],
      ],
    ],
  ],
};

function permutations(values: readonly number[]): number[][] {
  if (values.length === 0) return [[]];
  return values.flatMap((value, i) =>
    values.findIndex((other) => Math.abs(other - value) < 1e-12) < i
      ? []
      : permutations(values.toSpliced(i, 1)).map((rest) => [value, ...rest]),
  );
}

function fromOrbits(orbits: readonly Orbit[]): Rule {
  const spread = orbits.map(([, ...given]) => permutations([...given, given.reduce((rest, a) => rest - a, 1)]));
  return {
    points: Float64Array.from(spread.flat(2)),
    weights: Float64Array.from(spread.flatMap((points, i) => points.map(() => orbits[i][0]))),
  };
}

/** Stacks shrinking copies of the rule of one dimension less. */
function conicalProduct(dimension: number, degree: number): Rule {
  if (dimension === 0) return { points: Float64Array.of(1), weights: Float64Array.of(1) };
  const base = simplexRule(dimension - 1, degree);
  const line = gaussLegendre(Math.ceil((degree + dimension) / 2));
  const points: number[] = [];
  const weights: number[] = [];
  line.points.forEach((scale, i) =>
    base.weights.forEach((weight, q) => {
      points.push(1 - scale, ...base.points.slice(q * dimension, (q + 1) * dimension).map((share) => share * scale));
      weights.push(weight * line.weights[i] * dimension * scale ** (dimension - 1));
    }),
  );
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

const known = new Map<string, Rule>();

/** A rule on a segment, triangle or tetrahedron that is exact for polynomials of a degree. Its points are inside. */
export function simplexRule(dimension: number, degree: number): Rule {
  const key = `${dimension} ${degree}`;
  let rule = known.get(key);
  if (!rule) {
    const orbits = SYMMETRIC[dimension]?.find(([reached]) => reached >= degree)?.[1];
    rule = orbits ? fromOrbits(orbits) : conicalProduct(dimension, Math.max(degree, 1));
    known.set(key, rule);
  }
  return rule;
}
