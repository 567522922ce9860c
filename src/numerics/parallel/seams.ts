import type { Indices } from '../arrays.js';
import { unwrap } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { gradeMetric, type GradationOptions } from '../metric/gradation.js';
import type { Metric } from '../metric/metric.js';
import { qualitiesInMetric } from '../metric/quality.js';
import type { Remeshed, RemeshOptions } from '../remesh/options.js';
import { remeshToMetric } from '../remesh/remesh.js';
import { Cuts } from './cuts.js';
import { metricOn, type Patch } from './patchwork.js';
import { cellsAround, joinPieces, pieceOf } from './pieces.js';

/** Layers of cells on each side of a seam that are remeshed. */
const LAYERS = 3;
/** The first pass knows the metric along a seam only at the coarse vertices; the second reads it at the fine ones. */
const PASSES = 2;

export interface Healed extends Remeshed {
  /** The lowest quality of a cell in the band, in the metric. */
  readonly quality: number;
}

export interface HealOptions extends RemeshOptions {
  /** Smooths the step between the metrics of two parts. Default: none. */
  readonly gradation?: GradationOptions;
}

/** Remeshes a band around the vertices of the seams, where the pieces kept the coarse mesh's facets. */
export function healSeams(mesh: Mesh, seam: Indices, source: Patch, { gradation, ...options }: HealOptions): Healed {
  if (seam.length === 0) return { mesh, notes: [], quality: 1 };
  const cuts = new Cuts(mesh, cellsAround(mesh, seam, LAYERS));
  const [rest, band] = [pieceOf(cuts, 0), pieceOf(cuts, 1)];
  const metricOf = (on: Mesh): Metric => gradeMetric(on, metricOn(on, source), gradation ?? { ratio: Infinity });
  let remeshed: Remeshed = { mesh: band.mesh, notes: [] };
  for (let pass = 0; pass < PASSES; pass++)
    remeshed = unwrap(remeshToMetric(remeshed.mesh, metricOf(remeshed.mesh), options));
  return {
    mesh: joinPieces(cuts, [rest, { ...band, mesh: remeshed.mesh }]).mesh,
    notes: remeshed.notes,
    quality: qualitiesInMetric(remeshed.mesh, metricOf(remeshed.mesh)).reduce((a, b) => Math.min(a, b), 1),
  };
}
