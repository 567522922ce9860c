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

/** Remeshes a piece of the coarse mesh to a metric that is given on another mesh, with about so many vertices. */
export function fill(
  piece: Mesh,
  source: Pick<Patch, 'mesh' | 'logMetric'>,
  vertices: number,
  options: RemeshOptions,
): Filled {
  const passes = Math.max(1, Math.ceil(Math.log(vertices / piece.vertexCount) / Math.log(GROWTH)));
  let filled: Filled = { mesh: piece, notes: [], scale: 1 };
  for (let left = passes - 1; left >= 0; left--) {
    const { mesh } = filled;
    const metric = metricOn(mesh, source);
    const correction = Math.max(1 / CORRECTION, Math.min(vertices / ownVertices(mesh, metric), CORRECTION));
    const scale = (correction * (piece.vertexCount / vertices) ** (left / passes)) ** (2 / mesh.dimension);
    filled = { ...unwrap(remeshToMetric(mesh, scaleMetric(metric, scale), options)), scale };
  }
  return filled;
}
