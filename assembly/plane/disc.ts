import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { turnsLeft } from './measures';
import { NO_INTEGERS, allocate } from '../common/tables';
import { kinds, marks, next, nextVisit, origins, pending, points, previous, probe, twins } from './triangulation';

const MAX_STEPS = 2000;
/** No vertex is placed closer than this to a line. */
const LINE_ROOM = 0.4;

/** A half-edge of the cell that holds the probe, walking from the cell of `start`; `NONE` if a line is in the way. */
export function findProbe(start: i32): i32 {
  let edge = start;
  if (turnsLeft(origins[next(edge)], origins[edge], probe)) {
    if (marks[edge] !== NONE) return NONE;
    edge = twins[edge];
  }
  for (let step = 0; step < MAX_STEPS; step++) {
    const apex = origins[previous(edge)];
    const beyondNext = turnsLeft(apex, origins[next(edge)], probe);
    const beyondPrevious = turnsLeft(origins[edge], apex, probe);
    if (!beyondNext && !beyondPrevious) return edge;
    let exit = beyondNext ? next(edge) : previous(edge);
    // With two ways out, taking turns keeps the walk from circling.
    if (beyondNext && beyondPrevious && (marks[exit] !== NONE || (step % 3 === 1 && marks[previous(edge)] === NONE)))
      exit = previous(edge);
    if (marks[exit] !== NONE) return NONE;
    edge = twins[exit];
  }
  return NONE;
}

/** The result of `searchDisc`. */
export let inDisc = NO_INTEGERS;
export let discCount: i32;
let stack = NO_INTEGERS;

export function allocateDisc(): void {
  inDisc = allocate<i32>(kinds.length >> 1);
  stack = allocate<i32>(kinds.length >> 1);
}

/**
 * Finds the `pending` vertices around the vertex `center`, in the cell of `start`, in its metric and without looking
 * across lines. False as soon as a line or a vertex that stays is too near.
 */
export function searchDisc(center: i32, start: i32, radius: f64): bool {
  const limit = radius * radius;
  const at = STRIDE * center;
  const x = points[at];
  const y = points[at + 1];
  const fa = points[at + 2];
  const fb = points[at + 3];
  const fc = points[at + 4];
  const visit = nextVisit();
  discCount = 0;
  marks[start | 3] = visit;
  stack[0] = start & ~3;
  for (let size = 1; size > 0;) {
    const first = stack[--size];
    let from = STRIDE * origins[first];
    let bu = fa * (points[from] - x) + fb * (points[from + 1] - y);
    let bv = fc * (points[from + 1] - y);
    for (let edge = first + 2; edge >= first; edge--) {
      from = STRIDE * origins[edge];
      const au = fa * (points[from] - x) + fb * (points[from + 1] - y);
      const av = fc * (points[from + 1] - y);
      const eu = bu - au;
      const ev = bv - av;
      bu = au;
      bv = av;
      if (au * au + av * av < limit) {
        if (!pending[origins[edge]]) return false;
        add(origins[edge]);
      }
      if (marks[edge] === NONE && marks[twins[edge] | 3] === visit) continue;
      const along = -(au * eu + av * ev);
      const length = eu * eu + ev * ev;
      const share: f64 = along <= 0 ? 0 : along >= length ? 1 : along / length;
      const square = (au + share * eu) * (au + share * eu) + (av + share * ev) * (av + share * ev);
      if (square >= limit) continue;
      if (marks[edge] === NONE) {
        marks[twins[edge] | 3] = visit;
        stack.require(size + 1);
        stack[size++] = twins[edge] & ~3;
      } else if (square < LINE_ROOM * LINE_ROOM) return false;
    }
  }
  return true;
}

function add(vertex: i32): void {
  for (let i = 0; i < discCount; i++) if (inDisc[i] === vertex) return;
  inDisc.require(discCount + 1);
  inDisc[discCount++] = vertex;
}
