import type { Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import { pointArrays, type Batch } from '../../fem/batch.js';
import { bendsOf } from '../../fem/bends.js';
import type { Support } from '../../fem/space.js';
import { sweep } from '../../fem/sweep.js';
import { withPlaneGeometry } from '../../geometry/fit.js';
import type { StokesEquation } from './equation.js';

/** The mass balance ∫γρ = ∫h − β∮U·n of a domain whose sides all have a velocity, from the data themselves. */
export interface Balance {
  readonly source: number;
  readonly inflow: number;
  readonly outflow: number;
  /** The size of the terms that cancel in it. */
  readonly gross: number;
  /** What quadrature and the shape of curved sides may account for. */
  readonly doubt: number;
}

/** Data may miss the balance by this share, as constants with four digits do. */
const TOLERANCE = 1e-3;

/** The source in each cell, then the inflow through each facet, then β|U| on each facet. */
function supplies(equation: StokesEquation, support: Support, quadrature: number): Float64Array {
  const { source, beta, conditions, outer } = equation;
  const { cellCount, labels } = support.mesh;
  const sums = new Float64Array(cellCount + 2 * labels.length);
  const add = ({ items, ids, starts, weights }: Batch, values: Reals, offset: number): void => {
    for (let item = 0; item < items; item++)
      for (let p = starts[item]; p < starts[item + 1]; p++) sums[offset + ids[item]] += weights[p] * values[p];
  };
  if (!source.zero) sweep(support, { quadrature }, (batch) => add(batch, source.at(batch), 0));
  const isOuter = new Set(outer);
  const [inflows, speeds] = pointArrays(2);
  for (const { facets, vector } of conditions) {
    sweep(support, { facets: facets.filter((facet) => isOuter.has(facet)), quadrature: 4 * quadrature }, (batch) => {
      const [us, vs] = vector.map((component) => component.at(batch));
      for (let p = 0; p < batch.count; p++) {
        inflows[p] = -beta * (us[p] * batch.normal[0][p] + vs[p] * batch.normal[1][p]);
        speeds[p] = beta * Math.hypot(us[p], vs[p]);
      }
      add(batch, inflows, cellCount);
      add(batch, speeds, cellCount + labels.length);
    });
  }
  return sums;
}

/** The balance of the subdomains whose vertices pass `isInside`. */
export function balanceOf(equation: StokesEquation, isInside: (vertex: number) => boolean): Balance {
  const { mesh } = equation.space;
  const shaped = withPlaneGeometry(mesh);
  const fine = supplies(equation, { mesh: shaped, bends: bendsOf(shaped) }, 6);
  const rough = supplies(equation, { mesh }, 4);
  const sums = { source: 0, inflow: 0, outflow: 0, gross: 0, doubt: 0 };
  for (let item = 0; item < mesh.cellCount + mesh.labels.length; item++) {
    const facet = item - mesh.cellCount;
    if (!isInside(facet < 0 ? mesh.cells[3 * item] : mesh.facets[2 * facet])) continue;
    if (facet < 0) sums.source += fine[item];
    else sums[fine[item] > 0 ? 'inflow' : 'outflow'] += Math.abs(fine[item]);
    // A flow along a wall has no flux, but rounding turns some of it into one.
    sums.gross += Math.abs(fine[item]) + (facet < 0 ? 0 : TOLERANCE * fine[item + mesh.labels.length]);
    sums.doubt += 3 * Math.abs(fine[item] - rough[item]);
  }
  return sums;
}

/** ∫γρ; zero where the data cannot tell it from zero, since a small γ would magnify their noise. */
export function surplusOf({ source, inflow, outflow, gross, doubt }: Balance): number {
  const surplus = source + inflow - outflow;
  return Math.abs(surplus) > doubt + 1e-13 * gross ? surplus : 0;
}

export function refuseImbalance(balance: Balance): void {
  const surplus = surplusOf(balance);
  if (Math.abs(surplus) <= balance.doubt + TOLERANCE * balance.gross) return;
  const [imbalance, inflow, outflow, source] = [surplus, balance.inflow, balance.outflow, balance.source].map((value) =>
    Math.abs(value) < 1e-12 * balance.gross ? 0 : Number(value.toPrecision(4)),
  );
  throw invalidInput(
    `the data violate the mass balance that gamma = 0 needs: the imbalance is ${imbalance}, with an inflow of ` +
      `${inflow}, an outflow of ${outflow} and a source of ${source}; correct them, or leave a side free`,
    { key: 'boundary' },
  );
}
