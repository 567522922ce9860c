import type { Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import { pointArrays, type Batch } from '../../fem/batch.js';
import { bendsOf } from '../../fem/bends.js';
import { gaussLegendre } from '../../fem/gauss.js';
import type { Rule } from '../../fem/quadrature.js';
import type { Support } from '../../fem/space.js';
import { sweep } from '../../fem/sweep.js';
import { withPlaneGeometry } from '../../geometry/fit.js';
import type { StokesEquation } from './equation.js';

/** The mass balance ∫γρ = ∫h − β∮U·n of a domain whose sides all have a velocity, from the data themselves. */
interface Balance {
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

/** Facets are cut into about this many pieces in all, so that a profile with steps is integrated well on any mesh. */
const PIECES = 2000;
const MOST_PIECES = 100;
/** Two rules that differ by this share of an integrand's range have met a step. */
const ROUGH = 1e-3;

/** For each cell, then each facet. */
interface Supplies {
  /** The source, or the inflow. */
  readonly amounts: Float64Array;
  /** ∫β|U| on a facet. */
  readonly speeds: Float64Array;
  /** The integrand's range times the largest weight: how wrong a step can make the rule. */
  readonly steps: Float64Array;
}

function composite(pieces: number, count: number): Rule {
  const { points, weights } = gaussLegendre(count);
  const shares = Array.from({ length: pieces }, (_, piece) => points.map((t) => (piece + t) / pieces)).flat();
  return {
    points: Float64Array.from(shares.flatMap((t) => [1 - t, t])),
    weights: Float64Array.from(shares, (_, q) => weights[q % count] / pieces),
  };
}

function supplies(equation: StokesEquation, support: Support, quadrature: number): Supplies {
  const { source, beta, conditions, outer } = equation;
  const { cellCount, labels } = support.mesh;
  const [amounts, speeds, steps] = [0, 1, 2].map(() => new Float64Array(cellCount + labels.length));
  const add = ({ items, ids, starts, weights }: Batch, values: Reals, offset: number): void => {
    for (let item = 0; item < items; item++) {
      let [low, high, heaviest] = [Infinity, -Infinity, 0];
      for (let p = starts[item]; p < starts[item + 1]; p++) {
        amounts[offset + ids[item]] += weights[p] * values[p];
        low = Math.min(low, values[p]);
        high = Math.max(high, values[p]);
        heaviest = Math.max(heaviest, weights[p]);
      }
      steps[offset + ids[item]] = (high - low) * heaviest;
    }
  };
  if (!source.zero) sweep(support, { quadrature }, (batch) => add(batch, source.at(batch), 0));
  const isOuter = new Set(outer);
  const rule = composite(Math.min(Math.ceil(PIECES / outer.length), MOST_PIECES), quadrature / 2);
  const [inflows] = pointArrays(1);
  for (const { facets, vector } of conditions) {
    sweep(support, { facets: facets.filter((facet) => isOuter.has(facet)), quadrature: () => rule }, (batch) => {
      const [us, vs] = vector.map((component) => component.at(batch));
      for (let item = 0; item < batch.items; item++) {
        for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++) {
          inflows[p] = -beta * (us[p] * batch.normal[0][p] + vs[p] * batch.normal[1][p]);
          speeds[cellCount + batch.ids[item]] += batch.weights[p] * beta * Math.hypot(us[p], vs[p]);
        }
      }
      add(batch, inflows, cellCount);
    });
  }
  return { amounts, speeds, steps };
}

/** The balance of the subdomains whose vertices pass `isInside`. */
export function balanceOf(equation: StokesEquation, isInside: (vertex: number) => boolean): Balance {
  const { mesh } = equation.space;
  const shaped = withPlaneGeometry(mesh);
  const { amounts: fine, speeds, steps } = supplies(equation, { mesh: shaped, bends: bendsOf(shaped) }, 6);
  const rough = supplies(equation, { mesh }, 4).amounts;
  const sums = { source: 0, inflow: 0, outflow: 0, gross: 0, doubt: 0 };
  for (let item = 0; item < mesh.cellCount + mesh.labels.length; item++) {
    const facet = item - mesh.cellCount;
    if (!isInside(facet < 0 ? mesh.cells[3 * item] : mesh.facets[2 * facet])) continue;
    if (facet < 0) sums.source += fine[item];
    else sums[fine[item] > 0 ? 'inflow' : 'outflow'] += Math.abs(fine[item]);
    // A flow along a wall has no flux, but rounding turns some of it into one.
    sums.gross += Math.abs(fine[item]) + TOLERANCE * speeds[item];
    const difference = Math.abs(fine[item] - rough[item]);
    sums.doubt += Math.max(3 * difference, difference > ROUGH * steps[item] ? steps[item] : 0);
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
  const [imbalance, inflow, outflow, source] = [surplus, balance.inflow, balance.outflow, balance.source].map(
    (value) => (Math.abs(value) < 1e-12 * balance.gross ? 0 : Number(value.toPrecision(4))),
  );
  throw invalidInput(
    `the data violate the mass balance that gamma = 0 needs: the imbalance is ${imbalance}, with an inflow of ` +
      `${inflow}, an outflow of ${outflow} and a source of ${source}; correct them, or leave a side free`,
    { key: 'boundary' },
  );
}
