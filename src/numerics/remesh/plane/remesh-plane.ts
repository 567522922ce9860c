import { withPlaneGeometry } from '../../geometry/fit.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Metric } from '../../metric/metric.js';
import type { RemeshOptions, Remeshed } from '../options.js';
import { measureFit } from './fit.js';
import { advanceFront } from './front.js';
import { load } from './load.js';
import { polish } from './polish.js';
import { spaceLines, splitLines } from './space-lines.js';
import { thinOut } from './thin.js';
import { unload } from './unload.js';

/** Remeshes a plane mesh to a metric that has been checked. */
export function remeshPlane(bare: Mesh, metric: Metric, options: RemeshOptions = {}): Remeshed {
  const input = withPlaneGeometry(bare, options);
  const { geometry } = input;
  const work = load(input, geometry, metric, options);
  const { countRatio, unitShare, meanQuality } = measureFit(work.mesh);
  if (Math.abs(countRatio - 1) < 0.02 && unitShare > 0.99 && meanQuality > 0.95) splitLines(work, Math.SQRT2);
  else {
    thinOut(work);
    spaceLines(work);
    advanceFront(work);
  }
  polish(work);
  return { mesh: unload(work, input, geometry), notes: [] };
}
