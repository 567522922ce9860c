import type { Reals } from '../../arrays.js';
import { assemble } from '../../fem/assemble.js';
import { hatGradients } from '../../fem/cell-gradients.js';
import { lagrange } from '../../fem/lagrange.js';
import { spaceOf, type NodalSpace } from '../../fem/space.js';
import { addMultiple } from '../../linalg/vectors.js';
import { cellNeighbors } from '../../mesh/topology.js';
import { Densities, type Upwinding } from './density.js';
import type { FlowDomain } from './domain.js';
import type { Gas } from './gas.js';

/** The equations ∫ρ∇φ·∇w = outflow, one for each vertex, linearized about given velocities in the cells. */
export class MassBalance {
  readonly space: NodalSpace;
  readonly densities: Densities;
  velocities: Reals = new Float64Array(0);
  private readonly fluxes: Float64Array;

  constructor(
    readonly domain: FlowDomain,
    readonly gas: Gas,
  ) {
    const { mesh } = domain;
    this.space = spaceOf(mesh, lagrange(1));
    this.densities = new Densities(gas, hatGradients(mesh), cellNeighbors(mesh));
    this.fluxes = new Float64Array(2 * mesh.cellCount);
  }

  linearizeAbout(velocities: Reals, upwinding: Upwinding): void {
    this.velocities = velocities;
    this.densities.update(velocities, upwinding);
  }

  /** The true residual at some unknowns, about which the equations are linearized from then on. */
  residualAt(unknowns: Reals, upwinding: Upwinding): Float64Array {
    this.linearizeAbout(this.domain.velocitiesOf(unknowns, 1), upwinding);
    const { fluxes, velocities } = this;
    const { values } = this.densities;
    for (let at = 0; at < fluxes.length; at++) fluxes[at] = values[at >> 1] * velocities[at];
    return this.imbalance(this.domain.outflowOf(unknowns, 1));
  }

  /** The linearized residual (`stream` 1), or its change for a change of the unknowns (`stream` 0). */
  linearizedAt(unknowns: Reals, stream: 0 | 1): Float64Array {
    const { fluxes, velocities: about, domain } = this;
    const { values, derivatives } = this.densities;
    const neighbors = cellNeighbors(domain.mesh);
    const changes = domain.velocitiesOf(unknowns, stream);
    addMultiple(changes, -stream, about);
    for (let cell = 0; cell < values.length; cell++) {
      let density = stream * values[cell];
      for (let k = -1, at = 8 * cell; k < 3; k++, at += 2) {
        const other = k < 0 ? cell : neighbors[3 * cell + k];
        if (other >= 0) density += derivatives[at] * changes[2 * other] + derivatives[at + 1] * changes[2 * other + 1];
      }
      for (let at = 2 * cell; at < 2 * cell + 2; at++) fluxes[at] = density * about[at] + values[cell] * changes[at];
    }
    return this.imbalance(domain.outflowOf(unknowns, stream));
  }

  private imbalance(outflow: Reals): Float64Array {
    const { fluxes, space } = this;
    const hats = hatGradients(space.mesh);
    const { vector } = assemble(space, [
      {
        quadrature: 0,
        integrate({ items, cells, weights }, { vectors }) {
          for (let item = 0; item < items; item++) {
            const cell = cells[item];
            for (let i = 0, at = 6 * cell; i < 3; i++, at += 2)
              vectors[3 * item + i] =
                weights[item] * (fluxes[2 * cell] * hats[at] + fluxes[2 * cell + 1] * hats[at + 1]);
          }
        },
      },
    ]);
    addMultiple(vector, -1, outflow);
    return vector;
  }
}
