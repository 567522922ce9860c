import { withPlaneGeometry } from '../../geometry/fit.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Metric } from '../../metric/metric.js';
import type { RemeshOptions, Remeshed } from '../options.js';
import { hasRightCount, isNearlyAsGood, measureFit } from './fit.js';
import { advanceFront } from './front.js';
import { load } from './load.js';
import { relax } from './relax.js';
import { repair } from './repair.js';
import { spaceLines } from './space-lines.js';
import { thinOut } from './thin.js';
import { unload } from './unload.js';
import type { Work } from './work.js';

/** Remeshes a plane mesh to a metric that has been checked. */
export function remeshPlane(bare: Mesh, metric: Metric, options: RemeshOptions = {}): Remeshed {
  const input = withPlaneGeometry(bare, options);
  let work = load(input, metric, options);
  const fit = measureFit(work.mesh);
  const anew = !hasRightCount(fit) || !isNearlyAsGood(fit);
  if (anew) work.mesh.pending.fill(1);
  improve(work);
  if (anew && hasRightCount(fit) && measureFit(work.mesh).defect > fit.defect) {
    // The input was better than a new mesh is, so it is kept after all.
    work = load(input, metric, options);
    measureFit(work.mesh);
    improve(work);
  }
  return { mesh: unload(work, input), notes: [] };
}

/** Replaces the `pending` vertices, then polishes the whole. */
function improve(work: Work): void {
  const replacing = work.mesh.pending.includes(1);
  if (replacing) thinOut(work);
  spaceLines(work);
  if (replacing) advanceFront(work);
  relax(work);
  repair(work);
}
