import { withPlaneGeometry, type ShapedMesh } from '../../geometry/fit.js';
import { STRAIGHT } from '../../geometry/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import { intersectMetrics } from '../../metric/algebra.js';
import type { Metric } from '../../metric/metric.js';
import { DEFAULT_MAX_CELLS, tooManyCells } from '../../mesh/limits.js';
import { predictedVertices } from '../../metric/complexity.js';
import { TOUCHING, type RemeshOptions, type Remeshed } from '../options.js';
import { metricForCurves } from './curve-sizes.js';
import { hasRightCount, isNearlyAsGood, measureFit } from './fit.js';
import { openGaps, overlapsItself, withoutCurves } from './gaps.js';
import { withKernels, type Kernels } from './kernels.js';
import { verticesAlong } from './lines.js';
import { load } from './load.js';
import { repair } from './repair.js';
import { bytesFor, requireRoom } from './room.js';
import { placeOf, shortfallsOf } from './shortfalls.js';
import { spaceLines } from './space-lines.js';
import { unload } from './unload.js';
import type { Work } from './work.js';

/** Remeshes a plane mesh to a metric that has been checked. */
export function remeshPlane(bare: Mesh, asked: Metric, options: RemeshOptions = {}): Remeshed {
  const input = withPlaneGeometry(bare, options);
  return withKernels(bytesFor(input, 1.1 * input.cellCount), (kernels) => remeshIn(kernels, input, asked, options));
}

function remeshIn(kernels: Kernels, input: ShapedMesh, asked: Metric, options: RemeshOptions): Remeshed {
  const isCurved = input.geometry.facetCurves.some((curve) => curve !== STRAIGHT);
  const metric =
    isCurved && (options.curveTolerance ?? options.edgesPerCircle)
      ? boundedByCurves(kernels, input, asked, options)
      : asked;
  const work = adapt(kernels, input, metric, options);
  let mesh = unload(work, input);
  if (!isCurved || !overlapsItself(mesh)) return { mesh, notes: shortfallsOf(work) };

  const [stuck, ...others] = openGaps(work);
  work.mesh.relax(1);
  mesh = unload(work, input);
  if (!overlapsItself(mesh)) return { mesh, notes: shortfallsOf(work) };

  // The input's own facets do not overlap, so falling back on them always ends well.
  const touching = new Set(stuck && [stuck, ...others].map(({ line }) => line.curve));
  const result = remeshPlane(
    withoutCurves(input, (curve) => !stuck || touching.has(curve)),
    asked,
    options,
  );
  const where = stuck ? ` near ${placeOf(work, stuck.a)}` : '';
  const note = `curved boundaries ${TOUCHING}${where}, so they are kept as the polygon of the input's edges`;
  return { mesh: result.mesh, notes: [note, ...result.notes.filter((other) => !other.includes(TOUCHING))] };
}

function boundedByCurves(kernels: Kernels, input: ShapedMesh, asked: Metric, options: RemeshOptions): Metric {
  const { maxCells = DEFAULT_MAX_CELLS } = options;
  const metric = intersectMetrics(
    asked,
    metricForCurves(input, load(kernels, input, asked, options), options.edgesPerCircle),
  );
  const cells = 2 * predictedVertices(input, metric);
  if (cells > 2 * maxCells)
    throw tooManyCells(options.edgesPerCircle ? 'following the curvature' : 'curveTolerance', cells, maxCells);
  return metric;
}

type Pass = (work: Work) => void;

const thinOut: Pass = ({ mesh }) => mesh.thinOut();
const settleLongEdges: Pass = ({ mesh }) => mesh.settleLongEdges();

function advanceFront(work: Work): void {
  const { mesh, lines } = work;
  mesh.beginFront();
  for (const line of lines) for (const vertex of verticesAlong(work, line)) mesh.startFrontAt(vertex);
  mesh.finishFront();
}

const REPLACE: readonly Pass[] = [thinOut, settleLongEdges, spaceLines, settleLongEdges, advanceFront];
/** A mesh that is kept is smoothed only at the cells that fall short of 1 by this multiple of its defect. */
const OUTLIER = 2;

/** Makes the mesh anew, unless it nearly fits; then only its misfits are replaced. */
function adapt(kernels: Kernels, input: ShapedMesh, metric: Metric, options: RemeshOptions): Work {
  let step = 0;
  const improve = (work: Work, goodEnough = 1): Work => {
    const { mesh } = work;
    const placing = mesh.pending.subarray(0, mesh.vertexEnd).includes(1) ? REPLACE : [spaceLines];
    for (const pass of [...placing, () => mesh.relax(goodEnough), repair]) {
      const before = mesh.changes;
      pass(work);
      const residual = Math.min(1, (2 * (mesh.changes - before)) / mesh.cellCount);
      options.onProgress?.({ method: 'remesh', step: ++step, residual });
    }
    return work;
  };
  const work = load(kernels, input, metric, options);
  requireRoom(work, input, Math.min(work.mesh.cellsAsked(), options.maxCells ?? DEFAULT_MAX_CELLS));
  const fit = measureFit(work);
  if (hasRightCount(fit) && isNearlyAsGood(fit)) return improve(work, 1 - OUTLIER * fit.defect);
  work.mesh.pending.fill(1, 0, work.mesh.vertexEnd);
  improve(work);
  if (!hasRightCount(fit) || measureFit(work).defect <= fit.defect) return work;
  // The input was better than a new mesh is, so it is kept after all.
  const kept = load(kernels, input, metric, options);
  measureFit(kept);
  return improve(kept);
}
