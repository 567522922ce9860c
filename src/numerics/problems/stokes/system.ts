import type { Indices, Reals } from '../../arrays.js';
import { assemble } from '../../fem/assemble.js';
import { patternOf } from '../../fem/pattern.js';
import { constrain } from '../../fem/system.js';
import { addEntry, compressed, emptyRows } from '../../linalg/sparse-rows.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { addMultiple, dot } from '../../linalg/vectors.js';
import { jumpMoments } from '../../mortar/matrices.js';
import { COMPONENTS, DENSITY, type StokesEquation } from './equation.js';
import { stokesTerms } from './form.js';
import { freedomsOf, type Enclosure, type Part } from './freedoms.js';
import { prescribedVelocities, type Walls } from './walls.js';

/** Ku + Cᵀλ = f and Cu = g. K has a block for each subdomain, and λ two unknowns for each scalar multiplier. */
export interface StokesSystem {
  readonly equation: StokesEquation;
  readonly matrix: SparseMatrix;
  readonly loads: Reals;
  /** C, whose rows are the moments of the velocity's jump. It has no entry for a prescribed unknown. */
  readonly coupling: SparseMatrix;
  readonly jumps: Reals;
  readonly constraints: Walls;
  readonly parts: readonly Part[];
  readonly enclosures: readonly Enclosure[];
}

/** u and λ. */
export interface Unknowns {
  readonly weights: Float64Array;
  readonly multipliers: Float64Array;
  /** Of conjugate gradients. */
  readonly iterations: number;
}

function couplingOf({ mortars }: StokesEquation, { fixed, values }: Walls): Pick<StokesSystem, 'coupling' | 'jumps'> {
  const moments = jumpMoments(mortars);
  const rows = emptyRows(2 * moments.length);
  const jumps = new Float64Array(rows.length);
  rows.forEach((_, row) => {
    for (const [node, moment] of moments[row >> 1]) {
      const column = COMPONENTS * node + (row & 1);
      if (fixed[column]) jumps[row] -= moment * values[column];
      else addEntry(rows, row, column, moment);
    }
  });
  return { coupling: compressed(rows), jumps };
}

/** The unknowns of one component at some nodes. */
const unknownsAt = (nodes: Indices, component: number): Indices => nodes.map((node) => COMPONENTS * node + component);

/** Assembles a problem. In an enclosure, the loads are those of the density less its mean. */
export function stokesSystem(equation: StokesEquation): StokesSystem {
  const { space } = equation;
  const constraints = prescribedVelocities(equation);
  const { parts, enclosures } = freedomsOf(equation, constraints.fixed);
  const pattern = patternOf(space, COMPONENTS);
  const { values, vector: loads } = assemble(space, stokesTerms(equation), { components: COMPONENTS, pattern });
  constrain(pattern, { values, vector: loads }, constraints);
  const { coupling, jumps } = couplingOf(equation, constraints);
  for (const { nodes, shares, normals } of enclosures) {
    // Interpolated velocities keep the mass balance only nearly; what is left over is spread as a source.
    const rows = unknownsAt(nodes, DENSITY);
    const surplus = rows.reduce((sum, row) => sum + loads[row], dot(normals, jumps));
    rows.forEach((row, i) => (loads[row] -= surplus * shares[i]));
  }
  return { equation, matrix: { ...pattern, values }, loads, coupling, jumps, constraints, parts, enclosures };
}

/** Gives each enclosure its mean density, and the prescribed unknowns their exact values, in place. */
export function settle({ enclosures, constraints }: StokesSystem, { weights, multipliers }: Unknowns): void {
  for (const { nodes, shares, normals, mean } of enclosures) {
    const rows = unknownsAt(nodes, DENSITY);
    const shift = rows.reduce((rest, row, i) => rest - shares[i] * weights[row], mean);
    for (const row of rows) weights[row] += shift;
    addMultiple(multipliers, shift, normals);
  }
  for (let row = 0; row < weights.length; row++) if (constraints.fixed[row]) weights[row] = constraints.values[row];
}
