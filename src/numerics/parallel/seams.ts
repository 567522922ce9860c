import type { Indices } from '../arrays.js';
import { unwrap } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { gradeMetric, type GradationOptions } from '../metric/gradation.js';
import type { Metric } from '../metric/metric.js';
import { qualitiesInMetric } from '../metric/quality.js';
import type { Remeshed, RemeshOptions } from '../remesh/options.js';
import { remeshToMetric } from '../remesh/remesh.js';
import { Cuts } from './cuts.js';
import { indicesWhere, pickIndices } from './excerpts.js';
import type { Patchwork } from './patchwork.js';
import { cellsAround, joinPieces, pieceOf } from './pieces.js';
import { affordableReach, withinReach } from './reach.js';

/**
 * The layers of cells that are remeshed on each side of a seam, and then around the cells that are still poor. Where
 * sizes change steeply along one coarse facet of a cut, a piece is spoilt to some depth.
 */
const LAYERS = [3, 12, 24, 24];
/** The first pass knows the metric along a seam only at the coarse vertices; the second reads it at the fine ones. */
const PASSES = 2;
const POOR_QUALITY = { 2: 0.5, 3: 0.35 };

export interface Healed extends Remeshed {
  /** No cell of the bands has a lower quality in the metric. */
  readonly quality: number;
}

export interface HealOptions extends RemeshOptions {
  /** Smooths the step between the metrics of two parts. Default: none. */
  readonly gradation?: GradationOptions;
}

interface Round extends Healed {
  /** The vertices of the band's poor cells, and the lowest quality of its others. */
  readonly suspects: Indices;
  readonly othersQuality: number;
}

function remeshBand(mesh: Mesh, marks: Indices, source: Patchwork, { gradation, ...options }: HealOptions): Round {
  const cuts = new Cuts(mesh, marks);
  const [rest, band] = [pieceOf(cuts, 0), pieceOf(cuts, 1)];
  const metricOf = (on: Mesh): Metric => gradeMetric(on, source.metricOn(on), gradation ?? { ratio: Infinity });
  const reach = affordableReach(mesh, mesh.vertexCount);
  let remeshed: Remeshed = { mesh: band.mesh, notes: [] };
  for (let pass = 0; pass < PASSES; pass++)
    remeshed = unwrap(
      remeshToMetric(remeshed.mesh, withinReach(remeshed.mesh, metricOf(remeshed.mesh), reach), options),
    );
  const joined = joinPieces(cuts, [rest, { ...band, mesh: remeshed.mesh }]).mesh;

  const qualities = qualitiesInMetric(remeshed.mesh, metricOf(remeshed.mesh));
  const floor = POOR_QUALITY[mesh.dimension];
  const poor = indicesWhere(qualities.length, (cell) => qualities[cell] < floor);
  const width = mesh.dimension + 1;
  const bandCells = joined.cells.subarray(width * rest.mesh.cellCount);
  const lowestFrom = (least: number): number => qualities.reduce((low, q) => (q >= least ? Math.min(low, q) : low), 1);
  return {
    mesh: joined,
    notes: remeshed.notes,
    quality: lowestFrom(0),
    othersQuality: lowestFrom(floor),
    suspects: pickIndices(bandCells, width, poor),
  };
}

/** Remeshes a band around the vertices of the seams, where the pieces kept the coarse mesh's facets. */
export function healSeams(mesh: Mesh, seam: Indices, source: Patchwork, options: HealOptions): Healed {
  let best: Round = { mesh, notes: [], quality: 1, othersQuality: 1, suspects: seam };
  for (const [round, layers] of LAYERS.entries()) {
    if (best.suspects.length === 0) break;
    const next = remeshBand(best.mesh, cellsAround(best.mesh, best.suspects, layers), source, options);
    // The domain's own sharp corners and thin gaps leave poor cells too.
    if (round > 0 && next.quality <= best.quality && next.suspects.length >= best.suspects.length) break;
    const kept = best.othersQuality;
    best = { ...next, quality: Math.min(next.quality, kept), othersQuality: Math.min(next.othersQuality, kept) };
  }
  return best;
}
