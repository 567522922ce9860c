import { unwrap } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { scaleMetric } from '../metric/algebra.js';
import type { Remeshed, RemeshOptions } from '../remesh/options.js';
import { remeshToMetric } from '../remesh/remesh.js';
import { ownVertices } from './focus.js';
import { metricOn, type Patch } from './patchwork.js';

/** A remesher reads the metric at its input's vertices, so a mesh may grow only by this factor before it is read anew. */
const GROWTH = 6;
/** The count of vertices is corrected by at most this factor, which leaves limits on sizes as good as met. */
const CORRECTION = 1.12;

export interface Filled extends Remeshed {
  /** The factor by which the source's metric was scaled. */
  readonly scale: number;
}

export interface MetricSource extends Pick<Patch, 'mesh' | 'logMetric'> {
  /** The vertices that its mesh has within the piece. */
  readonly resolution: number;
}

/** The vertices of each pass. The one before the last is as fine as the source, so that no detail is lost. */
function countsOf(first: number, resolution: number, last: number): number[] {
  const top = Math.min(resolution, last);
  const climbs = top > 1.5 * first ? Math.ceil(Math.log(top / first) / Math.log(GROWTH)) : 0;
  return [...Array.from({ length: climbs }, (_, pass) => first * (top / first) ** ((pass + 1) / climbs)), last];
}

/** Remeshes a piece of the coarse mesh to a metric that is given on another mesh, with about so many vertices. */
export function fill(piece: Mesh, source: MetricSource, vertices: number, options: RemeshOptions): Filled {
  let filled: Filled = { mesh: piece, notes: [], scale: 1 };
  for (const count of countsOf(piece.vertexCount, source.resolution, vertices)) {
    const { mesh } = filled;
    const metric = metricOn(mesh, source);
    const correction = Math.max(1 / CORRECTION, Math.min(vertices / ownVertices(mesh, metric), CORRECTION));
    const scale = ((correction * count) / vertices) ** (2 / mesh.dimension);
    filled = { ...unwrap(remeshToMetric(mesh, scaleMetric(metric, scale), options)), scale };
  }
  return filled;
}
