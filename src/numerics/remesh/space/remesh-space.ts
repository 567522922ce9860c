import { withSurfaceGeometry } from '../../geometry/surface-fit.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Metric } from '../../metric/metric.js';
import type { Remeshed, RemeshOptions } from '../options.js';
import { LONG, SHORT } from '../thresholds.js';
import { collapseEdge } from './collapse.js';
import { edgesBetween } from './edges.js';
import { Editor } from './editor.js';
import { smoothVertices } from './smooth.js';
import { splitEdge } from './split.js';
import { swapEdges } from './swap.js';
import { unload } from './unload.js';
import { Workspace } from './workspace.js';

export function remeshSpace(bare: Mesh, metric: Metric, options: RemeshOptions = {}): Remeshed {
  const input = withSurfaceGeometry(bare, options);
  const work = new Workspace(input, metric);
  const editor = new Editor(work, input.geometry, options.curveTolerance ?? Infinity);
  const sweep = (run: (since: number) => number): (() => number) => {
    let since = 0;
    return () => {
      const from = since;
      since = ++work.clock;
      return run(from);
    };
  };
  const onEdges = (edges: Int32Array, edit: typeof splitEdge): number => {
    let count = 0;
    for (let at = 0; at < edges.length; at += 2) if (edit(editor, edges[at], edges[at + 1])) count++;
    return count;
  };
  const split = sweep((since) => onEdges(edgesBetween(work, LONG, Infinity, since), splitEdge));
  const collapse = sweep((since) => onEdges(edgesBetween(work, 0, SHORT, since), collapseEdge));
  const swap = sweep((since) => swapEdges(editor, since));
  const smooth = sweep((since) => smoothVertices(editor, since));
  work.renumber();
  let sorted = work.vertexCount;
  for (let pass = 1, calm = 0; pass <= 60 && calm < 4; pass++) {
    const c = collapse();
    const s = split();
    if (work.vertexEnd > 1.5 * Math.min(sorted, work.vertexCount)) {
      work.renumber();
      sorted = work.vertexCount;
    }
    swap();
    smooth();
    if (c + s < 0.1 * work.vertexCount) calm++;
  }
  for (let i = 0; i < 3; i++) {
    swap();
    smooth();
  }
  return { mesh: unload(work, input), notes: [] };
}
