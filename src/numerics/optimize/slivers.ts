import { simplexRule } from '../fem/quadrature.js';
import type { ShapedMesh } from '../geometry/fit.js';
import { simplexMeasure } from '../mesh/measure.js';
import { SLIDING, type Freedom } from './freedom.js';
import type { EnergyGradient } from './gradient.js';

/** With less, nearly linear solutions on coarse discs gain energy while their true error grows. */
const CAUTION = 5;

/** A curved facet, with the energy of a unit of the area to its right, and of a unit of its length. */
interface Price {
  readonly facet: number;
  readonly ofArea: number;
  readonly ofLength: number;
}

/**
 * The energy that a mesh lacks because its facets are chords of curves. Sliding along a curve changes the slivers
 * between the two, and could lower the discrete energy by shrinking the domain; with this added, it cannot.
 */
export class Slivers {
  private readonly prices: Price[] = [];
  private readonly point = new Float64Array(4);

  constructor(
    private readonly freedom: Freedom,
    { gradient, facetEnergies }: EnergyGradient,
  ) {
    const { mesh, riders } = freedom;
    const { facets, coordinates: p } = mesh;
    const lengthOf = (facet: number): number => simplexMeasure(mesh, facets, 2 * facet, 2);
    // The force on a vertex, less the pull of its facets, is a pressure times the gradient of the area beside them.
    const pressures = new Map<number, number[]>();
    for (const { vertex, ends } of riders) {
      const force = [gradient[2 * vertex], gradient[2 * vertex + 1]];
      for (const end of ends)
        for (const axis of [0, 1])
          force[axis] -=
            (facetEnergies[end >> 1] * (p[2 * vertex + axis] - p[2 * facets[end ^ 1] + axis])) /
            lengthOf(end >> 1) ** 2;
      const [x, y] = [0, 1].map((axis) => p[2 * facets[ends[1] ^ 1] + axis] - p[2 * facets[ends[0] ^ 1] + axis]);
      const pressure = (2 * (force[0] * y - force[1] * x)) / (x * x + y * y);
      ends.forEach((end, k) => {
        const runsAlong = (end & 1) !== k;
        pressures.set(end >> 1, [...(pressures.get(end >> 1) ?? []), runsAlong ? pressure : -pressure]);
      });
    }
    for (const [facet, [first, second = first]] of pressures)
      this.prices.push({ facet, ofArea: (first + second) / 2, ofLength: facetEnergies[facet] / lengthOf(facet) });
  }

  /** For a mesh whose vertices have slid. Adds its derivative to `gradient`, if given. */
  energy({ geometry, facets }: ShapedMesh, gradient?: Float64Array): number {
    const { point } = this;
    let sum = 0;
    for (const price of this.prices) {
      const { facet } = price;
      const from = geometry.facetParameters[2 * facet];
      const to = geometry.facetParameters[2 * facet + 1];
      const curve = geometry.facetCurves[facet];
      sum += this.between(price, curve, from, to);
      for (let end = 0, step = 1e-4 * (to - from); gradient && end < 2; end++) {
        const vertex = facets[2 * facet + end];
        if (this.freedom.kinds[vertex] !== SLIDING) continue;
        const [first, second] = end === 0 ? [step, 0] : [0, step];
        const change =
          this.between(price, curve, from + first, to + second) - this.between(price, curve, from - first, to - second);
        this.freedom.curves[curve](end === 0 ? from : to, point);
        const scale = change / (2 * step * (point[2] ** 2 + point[3] ** 2));
        gradient[2 * vertex] += scale * point[2];
        gradient[2 * vertex + 1] += scale * point[3];
      }
    }
    return sum;
  }

  /** The energy of the area between an arc and its chord, and of the arc's greater length. */
  private between({ ofArea, ofLength }: Price, index: number, from: number, to: number): number {
    const { point } = this;
    const curve = this.freedom.curves[index];
    curve(from, point);
    const [x, y] = point;
    curve(to, point);
    let area = 0;
    const chord = Math.hypot(point[0] - x, point[1] - y);
    let extra = -chord;
    const { points, weights } = simplexRule(1, 9);
    for (let q = 0; q < weights.length; q++) {
      curve(from + points[2 * q] * (to - from), point);
      area += (weights[q] * (to - from) * ((point[0] - x) * point[3] - (point[1] - y) * point[2])) / 2;
      extra += weights[q] * Math.abs(to - from) * Math.hypot(point[2], point[3]);
    }
    // The prices are right to first order in the arc's turn. What they leave open counts against the move.
    const turn = (12 * Math.abs(area)) / chord ** 2;
    return ofArea * area + ofLength * extra + CAUTION * turn * (Math.abs(ofArea * area) + Math.abs(ofLength * extra));
  }
}
