import type { Indices } from '../arrays.js';
import { unwrap } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { joinIndices } from '../mesh/rows.js';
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

/** A mesh that was joined from parts. */
export interface Patched {
  readonly mesh: Mesh;
  /** The part of each cell. */
  readonly owners: Indices;
}

export interface Healed extends Remeshed, Patched {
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

function remeshBand(
  { mesh, owners }: Patched,
  marks: Indices,
  source: Patchwork,
  { gradation, ...options }: HealOptions,
): Round {
  // The band is part 0, so that it alone is replaced.
  const cuts = new Cuts(
    mesh,
    marks.map((mark) => 1 - mark),
  );
  const band = pieceOf(cuts, 0);
  const metricOf = (on: Mesh): Metric => gradeMetric(on, source.metricOn(on), gradation ?? { ratio: Infinity });
  const reach = affordableReach(mesh, mesh.vertexCount);
  let remeshed: Remeshed = { mesh: band.mesh, notes: [] };
  for (let pass = 0; pass < PASSES; pass++)
    remeshed = unwrap(
      remeshToMetric(remeshed.mesh, withinReach(remeshed.mesh, metricOf(remeshed.mesh), reach), options),
    );
  const { mesh: joined, kept } = joinPieces(cuts, [{ ...band, mesh: remeshed.mesh }]);

  const qualities = qualitiesInMetric(remeshed.mesh, metricOf(remeshed.mesh));
  const floor = POOR_QUALITY[mesh.dimension];
  const poor = indicesWhere(qualities.length, (cell) => qualities[cell] < floor);
  const width = mesh.dimension + 1;
  const bandCells = joined.cells.subarray(width * kept.length);
  const lowestFrom = (least: number): number => qualities.reduce((low, q) => (q >= least ? Math.min(low, q) : low), 1);
  return {
    mesh: joined,
    owners: joinIndices(pickIndices(owners, 1, kept), source.ownersOf(remeshed.mesh)),
    notes: remeshed.notes,
    quality: lowestFrom(0),
    othersQuality: lowestFrom(floor),
    suspects: pickIndices(bandCells, width, poor),
  };
}

/** Remeshes a band around the vertices of the seams, where the pieces kept the coarse mesh's facets. */
export function healSeams(joined: Patched, seam: Indices, source: Patchwork, options: HealOptions): Healed {
  let best: Round = { ...joined, notes: [], quality: 1, othersQuality: 1, suspects: seam };
  for (const [round, layers] of LAYERS.entries()) {
    if (best.suspects.length === 0) break;
    const next = remeshBand(best, cellsAround(best.mesh, best.suspects, layers), source, options);
    // The domain's own sharp corners and thin gaps leave poor cells too.
    if (round > 0 && next.quality <= best.quality && next.suspects.length >= best.suspects.length) break;
    const kept = best.othersQuality;
    best = { ...next, quality: Math.min(next.quality, kept), othersQuality: Math.min(next.othersQuality, kept) };
  }
  return best;
}
