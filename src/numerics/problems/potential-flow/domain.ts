import type { Reals } from '../../arrays.js';
import { cellGradients, hatGradients } from '../../fem/cell-gradients.js';
import { addMultiple } from '../../linalg/vectors.js';
import { distance, type Point } from '../../geometry/point.js';
import type { Mesh } from '../../mesh/mesh.js';
import { bodyOf, chordLineOf, quarterChord, type Body } from './body.js';
import { flowBoundaryOf, type FlowLabels } from './boundary.js';
import { streamOutflow, vortexOutflow } from './farfield.js';
import { kuttaWeights } from './kutta.js';
import { Slit } from './slit.js';

/** What goes with one unknown circulation. */
interface Vortex {
  readonly slit: Slit;
  /** The cells' velocities, and the vertices' outflow through the far field, for a unit circulation. */
  readonly velocities: Reals;
  readonly outflow: Reals;
  readonly kuttaWeights: readonly number[];
}

/**
 * A mesh in a free stream of speed 1. The unknowns are the potential less the free stream's at each vertex, then the
 * clockwise circulation of each body with a sharp edge. `stream` is 1 for a whole flow, and 0 for a change of one.
 */
export class FlowDomain {
  readonly direction: Point;
  readonly bodies: readonly Body[];
  readonly vortices: readonly Vortex[];
  readonly chord: number;
  readonly quarterChord: Point;
  readonly farVertex: number;
  readonly size: number;
  private readonly outflow: Reals;

  constructor(
    readonly mesh: Mesh,
    options: FlowLabels & { readonly mach: number; readonly alpha: number; readonly chord?: number },
  ) {
    const angle = (options.alpha * Math.PI) / 180;
    const direction: Point = [Math.cos(angle), Math.sin(angle)];
    const { farfield, walls } = flowBoundaryOf(mesh, options);
    this.direction = direction;
    this.bodies = walls.map((wall) => bodyOf(mesh, wall, direction));
    const line = chordLineOf(this.bodies);
    this.chord = options.chord ?? distance(line.leadingEdge, line.trailingEdge);
    this.quarterChord = quarterChord(line);
    this.farVertex = farfield[0];
    this.outflow = streamOutflow(mesh, farfield, direction);
    this.vortices = this.bodies.flatMap((body) => {
      if (!body.sharp) return [];
      const slit = new Slit(mesh, body, body.sharp);
      const outflow = vortexOutflow(mesh, farfield, direction, options.mach, quarterChord(body));
      return {
        slit,
        outflow,
        velocities: slit.velocities(hatGradients(mesh)),
        kuttaWeights: kuttaWeights(body, body.sharp),
      };
    });
    this.size = mesh.vertexCount + this.vortices.length;
  }

  circulationsOf(unknowns: Reals): Reals {
    return unknowns.subarray(this.mesh.vertexCount);
  }

  /** The velocity in each cell. */
  velocitiesOf(unknowns: Reals, stream: 0 | 1): Float64Array {
    const velocities = cellGradients(this.mesh, unknowns);
    this.circulationsOf(unknowns).forEach((gamma, i) => addMultiple(velocities, gamma, this.vortices[i].velocities));
    const [x, y] = this.direction;
    for (let at = 0; at < velocities.length; at += 2) {
      velocities[at] += stream * x;
      velocities[at + 1] += stream * y;
    }
    return velocities;
  }

  /** Each vertex's share of the mass that leaves through the far field. */
  outflowOf(unknowns: Reals, stream: 0 | 1): Reals {
    const outflow = this.outflow.map((share) => stream * share);
    this.circulationsOf(unknowns).forEach((gamma, i) => addMultiple(outflow, gamma, this.vortices[i].outflow));
    return outflow;
  }

  /** How much the potential rises along each edge of a wall. */
  risesAlong({ vertices }: Body, unknowns: Reals, stream: 0 | 1): number[] {
    const { coordinates: p, vertexCount } = this.mesh;
    const [x, y] = this.direction;
    return vertices.slice(1).map((b, i) => {
      const a = vertices[i];
      const single =
        unknowns[b] - unknowns[a] + stream * (x * (p[2 * b] - p[2 * a]) + y * (p[2 * b + 1] - p[2 * a + 1]));
      return this.vortices.reduce(
        (rise, { slit }, k) => rise + slit.crossing(a, b) * unknowns[vertexCount + k],
        single,
      );
    });
  }

  /** The residual of each Kutta condition. They are affine in the unknowns. */
  kuttaOf(unknowns: Reals, stream: 0 | 1): Float64Array {
    return Float64Array.from(this.vortices, ({ slit, kuttaWeights: weights }) =>
      this.risesAlong(slit.body, unknowns, stream).reduce((sum, rise, edge) => sum + weights[edge] * rise, 0),
    );
  }
}
