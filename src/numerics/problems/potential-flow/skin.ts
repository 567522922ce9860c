import type { Reals } from '../../arrays.js';
import { pointAt } from '../../geometry/point.js';
import type { Body } from './body.js';
import type { FlowDomain } from './domain.js';
import type { Gas } from './gas.js';

/** The flow along one body, from the trailing edge over the upper side to the nose, and back along the lower side. */
export interface Skin {
  readonly vertices: Readonly<Int32Array>;
  readonly x: Reals;
  readonly y: Reals;
  /** Over the free stream's; positive in the direction of this list. */
  readonly velocity: Reals;
  readonly mach: Reals;
  readonly pressureCoefficient: Reals;
  /** The position of the leading edge in this list: the upper side ends and the lower begins there. */
  readonly leadingEdge: number;
}

/** The derivative along the wall of the parabola through the potential at each vertex and its two neighbors. */
function wallVelocities({ lengths, sharp }: Body, rises: readonly number[]): number[] {
  const count = lengths.length;
  const slopes = rises.map((rise, edge) => rise / lengths[edge]);
  return Array.from({ length: count + 1 }, (_, i) => {
    const [before, after] = [(i + count - 1) % count, i % count];
    if (sharp && after === 0) return ((i === 0 ? 1 : -1) * (slopes[after] - slopes[before])) / 2;
    return (slopes[before] * lengths[after] + slopes[after] * lengths[before]) / (lengths[before] + lengths[after]);
  });
}

export function skinOf(domain: FlowDomain, gas: Gas, body: Body, unknowns: Reals): Skin {
  const vertices = Int32Array.from(body.vertices).reverse();
  const clockwise = wallVelocities(body, domain.risesAlong(body, unknowns, 1));
  const velocity = Float64Array.from(clockwise, (value) => -value).reverse();
  const [x, y] = [0, 1].map((axis) => Float64Array.from(vertices, (vertex) => pointAt(domain.mesh, vertex)[axis]));
  return {
    vertices,
    x,
    y,
    velocity,
    mach: velocity.map((value) => Math.sqrt(gas.squaredMach(value * value))),
    pressureCoefficient: velocity.map((value) => gas.pressureCoefficient(value * value)),
    leadingEdge: x.findIndex((_, i) => x[i] === body.leadingEdge[0] && y[i] === body.leadingEdge[1]),
  };
}

/** Coefficients of the pressure's force across and along the stream, and of its nose-up moment about the quarter chord. */
export function pressureForces(
  domain: FlowDomain,
  gas: Gas,
  unknowns: Reals,
): { readonly pressureLift: number; readonly drag: number; readonly moment: number } {
  const { mesh, chord, quarterChord, direction } = domain;
  let [fx, fy, moment] = [0, 0, 0];
  for (const body of domain.bodies) {
    domain.risesAlong(body, unknowns, 1).forEach((rise, edge) => {
      const [[xa, ya], [xb, yb]] = [pointAt(mesh, body.vertices[edge]), pointAt(mesh, body.vertices[edge + 1])];
      const pressure = gas.pressureCoefficient((rise / body.lengths[edge]) ** 2);
      const [px, py] = [(pressure * (yb - ya)) / chord, (pressure * (xa - xb)) / chord];
      fx += px;
      fy += py;
      moment += (((ya + yb) / 2 - quarterChord[1]) * px - ((xa + xb) / 2 - quarterChord[0]) * py) / chord;
    });
  }
  return { pressureLift: fy * direction[0] - fx * direction[1], drag: fx * direction[0] + fy * direction[1], moment };
}
