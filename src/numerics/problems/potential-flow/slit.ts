import type { Reals } from '../../arrays.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Body, SharpEdge } from './body.js';

/**
 * The ray behind a trailing edge, across which the potential jumps by the circulation Γ. It need not follow the mesh:
 * each vertex holds the value of its own side, and a cell that the ray cuts adds Γ at its vertices below.
 * The flow does not depend on where the ray runs.
 */
export class Slit {
  constructor(
    private readonly mesh: Mesh,
    readonly body: Body,
    readonly edge: SharpEdge,
  ) {}

  /** The component of the way from the trailing edge to a vertex. */
  private offset(vertex: number, x: number, y: number): number {
    const { coordinates } = this.mesh;
    const origin = this.body.trailingEdge;
    return (coordinates[2 * vertex] - origin[0]) * x + (coordinates[2 * vertex + 1] - origin[1]) * y;
  }

  /** 1 if the edge from a to b crosses downwards, −1 if upwards, else 0. The trailing edge itself is above. */
  crossing(a: number, b: number): number {
    const x = this.edge.direction[0];
    const y = this.edge.direction[1];
    const heightA = this.offset(a, -y, x);
    const heightB = this.offset(b, -y, x);
    if (heightA >= 0 === heightB >= 0) return 0;
    const along = this.offset(a, x, y) * Math.abs(heightB) + this.offset(b, x, y) * Math.abs(heightA);
    return along < 0 ? 0 : heightA >= 0 ? 1 : -1;
  }

  /** The velocity in each cell that a unit circulation adds, given the gradients of the cells' hat functions. */
  velocities(gradients: Reals): Reals {
    const { cells, cellCount } = this.mesh;
    const velocities = new Float64Array(2 * cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      for (let k = 1; k < 3; k++) {
        const jump = this.crossing(cells[3 * cell], cells[3 * cell + k]);
        velocities[2 * cell] += jump * gradients[6 * cell + 2 * k];
        velocities[2 * cell + 1] += jump * gradients[6 * cell + 2 * k + 1];
      }
    }
    return velocities;
  }
}
