import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { errorEllipses } from '../metric/ellipses.js';
import { fairError } from '../metric/optimal.js';
import { estimateOf, type Estimate, type Norm } from './estimator.js';

interface FieldEstimate {
  readonly field: Field;
  readonly estimate: Estimate;
}

/** Recovered derivatives miss an unresolved front, whose field must not take all the cells. */
const MOST_HANDICAP = 5;

/**
 * The unit in which a field's indicators count. Were it the field's own error, equidistribution would give all fields
 * as many cells. It is smaller by the factor that the field loses by sharing the mesh, which evens those factors out.
 */
function unitOf(mesh: Mesh, { field, estimate }: FieldEstimate, norm: Norm): number {
  const { total, power } = estimate;
  const fair = fairError(mesh, errorEllipses(mesh, field, {}), { norm, cells: mesh.cellCount });
  const handicap = Math.max(0.5, Math.min(total / fair, MOST_HANDICAP));
  // The largest indicator would not do: it does not tell how many cells a field has taken.
  return (power === Infinity ? estimateOf({ ...estimate, power: 1 }).total : total) / handicap;
}

/** One estimate from that of each field. Its total is the worst field's; its indicators ignore the fields' units. */
export function overFields(mesh: Mesh, parts: readonly FieldEstimate[], norm: Norm): Estimate {
  const fields = parts.map(({ field }) => field.name);
  const worst = parts.map(({ estimate }) => estimate).reduce((a, b) => (b.total > a.total ? b : a));
  const inexact = parts.filter(({ estimate }) => estimate.total > 0);
  if (inexact.length <= 1) return { ...worst, fields };
  const { power, total } = worst;
  const shares = new Float64Array(mesh.cellCount);
  for (const part of inexact) {
    const unit = unitOf(mesh, part, norm);
    part.estimate.indicators.forEach((value, cell) => {
      shares[cell] = power === Infinity ? Math.max(shares[cell], value / unit) : shares[cell] + (value / unit) ** power;
    });
  }
  const indicators = power === Infinity ? shares : shares.map((share) => share ** (1 / power));
  const order = Math.min(...inexact.map(({ estimate }) => estimate.order));
  const joined = estimateOf({ of: norm, power, order, fields, indicators });
  return { ...joined, total, indicators: indicators.map((value) => (value / joined.total) * total) };
}
