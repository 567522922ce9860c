import { FREE, NONE, SLIDING } from '../../src/numerics/remesh/plane/layout';
import { settleAround } from './delaunay';
import { splitCell, splitEdge } from './edits';
import { countEdge } from './lines';
import { areResolved, qualityFrom, turnsLeft } from './measures';
import { addVertex, marks, next, origins, previous, probe, twins } from './triangulation';

/** Whether both halves of the cell of `edge` would be the right way round, if it were cut at the probe. */
function canCut(edge: i32): bool {
  const apex = origins[previous(edge)];
  return turnsLeft(probe, origins[next(edge)], apex) && turnsLeft(probe, apex, origins[edge]);
}

export function isProbeResolved(edge: i32): bool {
  return areResolved(probe, origins[edge]) && areResolved(probe, origins[next(edge)]);
}

/** Whether the probe can be put on an edge without inverting a cell. */
export function canSplit(edge: i32): bool {
  return isProbeResolved(edge) && canCut(edge) && (twins[edge] === NONE || canCut(twins[edge]));
}

/** Puts a vertex like the probe on an edge, and returns it. */
export function splitAtProbe(edge: i32): i32 {
  const mark = marks[edge];
  const vertex = addVertex(probe, mark === NONE ? FREE : SLIDING);
  if (mark !== NONE) countEdge(mark >> 1);
  splitEdge(edge, vertex);
  settleAround(vertex);
  return vertex;
}

/** Puts a vertex like the probe in the cell of `edge`, or on its side; `NONE` if that is a line's. */
export function insertProbe(edge: i32): i32 {
  for (let side = edge & ~3, end = side + 3; side < end; side++) {
    const a = origins[side];
    const b = origins[next(side)];
    if (qualityFrom(probe, probe, a, b) > 1e-6 && turnsLeft(probe, a, b)) continue;
    if (marks[side] === NONE && canSplit(side)) return splitAtProbe(side);
    if (!turnsLeft(probe, a, b)) return NONE;
  }
  const vertex = addVertex(probe, FREE);
  splitCell(edge, vertex);
  settleAround(vertex);
  return vertex;
}
