import { settleAround } from './delaunay.js';
import { splitCell, splitEdge } from './edits.js';
import { areResolved, qualityFrom, turnsLeft } from './measures.js';
import { FREE, NONE, SLIDING, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

/** Whether both halves of the cell of `edge` would be the right way round, if it were cut at the probe. */
function canCut({ points, origins, probe }: Triangulation, edge: number): boolean {
  const apex = origins[previous(edge)];
  return turnsLeft(points, probe, origins[next(edge)], apex) && turnsLeft(points, probe, apex, origins[edge]);
}

export const isProbeResolved = ({ points, origins, probe }: Triangulation, edge: number): boolean =>
  areResolved(points, probe, origins[edge]) && areResolved(points, probe, origins[next(edge)]);

/** Whether the probe can be put on an edge without inverting a cell. */
export const canSplit = (mesh: Triangulation, edge: number): boolean =>
  isProbeResolved(mesh, edge) && canCut(mesh, edge) && (mesh.twins[edge] === NONE || canCut(mesh, mesh.twins[edge]));

/** Puts a vertex like the probe on an edge, and returns it. */
export function splitAtProbe({ mesh, lines }: Work, edge: number): number {
  const mark = mesh.marks[edge];
  const vertex = mesh.addVertex(mesh.probe, mark === NONE ? FREE : SLIDING);
  if (mark !== NONE) lines[mark >> 1].edgeCount++;
  splitEdge(mesh, edge, vertex);
  settleAround(mesh, vertex);
  return vertex;
}

/** Puts a vertex like the probe in the cell of `edge`, or on its side; `NONE` if that is a line's. */
export function insertProbe(work: Work, edge: number): number {
  const { mesh } = work;
  const { points, origins, probe } = mesh;
  for (let side = edge & ~3, end = side + 3; side < end; side++) {
    const a = origins[side];
    const b = origins[next(side)];
    if (qualityFrom(points, probe, probe, a, b) > 1e-6 && turnsLeft(points, probe, a, b)) continue;
    if (mesh.marks[side] === NONE && canSplit(mesh, side)) return splitAtProbe(work, side);
    if (!turnsLeft(points, probe, a, b)) return NONE;
  }
  const vertex = mesh.addVertex(probe, FREE);
  splitCell(mesh, edge, vertex);
  settleAround(mesh, vertex);
  return vertex;
}
