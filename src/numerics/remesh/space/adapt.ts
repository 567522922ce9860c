import type { ShapedSpaceMesh } from '../../geometry/surface/fit.js';
import { DEFAULT_MAX_CELLS, tooManyCells } from '../../mesh/limits.js';
import { predictedVertices } from '../../metric/complexity.js';
import type { Metric } from '../../metric/metric.js';
import { checkCellLimit } from '../cell-limit.js';
import type { Remeshed, RemeshOptions } from '../options.js';
import { Background } from './background.js';
import { withCurvatureSizes } from './curvature.js';
import { edgesBetween } from './edges.js';
import { Editor } from './editor.js';
import { edgeLength } from './measures.js';
import { Schedule } from './schedule.js';
import { edgesBeyondTolerance } from './tolerance.js';
import { unload } from './unload.js';
import { Workspace } from './workspace.js';

/** Edges this long in the metric are worth a note. */
const FAR_TOO_LONG = 5;

function shortfalls(editor: Editor): string[] {
  const { work } = editor;
  const notes: string[] = [];
  const edges = edgesBetween(work, FAR_TOO_LONG, Infinity, 0);
  let [count, longest] = [0, 0];
  for (let at = 0; at < edges.length; at += 2) {
    if (work.keptEdges.sizes[edges[at]] + work.keptEdges.sizes[edges[at + 1]] > 0) continue;
    longest = Math.max(longest, edgeLength(work.points, edges[at], edges[at + 1]));
    count++;
  }
  if (count > 0)
    notes.push(
      `${count} edges are still ${FAR_TOO_LONG} to ${longest.toPrecision(2)} times as long as the metric asks, ` +
        'where it changes faster than cells can follow; a gradation helps',
    );
  const beyond = edgesBeyondTolerance(editor).length / 2;
  if (beyond > 0) notes.push(`${beyond} triangles or ridges could not be brought within the curve tolerance`);
  return notes;
}

/** Sizes from curvature are reached in rounds, each on the mesh of the one before. */
const MAX_ROUNDS = 12;

/** Remeshes to a metric and to the sizes from curvature. Sheets with no cells between them may cross. */
export function adapt(
  input: ShapedSpaceMesh,
  asked: Metric,
  options: RemeshOptions,
): Remeshed & { mesh: ShapedSpaceMesh } {
  const { curveTolerance = Infinity, maxCells = DEFAULT_MAX_CELLS, onProgress } = options;
  let mesh = input;
  for (let round = 1, step = 0; ; round++) {
    const given = round === 1 ? asked : new Background(input, asked, options.interpolation).metricOn(mesh);
    const { metric, complete } = withCurvatureSizes(mesh, given, options);
    if (metric !== asked) checkCellLimit(mesh, metric, maxCells, 'following the curvature');
    const work = new Workspace(mesh, metric, options.interpolation);
    const editor = new Editor(work, mesh.geometry, curveTolerance);
    const schedule = new Schedule(editor, predictedVertices(mesh, metric), (residual) => {
      // The prediction cannot foresee every shape; this stops a run long before memory does.
      if (work.cells.count > 3 * Math.max(maxCells, input.cellCount))
        throw tooManyCells('this shape', work.cells.count, maxCells);
      onProgress?.({ method: 'remesh', step: ++step, residual });
    });
    schedule.approach();
    if (complete || round === MAX_ROUNDS) {
      schedule.finish();
      return { notes: shortfalls(editor), mesh: unload(work, mesh) };
    }
    mesh = unload(work, mesh);
  }
}
