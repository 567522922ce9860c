import type { Indices, Reals } from '../../arrays.js';
import type { Inverse } from '../../linalg/solver.js';
import { multiply } from '../../linalg/sparse.js';
import { addMultiple } from '../../linalg/vectors.js';
import { pickRows } from '../../mesh/rows.js';
import { unknownsOfNodes } from './blocks.js';
import { COMPONENTS } from './equation.js';
import type { StokesSystem } from './system.js';

/** The flow Φ in a floating subdomain whose anchor is moved along an axis. At α = 0 it is a translation. */
interface Drift {
  readonly unknowns: Indices;
  readonly values: Reals;
}

export interface Drifts {
  /** Two for each floating subdomain. */
  readonly drifts: readonly Drift[];
  /** For each of those, L₁₁, L₂₁ and L₂₂ of the Cholesky factor of its drag ΦᵀKΦ. */
  readonly drags: readonly (readonly number[])[];
}

/** Φᵀv. */
export const workOn = ({ unknowns, values }: Drift, vector: Reals): number =>
  unknowns.reduce((sum, unknown, i) => sum + values[i] * vector[unknown], 0);

export function addDrift(target: Float64Array, amount: number, { unknowns, values }: Drift): void {
  for (let i = 0; i < unknowns.length; i++) target[unknowns[i]] += amount * values[i];
}

/** A drag that is lost in round-off counts as none. */
function factorOf(xx: number, xy: number, yy: number): number[] {
  return xx > 0 && xx * yy > xy * xy ? [Math.sqrt(xx), xy / Math.sqrt(xx), Math.sqrt(yy - (xy * xy) / xx)] : [0, 0, 0];
}

export function driftsOf({ matrix, parts }: StokesSystem, inverse: Inverse): Drifts {
  const floating = parts.filter(({ floats }) => floats);
  if (floating.length === 0) return { drifts: [], drags: [] };
  const [alongX, alongY] = [0, 1].map((axis) => {
    const [flow, forces] = [new Float64Array(matrix.size), new Float64Array(matrix.size)];
    for (const { nodes } of floating) for (const node of nodes) flow[COMPONENTS * node + axis] = 1;
    multiply(matrix, flow, forces);
    addMultiple(flow, -1, inverse(forces));
    return { flow, forces };
  });
  const drifts = floating.flatMap(({ nodes }) => {
    const unknowns = unknownsOfNodes(nodes);
    return [alongX, alongY].map(({ flow }) => ({ unknowns, values: pickRows(flow, 1, unknowns) }));
  });
  const drags = floating.map((_, i) => {
    const [x, y] = drifts.slice(2 * i);
    return factorOf(workOn(x, alongX.forces), workOn(x, alongY.forces), workOn(y, alongY.forces));
  });
  return { drifts, drags };
}
