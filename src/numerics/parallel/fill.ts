import { unwrap } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { scaleMetric } from '../metric/algebra.js';
import type { Metric } from '../metric/metric.js';
import type { Remeshed, RemeshOptions } from '../remesh/options.js';
import { remeshToMetric } from '../remesh/remesh.js';
import { metricOn, type MeshMetric } from '../transfer/carry-metric.js';
import { ownVertices } from './focus.js';
import { affordableReach, withinReach } from './reach.js';

/** A remesher reads the metric at its input's vertices, so a mesh may grow only by this factor before it is read anew. */
const GROWTH = 6;
/** The count of vertices is corrected by at most this factor, which leaves limits on sizes as good as met. */
const CORRECTION = 1.12;
/** The refinement of each pass that only closes in on singular points. */
const CLOSING_REACH = 12;

export interface Filled extends Remeshed {
  /** The factor by which the source's metric was scaled. */
  readonly scale: number;
}

export interface MetricSource extends MeshMetric {
  /** The vertices that its mesh has within the piece. */
  readonly resolution: number;
}

/** The vertices of each pass. The one before the last is as fine as the source, so that no detail is lost. */
function countsOf(first: number, resolution: number, last: number): number[] {
  const top = Math.min(resolution, last);
  const climbs = top > 1.5 * first ? Math.ceil(Math.log(top / first) / Math.log(GROWTH)) : 0;
  return [...Array.from({ length: climbs }, (_, pass) => first * (top / first) ** ((pass + 1) / climbs)), last];
}

interface Reading {
  readonly mesh: Mesh;
  readonly metric: Metric;
  /** The vertices that the metric asks for, over those that it was made for. */
  readonly excess: number;
}

/** Remeshes a piece of the coarse mesh to a metric that is given on another mesh, with about so many vertices. */
export function fill(piece: Mesh, source: MetricSource, vertices: number, options: RemeshOptions): Filled {
  const read = (mesh: Mesh): Reading => {
    const metric = metricOn(mesh, source);
    return { mesh, metric, excess: ownVertices(mesh, metric) / vertices };
  };
  const remeshed = ({ mesh, metric, excess }: Reading, count: number, reach: number): Filled => {
    const correction = Math.max(1 / CORRECTION, Math.min(1 / excess, CORRECTION));
    const scale = ((correction * count) / vertices) ** (2 / mesh.dimension);
    return { ...unwrap(remeshToMetric(mesh, withinReach(mesh, scaleMetric(metric, scale), reach), options)), scale };
  };
  // A large excess shows a singular point that the source has resolved and this mesh has not.
  const closedIn = (reading: Reading): Reading => {
    if (reading.excess < CORRECTION ** 2) return reading;
    const next = read(remeshed(reading, Math.min(reading.mesh.vertexCount, vertices), CLOSING_REACH).mesh);
    return next.excess < 0.9 * reading.excess ? closedIn(next) : next;
  };
  return countsOf(piece.vertexCount, source.resolution, vertices).reduce<Filled>(
    ({ mesh }, count) => remeshed(closedIn(read(mesh)), count, affordableReach(mesh, count)),
    { mesh: piece, notes: [], scale: 1 },
  );
}
