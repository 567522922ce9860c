import type { Indices, Reals } from '../../arrays.js';
import type { Gas } from './gas.js';

/** How the density leans upstream where the flow is fast. */
export interface Upwinding {
  /** The Mach number at which it sets in. */
  readonly onset: number;
  /** 1 is Engquist and Osher's flux on a row of cells. */
  readonly strength: number;
}

/**
 * Each cell's density, biased upstream: ρ + strength·(g − g_upstream)/speed, where g is how far the mass flux ρ·speed has
 * fallen below its tangent at the onset. g_upstream is the neighbors' mean, weighted by the inflow from each.
 * Since g is convex and starts flat, the scheme has a continuous Jacobian there and admits no expansion shock.
 */
export class Densities {
  readonly values: Float64Array;
  /** For each cell, the density's derivatives in its own velocity, then in those of its three neighbors. */
  readonly derivatives: Float64Array;
  /** Whether any cell is past the onset, which makes the Jacobian unsymmetric. */
  biased = false;
  private readonly deficits: Float64Array;
  /** dg/d(speed), divided by the speed. */
  private readonly deficitSlopes: Float64Array;

  constructor(
    private readonly gas: Gas,
    private readonly gradients: Reals,
    private readonly neighbors: Indices,
  ) {
    const cellCount = neighbors.length / 3;
    this.values = new Float64Array(cellCount);
    this.derivatives = new Float64Array(8 * cellCount);
    this.deficits = new Float64Array(cellCount);
    this.deficitSlopes = new Float64Array(cellCount);
  }

  update(velocities: Reals, { onset, strength }: Upwinding): void {
    const { gas, values, derivatives, deficits, deficitSlopes } = this;
    const threshold = gas.squaredSpeedAt(onset);
    const onsetSpeed = Math.sqrt(threshold);
    const onsetDensity = gas.density(threshold);
    const tangent = onsetDensity * (1 - onset * onset);
    this.biased = false;
    for (const array of [derivatives, deficits, deficitSlopes]) array.fill(0);
    for (let cell = 0; cell < values.length; cell++) {
      const vx = velocities[2 * cell];
      const vy = velocities[2 * cell + 1];
      const s = vx * vx + vy * vy;
      const density = gas.density(s);
      const slope = 2 * density * gas.compressibility(s);
      values[cell] = density;
      derivatives[8 * cell] = slope * vx;
      derivatives[8 * cell + 1] = slope * vy;
      if (!(s > threshold)) continue;
      const speed = Math.sqrt(s);
      deficits[cell] = strength * (onsetDensity * onsetSpeed + tangent * (speed - onsetSpeed) - density * speed);
      deficitSlopes[cell] = (strength * (tangent - density - slope * s)) / speed;
      this.biased = true;
    }
    if (this.biased) for (let cell = 0; cell < values.length; cell++) this.bias(cell, velocities);
  }

  private bias(cell: number, velocities: Reals): void {
    const { gradients, neighbors, derivatives, deficits, deficitSlopes } = this;
    let nearby = deficits[cell];
    for (let at = 3 * cell; at < 3 * cell + 3; at++) if (neighbors[at] >= 0) nearby += deficits[neighbors[at]];
    if (nearby === 0) return;
    const vx = velocities[2 * cell];
    const vy = velocities[2 * cell + 1];
    // The gradient of hat function k is the inward normal of side k, in proportion to its length.
    let inflow = 0;
    let excess = 0;
    for (let k = 0, at = 6 * cell; k < 3; k++, at += 2) {
      const weight = Math.max(0, vx * gradients[at] + vy * gradients[at + 1]);
      const neighbor = neighbors[3 * cell + k];
      inflow += weight;
      if (neighbor >= 0) excess += weight * (deficits[cell] - deficits[neighbor]);
    }
    if (excess === 0) return;
    const s = vx * vx + vy * vy;
    const scale = 1 / (inflow * Math.sqrt(s));
    this.values[cell] += scale * excess;
    let alongVelocity = (-scale * excess) / s;
    for (let k = 0, at = 6 * cell; k < 3; k++, at += 2) {
      const weight = vx * gradients[at] + vy * gradients[at + 1];
      if (weight <= 0) continue;
      const neighbor = neighbors[3 * cell + k];
      const byWeight = scale * ((neighbor >= 0 ? deficits[cell] - deficits[neighbor] : 0) - excess / inflow);
      derivatives[8 * cell] += byWeight * gradients[at];
      derivatives[8 * cell + 1] += byWeight * gradients[at + 1];
      if (neighbor < 0) continue;
      alongVelocity += scale * weight * deficitSlopes[cell];
      const byNeighbor = -scale * weight * deficitSlopes[neighbor];
      derivatives[8 * cell + 2 * k + 2] = byNeighbor * velocities[2 * neighbor];
      derivatives[8 * cell + 2 * k + 3] = byNeighbor * velocities[2 * neighbor + 1];
    }
    derivatives[8 * cell] += alongVelocity * vx;
    derivatives[8 * cell + 1] += alongVelocity * vy;
  }
}
